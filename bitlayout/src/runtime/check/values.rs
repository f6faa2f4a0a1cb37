//! Whether a field's attributes suit its type.

use super::complaint::{Complaint, complain};
use crate::runtime::codec::MAX_TERMINATOR_BYTES;
use crate::runtime::word::mask;
use crate::schema::{Order, Schema, Size};

/// What `Layout` says of a type that is an integer: its widest field, and whether it is signed.
///
/// The checks take this and not the type, so that one with no layout is reported in the same words
/// each time, which the compiler then shows once.
type IfInteger = Option<(u32, bool)>;

pub const fn width(schema: &Schema, integer: IfInteger, bits: usize) -> Complaint {
    let Schema { name, size, .. } = *schema;
    match integer {
        Some((most, _)) if bits == 0 || bits > most as usize => {
            complain!("a field of this type takes 1 to " [most] " bits, not " [bits] "; change `bits`, or the type")
        }
        None if !(size.broken || size.is_fixed() && size.min_bits() == bits) => {
            complain!("`" {name} "` is not " [bits] " bits wide, and only an integer can be given another width; remove `bits`")
        }
        _ => None,
    }
}

pub const fn is_signed(integer: IfInteger) -> bool {
    matches!(integer, Some((_, true)))
}

/// A `none` code or the bound of a `range` fits a field of `size`.
pub const fn fits(what: &str, value: i128, size: Size, signed: bool) -> Complaint {
    if !size.is_within(127) || size.min_bits() == 0 {
        return None;
    }
    let most = mask(size.min_bits() as u32 - signed as u32) as i128;
    let least = if signed { -most - 1 } else { 0 };
    if value >= least && value <= most {
        return None;
    }
    complain!({what} " " [value] " does not fit a " [size.min_bits()] "-bit field, which holds " [least] " to " [most]
        "; change it, or widen the field")
}

/// What `attribute` applies to is one integer of at most `most` bits.
pub const fn integer_sized(attribute: &str, size: Size, most: usize) -> Complaint {
    if size.broken || size.is_within(most) {
        return None;
    }
    complain!("`" {attribute} "` needs a type with a fixed size of at most " [most] " bits; declare one on the type, or remove `"
        {attribute} "`")
}

/// A field with `endian` is an integer of whole bytes, with no byte order of its own.
pub const fn endian(size: Size, own_order: Option<Order>) -> Complaint {
    if own_order.is_some() {
        complain!(
            "this type states its own order and keeps its bytes wherever it is; put `endian` on its declaration instead"
        )
    } else if size.broken || size.is_within(128) && size.is_whole_bytes() {
        None
    } else {
        complain!("`endian` needs an integer of 1 to 16 whole bytes; change the width, or remove `endian`")
    }
}

pub const fn takes_order(inner: &Schema) -> Complaint {
    if inner.order.is_none() {
        return None;
    }
    complain!("`" {inner.name} "` states its own order, so `order` here would do nothing; remove it")
}

pub const fn sign(integer: IfInteger, zigzag: bool) -> Complaint {
    match (integer, zigzag) {
        (Some((_, true)), false) => complain!("a signed `varint` needs a way to store its sign; add `zigzag`"),
        (Some((_, false)), true) => {
            complain!("`zigzag` stores a sign, and this type has none; use a signed type, or remove `zigzag`")
        }
        _ => None,
    }
}

pub const fn terminator(bytes: &[u8]) -> Complaint {
    if !bytes.is_empty() && bytes.len() <= MAX_TERMINATOR_BYTES {
        return None;
    }
    complain!("a terminator has 1 to " [MAX_TERMINATOR_BYTES] " bytes, not " [bytes.len()] "; write one such as `[0]`")
}
