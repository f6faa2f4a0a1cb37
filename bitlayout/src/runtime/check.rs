//! The compile-time checks that need to know what a type or a constant is, which a macro cannot.
//!
//! Each returns a complaint or `None`. Generated code panics with it in a constant that has the
//! span of the offending token.

use super::build::{measure, span};
use super::codec::MAX_TERMINATOR_BYTES;
use super::message::{Message, complain};
use super::word::mask;
use crate::schema::{Field, Order, Schema, Size};

type Complaint = Option<Message>;

/// The fields, or every variant, add up to the declared size.
pub const fn total(schema: &Schema) -> Complaint {
    let (declared, magic) = (schema.size.min_bits(), schema.magic.len() * 8);
    let mut index = 0;
    while index < schema.variants.len() {
        let variant = &schema.variants[index];
        let bits = magic + variant.size.min_bits();
        if variant.size.is_fixed() && !variant.size.broken && bits != declared {
            return complain!("the tag and fields of `" {variant.name} "` take " [bits] " bits, but `" {schema.name}
                "` declares " [declared] "; " {remedy(bits, declared)});
        }
        index += 1;
    }
    // A field of variable size has its own complaint.
    let size = measure(schema);
    if !size.is_fixed() || size.broken || size.min_bits() == declared {
        return None;
    }
    complain!("the fields take " [size.min_bits()] " bits, but `" {schema.name} "` declares " [declared] "; "
        {remedy(size.min_bits(), declared)})
}

const fn remedy(bits: usize, declared: usize) -> &'static str {
    if bits < declared {
        "widen a field, add `pad_after`, or change the declared size"
    } else {
        "narrow a field, or change the declared size"
    }
}

/// A type with `endian` is a word of whole bytes.
pub const fn word(schema: &Schema) -> Complaint {
    if !schema.magic.is_empty() {
        return complain!("`endian` would reverse the `magic` of `" {schema.name} "` too; move the word into a type of its own");
    }
    if schema.size.broken || schema.size.is_within(128) && schema.size.is_whole_bytes() {
        return None;
    }
    complain!("`endian` on a type needs a fixed size of 1 to 16 whole bytes, which `" {schema.name}
        "` does not have; put `endian` on its integer fields instead")
}

/// The layout `inner`, or a collection of them, can be field `index` of `owner`.
pub const fn nested(
    owner: &Schema,
    declared: bool,
    fields: &[Field],
    index: usize,
    inner: &Schema,
    order: Option<Order>,
) -> Complaint {
    let field = &fields[index];
    if inner.size.broken {
        return None;
    }
    if declared && !field.size.is_fixed() {
        return complain!("`" {field.name} "` varies in size, but `" {owner.name} "` declares a fixed one; remove `bits` or `bytes` from `"
            {owner.name} "`, or give `" {inner.name} "` a fixed size");
    }
    if inner.size.open && field.pad_after > 0 {
        return complain!("`" {inner.name} "` ends in a `rest` field, which leaves nothing for padding; remove `pad_after` from `" {field.name} "`");
    }
    if inner.size.open && index + 1 < fields.len() {
        return complain!("`" {inner.name} "` ends in a `rest` field, which leaves nothing for `" {fields[index + 1].name}
            "`; make `" {field.name} "` the last field");
    }
    match (if order.is_some() { order } else { owner.order }, inner.order) {
        (Some(outer), Some(own)) if outer.is_msb() != own.is_msb() && !can_cross(inner.size) => {
            complain!("`" {inner.name} "` has the other `order` and is neither whole bytes nor one integer of up to 128 bits; "
                "give it the order of `" {owner.name} "`, or pad it to whole bytes")
        }
        (None, Some(_)) if !inner.size.is_whole_bytes() => {
            complain!("`" {inner.name} "` is not whole bytes, so its place depends on the order of `" {owner.name}
                "`; add `order = lsb` or `order = msb` to `" {owner.name} "`")
        }
        _ => None,
    }
}

const fn can_cross(size: Size) -> bool {
    size.broken || size.is_whole_bytes() || size.is_within(128)
}

/// `inner` can be an element of an array or a `Vec`.
pub const fn element(inner: &Schema) -> Complaint {
    if !inner.size.open {
        return None;
    }
    complain!("`" {inner.name} "` ends in a `rest` field, so the first element would take all the input; "
        "end that field with `count`, `prefix` or `terminator`")
}

/// A field with an `order` of its own can be placed in its container.
pub const fn reordered(field: &Field) -> Complaint {
    if can_cross(field.size) {
        return None;
    }
    complain!("`" {field.name} "` has its own `order` but is neither whole bytes nor one integer of up to 128 bits; "
        "remove `order`, or make the field whole bytes")
}

pub const fn at(fields: &[Field], index: usize, at: usize) -> Complaint {
    let field = &fields[index];
    match field.offset {
        _ if span(fields, 0, index).broken => None,
        Some(offset) if offset == at => None,
        Some(offset) => complain!("`" {field.name} "` starts at bit " [offset] ", not at bit " [at]
            "; correct `at`, or the widths and padding before it"),
        None => {
            complain!("`" {field.name} "` follows a field of variable size, so it has no fixed offset; remove `at`")
        }
    }
}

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

/// The tag of variant `index` fits its width and can be told from the ones before it.
pub const fn tag(schema: &Schema, index: usize) -> Complaint {
    let variant = &schema.variants[index];
    let Some(tag) = variant.tag else { return None };
    if tag as u128 > mask(variant.tag_bits as u32) {
        return complain!("the tag " [tag] " does not fit a " [variant.tag_bits] "-bit tag; change it, or widen the tag");
    }
    let mut earlier = 0;
    while earlier < index {
        let other = &schema.variants[earlier];
        let shared = if other.tag_bits < variant.tag_bits { other.tag_bits } else { variant.tag_bits };
        if let Some(other_tag) = other.tag
            && tag_start(tag, variant.tag_bits, shared, schema.order)
                == tag_start(other_tag, other.tag_bits, shared, schema.order)
        {
            return complain!("a decoder cannot tell the tag of `" {variant.name} "` from that of `" {other.name} "`; change one of them");
        }
        earlier += 1;
    }
    None
}

/// The first `len` bits that a decoder meets of a tag of `bits`.
pub(super) const fn tag_start(tag: u64, bits: usize, len: usize, order: Option<Order>) -> u64 {
    match order {
        Some(Order::Msb) => tag >> (bits - len),
        _ => tag & mask(len as u32) as u64,
    }
}
