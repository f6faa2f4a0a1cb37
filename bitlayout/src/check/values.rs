//! Checks that a field's attributes suit its type.

use super::const_error::{ConstError, error};
use crate::bits::mask;
use crate::expr::{IntegerType, Number};
use crate::schema::{Element, MAX_TERMINATOR_BYTES, Schema, Size};

// The checks take a type's constants and not the type, so that one with no layout is reported in
// the same words each time, which the compiler then shows once.

/// Checks that a field of this type can be `bits` wide.
pub const fn width(element: Element, bits: usize) -> Option<ConstError> {
    let (Schema { name, size, .. }, width) = (*element.schema, element.width(bits));
    match element.integer {
        Some((max, _)) if width == 0 || width > max as usize => {
            error!("a field of this type takes 1 to " [max] " bits, not " [bits] "; change `bits`, or the type")
        }
        None if !(size.broken || size.is_fixed() && size.min_bits() == width) => {
            error!("`" {name} "` is not " [bits] " bits wide, and only an integer can be given another width; remove `bits`")
        }
        _ => None,
    }
}

/// Checks that the type is an integer, or an array of them, as `attribute` needs.
pub const fn integer(element: Element, attribute: &str, remedy: &str) -> Option<ConstError> {
    if element.integer.is_some() || element.schema.size.broken {
        return None;
    }
    error!("`" {element.schema.name} "` is not an integer, so " {attribute} " does not apply to it; " {remedy})
}

/// Checks that a constant was computed without overflow or division by zero.
pub const fn defined(value: Number) -> Option<ConstError> {
    if value.is_valid() {
        return None;
    }
    error!(
        "this constant divides by zero, or overflows its type or 128 bits; change it, or cast an operand to a wider type"
    )
}

/// Converts a constant size or offset to a `u32`, and panics if it does not fit.
#[track_caller]
pub const fn size(value: Number) -> u32 {
    let value = value.settled();
    assert!(value.fits(IntegerType::new(32, false)), "this constant is not a number from 0 to 4294967295; change it");
    value.wrapped() as u32
}

/// Checks that a `none` code or the bound of a `range` fits a field of `size`.
pub const fn fits(what: &str, value: Number, size: Size, signed: bool) -> Option<ConstError> {
    let bits = size.min_bits() as u32;
    if !value.is_valid() || !size.is_within(127) || bits == 0 || value.fits(IntegerType::new(bits, signed)) {
        return defined(value);
    }
    let max = mask(bits - signed as u32) as i128;
    error!({what} " " (value) " does not fit a " [bits] "-bit field, which holds " [if signed { -max - 1 } else { 0 }]
        " to " [max] "; change it, or widen the field")
}

/// Checks that the type that `attribute` applies to has a fixed size of at most `max` bits.
pub const fn integer_sized(attribute: &str, size: Size, max: usize) -> Option<ConstError> {
    if size.broken || size.is_within(max) {
        return None;
    }
    error!("`" {attribute} "` needs a type with a fixed size of at most " [max] " bits; declare one on the type, or remove `"
        {attribute} "`")
}

/// Checks that a field with `endian` holds whole-byte integers, or packs to one, and has no byte order of its own.
pub const fn endian(size: Size, element: Element) -> Option<ConstError> {
    let each = element.each_of(size);
    if element.schema.order.is_some() {
        error!(
            "this type states its own order and keeps its bytes wherever it is; put `endian` on its declaration instead"
        )
    } else if element.inherits {
        error!(
            "this type takes the order of each of its fields from outside; write `order = lsb` or `order = msb` instead"
        )
    } else if size.broken
        || size.can_be_swapped()
        || each.can_be_swapped()
        || element.is_sequence && each.is_fixed() && each.is_whole_bytes()
    {
        None
    } else {
        error!("`endian` needs an integer of 1 to 16 whole bytes; change the width, or remove `endian`")
    }
}

/// Checks that the type of a field with `order` states no order of its own.
pub const fn takes_order(inner: &Schema) -> Option<ConstError> {
    if inner.order.is_none() {
        return None;
    }
    error!("`" {inner.name} "` states its own order, so `order` here would do nothing; remove it, or give the type `order = inherit`")
}

/// Checks that `order` is not on a single integer, which takes `endian` instead.
pub const fn has_elements(element: Element) -> Option<ConstError> {
    if element.is_in_array || element.integer.is_none() {
        return None;
    }
    error!(
        "on a field, `order` is for the elements of an array; for an integer's bytes write `endian = little` or `endian = big`"
    )
}

/// Checks that a `varint` has `zigzag` if and only if its type is signed.
pub const fn sign(element: Element, zigzag: bool) -> Option<ConstError> {
    match (element.integer, zigzag) {
        (Some((_, true)), false) => error!("a signed `varint` needs a way to store its sign; add `zigzag`"),
        (Some((_, false)), true) => {
            error!("`zigzag` stores a sign, and this type has none; use a signed type, or remove `zigzag`")
        }
        _ => None,
    }
}

/// Checks that a terminator is neither empty nor too long.
pub const fn terminator(bytes: &[u8]) -> Option<ConstError> {
    if !bytes.is_empty() && bytes.len() <= MAX_TERMINATOR_BYTES {
        return None;
    }
    error!("a terminator has 1 to " [MAX_TERMINATOR_BYTES] " bytes, not " [bytes.len()] "; write one such as `[0]`")
}

/// Checks that `scale` and `bias` are finite, and that `scale` is not zero.
pub const fn scale(scale: f64, bias: f64) -> Option<ConstError> {
    if scale != 0.0 && scale.is_finite() && bias.is_finite() {
        return None;
    }
    error!(
        "`scale` and `bias` must be finite, and `scale` must not be 0; for a fraction write floats, such as `1.0 / 4.0`"
    )
}

/// Checks that an alignment is not zero.
pub const fn alignment(multiple: usize) -> Option<ConstError> {
    if multiple > 0 { None } else { error!("an alignment is at least 1 bit; for whole bytes write 8") }
}

/// Checks that `pad_with` is 0 or 1.
pub const fn pad_with(bit: usize) -> Option<ConstError> {
    if bit <= 1 { None } else { error!("`pad_with` is the bit that padding is written with; write 0 or 1") }
}

/// Checks that the values that a `List` captures for its elements fit 128 bits.
pub const fn captures(bits: u32) -> Option<ConstError> {
    if bits <= 128 {
        return None;
    }
    error!("a `List` keeps at most 128 bits of fixed size for its elements, and their attributes use more; "
        "copy what they need to an earlier field with `skip = expr`, or use a `Vec`")
}

/// Panics if an expression or `validate` needs the computed fields of a generic type that borrows, since the encoder
/// cannot decode such a type again.
#[track_caller]
pub const fn reads_back(is_stale: bool, borrows: bool) {
    assert!(
        !(is_stale && borrows),
        "to show `validate` or an expression its computed fields, the encoder must decode this generic type again, \
         which it cannot while that borrows; name the type's arguments in the field, or let it own its data"
    );
}
