//! Choosing the bulk path for a slice of elements.

use bitlayout_derive::inlined;

use crate::schema::Size;

/// The number of integer codes that are buffered on the stack at a time.
pub(super) const BLOCK: usize = 256;

/// The facts about a slice of elements that decide its bulk path.
#[derive(Clone, Copy)]
pub(super) struct SliceShape {
    /// The width of an element, or 0 if that is not fixed or does not fit a word.
    pub(super) bits: usize,
    pub(super) total_bits: usize,
    /// Whether the slice starts and ends on a byte boundary, and each element is whole bytes or divides a byte.
    pub(super) lines_up: bool,
    /// Whether the slice is long enough to repay a call to a kernel.
    pub(super) is_long: bool,
}

#[inlined]
impl SliceShape {
    /// The shape of `len` elements of size `each`. `min` elements repay a kernel, unless they line up with bytes.
    pub(super) fn of(each: Size, len: usize, is_aligned: bool, min: usize) -> Self {
        let bits = if each.is_small() { each.min_bits() } else { 0 };
        // Only an array too large for any input overflows. It goes one by one, and so fails at the end of the input.
        let (bits, total_bits) = bits.checked_mul(len).map_or((0, 0), |total_bits| (bits, total_bits));
        let has_byte_width = !each.is_known_late && matches!(bits, 1 | 2 | 4 | 8 | 16 | 24 | 32 | 40 | 48 | 56 | 64);
        let lines_up = has_byte_width && is_aligned && total_bits.is_multiple_of(8);
        Self { bits, total_bits, lines_up, is_long: len >= if lines_up { 128 } else { min } }
    }

    pub(super) fn suits_nibbles(self) -> bool {
        self.lines_up && matches!(self.bits, 4 | 8)
    }

    /// Whether elements that are not plain integers should go through a kernel as integer codes.
    pub(super) fn suits_codes(self) -> bool {
        self.is_long && matches!(self.bits, 1..=32) && !(self.lines_up && matches!(self.bits, 8 | 16 | 32))
    }
}
