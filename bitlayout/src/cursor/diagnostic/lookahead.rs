//! The bits that a diagnostic source has read from its input and not yet taken.

use crate::bits::{Order, Word, extract, locate};
use crate::schema::MAX_TERMINATOR_BYTES;

/// The capacity: the longest terminator, at any bit offset.
const BYTES: usize = MAX_TERMINATOR_BYTES + 2;
const BITS: u64 = BYTES as u64 * 8;

/// A ring buffer of the latest bits of the input, addressed by their offsets.
pub(super) struct Lookahead {
    bytes: [u8; BYTES],
    order: Order,
    /// The offset after the last bit.
    pub(super) end: u64,
}

impl Lookahead {
    pub(super) fn new(order: Order) -> Self {
        Self { bytes: [0; BYTES], order, end: 0 }
    }

    pub(super) fn push(&mut self, mut word: Word) {
        while word.bits > 0 {
            let (index, len, shift) = locate(self.end % BITS, word.bits, self.order);
            let kept = if self.end.is_multiple_of(8) { 0 } else { self.bytes[index] };
            self.bytes[index] = kept | (word.pop(len, self.order).unwrap_or(0) as u8) << shift;
            self.end += u64::from(len);
        }
    }

    pub(super) fn get(&self, offset: u64, bits: u32) -> u128 {
        extract(|index| self.bytes[index % BYTES], offset % BITS, bits, self.order).value
    }
}
