//! Checks that tags fit their width and can be told apart.

use super::const_error::{ConstError, error};
use crate::bits::Order;
use crate::expr::{IntegerType, Number};
use crate::schema::{Element, Schema, Size, Variant, letter_order};

/// Checks that `first..=last` is not empty and fits the tag width of variant `index`.
pub const fn tag_run(schema: &Schema, index: usize, first: Number, last: Number) -> Option<ConstError> {
    let bits = schema.variants[index].tag_width();
    let integer_type = IntegerType::new(bits, first.is_negative());
    if !first.is_valid() || !last.is_valid() {
        super::defined(Number::INVALID)
    } else if !first.fits(integer_type) || !last.fits(integer_type) {
        let tag = if first.fits(integer_type) { last } else { first };
        error!("the tag " (tag) " does not fit a " [bits] "-bit tag; change it, or widen the tag")
    } else if last.is_less_than(first) {
        error!("this range of tags is empty; put the lower bound first")
    } else {
        None
    }
}

/// Checks that the tags of variant `index` overlap neither each other nor those of earlier variants.
pub const fn distinct_tags(schema: &Schema, index: usize) -> Option<ConstError> {
    let (variant, mut earlier) = (&schema.variants[index], 0);
    while earlier <= index {
        let (other, is_same) = (&schema.variants[earlier], earlier == index);
        let overlap = match schema.order {
            Some(order) => overlaps(schema, variant, other, is_same, order),
            None => {
                overlaps(schema, variant, other, is_same, Order::Lsb)
                    || overlaps(schema, variant, other, is_same, Order::Msb)
            }
        };
        if overlap && is_same {
            return error!("`" {variant.name} "` lists a tag twice; remove one, or narrow a range");
        } else if overlap && (variant.tag.is_none() || other.tag.is_none()) {
            return error!("the tags of `" {variant.name} "` overlap those of `" {other.name}
                "`; narrow a range, or split it into a list such as `[0..=4, 6..=9]`");
        } else if overlap {
            return error!("a decoder cannot tell the tag of `" {variant.name} "` from that of `" {other.name} "`; change one of them");
        }
        earlier += 1;
    }
    None
}

const fn overlaps(schema: &Schema, one: &Variant, other: &Variant, is_same: bool, order: Order) -> bool {
    // Const evaluation runs this for each pair of variants, so the common case of single tags of one width is first.
    if let (Some(tag), Some(other_tag), [], []) = (one.tag, other.tag, one.runs, other.runs)
        && one.tag_bits == other.tag_bits
    {
        return tag == other_tag && !is_same;
    }
    let (bits, other_bits, letters) = (one.tag_width(), other.tag_width(), letter_order(schema, order));
    let (shared, mut index) = (if bits < other_bits { bits } else { other_bits }, 0);
    while let Some(run) = one.run(index) {
        let mut other_index = if is_same { index + 1 } else { 0 };
        while let Some(other_run) = other.run(other_index) {
            if run
                .starts(bits, shared, order, letters)
                .meets(other_run.starts(other_bits, shared, order, letters), shared)
            {
                return true;
            }
            other_index += 1;
        }
        index += 1;
    }
    false
}

/// Checks that the tags `first..=last` are values of the type that the context gives.
pub const fn given_run(given: Element, first: Number, last: Number) -> Option<ConstError> {
    let integer_type = IntegerType::new(given.natural_width() as u32, given.is_signed());
    if given.is_in_array || given.integer.is_none() || first.fits(integer_type) && last.fits(integer_type) {
        return None;
    }
    error!("the tag " (if first.fits(integer_type) { last } else { first }) " is no `" {given.schema.name} "`, so it would never be given; change it")
}

/// Checks that a byte string tag of `bits` is as wide as the type that the context gives.
pub const fn given_letters(given: Size, bits: usize) -> Option<ConstError> {
    if given.broken || given.min_bits() == bits {
        return None;
    }
    error!("these bytes are " [bits] " bits, but the tag has " [given.min_bits()] "; change it")
}
