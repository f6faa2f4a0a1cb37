//! What the fast source and sink share: which types move as a word, and a word's bytes.

use bitlayout_inlined::inlined;

use crate::schema::{Schema, Size};

/// Whether a type is moved as one integer and then split, and not field by field.
pub(super) const fn is_word(schema: &Schema) -> bool {
    let size = schema.size;
    let needs_word = schema.endian.is_some() || !size.is_whole_bytes();
    if needs_word { size.is_within(128) } else { size.is_within(64) && !size.needs_bytes }
}

/// What a cursor checks before a type that is no word.
#[derive(Clone, Copy)]
pub(super) struct Entry {
    pub(super) min_bits: usize,
    pub(super) may_recurse: bool,
    /// It has a quick way only from the start of a byte. Asking for that makes its offsets constants.
    pub(super) starts_aligned: bool,
}

impl Entry {
    pub(super) const fn of(Schema { size, .. }: &Schema) -> Self {
        let starts_aligned = size.needs_bytes && size.is_whole_bytes();
        Self { min_bits: size.min_bits(), may_recurse: size.may_recurse(), starts_aligned }
    }
}

/// Whether a type is read top bit first, in a container that is or is not.
pub(super) const fn is_msb(schema: &Schema, container_msb: bool) -> bool {
    match schema.order {
        Some(order) => order.is_msb(),
        None => container_msb,
    }
}

/// Whether a run of elements of `size` can be moved a byte or an element at a time.
#[inlined]
pub(super) const fn tiles_bytes(size: Size) -> bool {
    !size.needs_bytes && matches!(size.fixed_bits(), Some(1 | 2 | 4 | 8 | 16 | 24 | 32 | 40 | 48 | 56 | 64))
}

/// The integer that up to 8 bytes spell.
#[inlined]
pub(super) fn load<const MSB: bool>(bytes: &[u8]) -> u64 {
    let mut word = [0; 8];
    if MSB {
        word[8 - bytes.len()..].copy_from_slice(bytes);
        u64::from_be_bytes(word)
    } else {
        word[..bytes.len()].copy_from_slice(bytes);
        u64::from_le_bytes(word)
    }
}

/// Spells `value` in up to 8 bytes.
#[inlined]
pub(super) fn store<const MSB: bool>(value: u64, bytes: &mut [u8]) {
    if MSB {
        bytes.copy_from_slice(&value.to_be_bytes()[8 - bytes.len()..]);
    } else {
        bytes.copy_from_slice(&value.to_le_bytes()[..bytes.len()]);
    }
}
