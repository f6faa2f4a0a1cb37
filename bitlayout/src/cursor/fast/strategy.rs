//! What the fast source and sink share: which types move as a word, and a word's bytes.

use bitlayout_derive::inlined;

use crate::schema::{Schema, Size};

/// Whether a type is moved as one integer and then split, and not field by field.
pub(super) const fn is_word(schema: &Schema, container_msb: bool) -> bool {
    let size = schema.size;
    let needs_word =
        schema.endian.is_some() || !size.is_whole_bytes() && is_msb(schema, container_msb) != container_msb;
    if needs_word { size.is_within(128) } else { size.is_small() }
}

/// The same for a part that has the other order. On a byte, one of whole bytes needs only another cursor.
#[inlined]
pub(super) const fn is_reordered_as_word(size: Size, is_aligned: bool) -> bool {
    let is_worth_it = !size.is_whole_bytes() || !size.needs_bytes && (size.is_within(64) || !is_aligned);
    size.is_within(128) && is_worth_it
}

/// Whether it is so many bytes, among which are a region or a checksum.
pub(super) const fn is_fixed_bytes(size: Size) -> bool {
    size.needs_bytes && size.is_fixed() && size.is_whole_bytes()
}

/// Whether a type is read top bit first, in a container that is or is not.
pub(super) const fn is_msb(schema: &Schema, container_msb: bool) -> bool {
    match schema.order {
        Some(order) => order.is_msb(),
        None => container_msb,
    }
}
