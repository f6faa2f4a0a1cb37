//! Whether tags fit, and can be told apart.

use super::complaint::{Complaint, complain};
use crate::runtime::expression::{Home, Number};
use crate::runtime::tag::tag_start;
use crate::schema::Schema;

/// The tag of variant `index`, written as `number`, fits its width and can be told from the ones before it.
pub const fn tag(schema: &Schema, index: usize, number: Number) -> Complaint {
    let variant = &schema.variants[index];
    let Some(tag) = variant.tag else { return None };
    let is_signed = number.is_negative() && variant.tag_bits == 64;
    if !number.is_valid() {
        return super::defined(number);
    } else if !number.fits(Home::new(variant.tag_bits as u32, is_signed)) {
        return complain!("the tag " (number) " does not fit a " [variant.tag_bits] "-bit tag; change it, or widen the tag");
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
