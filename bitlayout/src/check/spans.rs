//! Checks on `span` attributes and on packed types.

use super::const_error::{ConstError, error};
use crate::bits::BitRange;
use crate::schema::{Element, Field, Schema, own_order};

/// Checks that a type with spans fits one 128-bit integer.
pub const fn spanned_word(schema: &Schema) -> Option<ConstError> {
    if schema.size.is_within(128) {
        return None;
    }
    error!("`span` numbers the bits of one integer, and `" {schema.name} "` has more than 128; split it into words")
}

/// Checks that the span of field `index` is as wide as the field, lies in the word, and overlaps neither another span
/// nor the `head` bits of the tag and the magic.
pub const fn span(schema: &Schema, fields: &[Field], index: usize, head: u32) -> Option<ConstError> {
    let (field, total) = (&fields[index], schema.size.min_bits() as u32);
    let (mut pieces, mut own) = (field.span().0, 0);
    while let ([piece, rest @ ..], true) = (pieces, total <= 128) {
        let (last, mut earlier) = (piece.low.saturating_add(piece.bits), 0);
        let in_head = piece.mask() & BitRange::head(head, total, own_order(schema)).mask();
        if piece.bits == 0 {
            return error!("a range of bits goes upwards; write the lower number first, such as `4..=7`");
        } else if last > total {
            return error!("`" {schema.name} "` has the bits 0 to " [total - 1] ", and no bit " [last - 1]
                "; change the span, or the declared size");
        } else if own & piece.mask() != 0 {
            return error!("bit " [(own & piece.mask()).trailing_zeros()] " is in this span twice; remove one");
        } else if in_head != 0 {
            return error!("bit " [in_head.trailing_zeros()] " belongs to the tag or the magic; change the span");
        }
        while earlier < index {
            if let shared @ 1.. = fields[earlier].span().mask() & piece.mask() {
                return error!("bit " [shared.trailing_zeros()] " belongs to `" {fields[earlier].name} "` already; change one of the spans");
            }
            earlier += 1;
        }
        (pieces, own) = (rest, own | piece.mask());
    }
    let (named, bits) = (own.count_ones(), field.size.min_bits());
    if total > 128 || field.size.broken || bits == named as usize {
        return None;
    }
    error!("this span has " [named] " bits, but `" {field.name} "` takes " [bits]
        "; change it, or give the elements of an array their `bits`")
}

/// Checks that a type can be as wide as its span of `bits`.
pub const fn span_width(element: Element, bits: usize) -> Option<ConstError> {
    if bits == 0 || super::width(element, bits).is_none() {
        return None;
    }
    let qualifier = if element.integer.is_some() { "at most " } else { "" };
    error!("this span has " [bits] " bits, but `" {element.schema.name} "` takes " {qualifier} [element.natural_width()]
        "; change the span, or the type")
}

/// Checks that a field of a packed type can be converted in a `const fn`, and is not an aliased `bool` of several
/// `bits`.
pub const fn packed(element: Element, is_constant: bool, bits: usize) -> Option<ConstError> {
    let name = element.schema.name;
    if element.schema.size.broken {
        None
    } else if !is_constant && element.is_in_array {
        error!("a packed type cannot see through the alias of an array; write it out")
    } else if !is_constant && element.schema.is_built_in() {
        error!("`" {name} "` cannot be converted in a `const fn`; use an array or an integer, or remove the field")
    } else if !is_constant {
        error!("`" {name} "` cannot be converted in a `const fn`: that needs a stated size, no generics, only numbers, "
            "arrays and such layouts as fields, and no attribute like `with`, `planes` or `validate`; state its size, "
            "or give it `packed` too and use that type here")
    } else if element.integer.is_some() && bits > element.natural_width() {
        error!("not every code of this field is a `bool`, which its getter cannot tell through an alias; write `bool`")
    } else {
        None
    }
}
