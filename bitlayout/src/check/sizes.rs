//! Checks that sizes and offsets are as declared.

use super::const_error::{ConstError, error};
use crate::schema::{Field, Schema, measure, span};

/// Checks that the fields, or those of every variant, add up to the declared size.
pub const fn total(schema: &Schema) -> Option<ConstError> {
    let (declared, magic) = (schema.size.min_bits(), schema.magic.len() * 8);
    let mut index = 0;
    while index < schema.variants.len() {
        let variant = &schema.variants[index];
        let bits = magic + variant.size.min_bits();
        if variant.size.is_fixed() && !variant.size.broken && bits != declared {
            return error!("the tag and fields of `" {variant.name} "` take " [bits] " bits, but `" {schema.name}
                "` declares " [declared] "; " {remedy(bits, declared)});
        }
        index += 1;
    }
    // A field of variable size gets a compile error of its own.
    let size = measure(schema);
    if !size.is_fixed() || size.broken || size.min_bits() == declared {
        return None;
    }
    error!("the fields take " [size.min_bits()] " bits, but `" {schema.name} "` declares " [declared] "; "
        {remedy(size.min_bits(), declared)})
}

const fn remedy(bits: usize, declared: usize) -> &'static str {
    if bits < declared {
        "widen a field, add `pad_after`, or change the declared size"
    } else {
        "narrow a field, or change the declared size"
    }
}

/// Checks that a type with `endian` is one whole-byte integer with no magic.
pub const fn word(schema: &Schema) -> Option<ConstError> {
    if !schema.magic.is_empty() {
        return error!("`endian` would reverse the `magic` of `" {schema.name} "` too; move the word into a type of its own");
    }
    if schema.size.broken || schema.size.can_be_swapped() {
        return None;
    }
    error!("`endian` on a type needs a fixed size of 1 to 16 whole bytes, which `" {schema.name}
        "` does not have; put `endian` on its integer fields instead")
}

/// Checks that field `index` starts at the bit offset `at`.
pub const fn at(fields: &[Field], index: usize, at: usize) -> Option<ConstError> {
    let field = &fields[index];
    match field.offset {
        _ if span(fields, 0, index).broken => None,
        Some(offset) if offset == at => None,
        Some(offset) => error!("`" {field.name} "` starts at bit " [offset] ", not at bit " [at]
            "; correct `at`, or the widths and padding before it"),
        None => {
            error!("`" {field.name} "` follows a field of variable size, so it has no fixed offset; remove `at`")
        }
    }
}
