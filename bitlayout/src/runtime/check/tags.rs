//! Whether tags fit, and can be told apart.

use super::complaint::{Complaint, complain};
use crate::runtime::tag::tag_start;
use crate::runtime::word::mask;
use crate::schema::Schema;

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
