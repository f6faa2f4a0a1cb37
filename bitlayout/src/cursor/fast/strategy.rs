//! How the fast source and sink move a nested type: as one integer, as bytes of its own, or field by field.

use bitlayout_derive::inlined;

use crate::schema::{Schema, Size};

/// Whether a type is moved as one integer and then split, and not field by field.
pub(super) const fn is_word(schema: &Schema, container_msb: bool) -> bool {
    let size = schema.size;
    let needs_word =
        schema.endian.is_some() || !size.is_whole_bytes() && is_msb(schema, container_msb) != container_msb;
    if needs_word { size.is_within(128) } else { size.is_small() }
}

/// Whether a part with the other bit order is moved as one integer. The alternative, for whole bytes, is a cursor of
/// that order, which is cheapest when the part `is_aligned`.
#[inlined]
pub(super) const fn is_reordered_as_word(size: Size, is_aligned: bool) -> bool {
    let is_worth_it = !size.is_whole_bytes() || !size.needs_bytes && (size.is_within(64) || !is_aligned);
    size.is_within(128) && is_worth_it
}

/// Whether a type is a fixed number of whole bytes that include a region or a checksum.
pub(super) const fn is_fixed_bytes(size: Size) -> bool {
    size.needs_bytes && size.is_fixed() && size.is_whole_bytes()
}

/// Whether a type is read most significant bit first. One with no order of its own follows `container_msb`.
pub(super) const fn is_msb(schema: &Schema, container_msb: bool) -> bool {
    match schema.order {
        Some(order) => order.is_msb(),
        None => container_msb,
    }
}
