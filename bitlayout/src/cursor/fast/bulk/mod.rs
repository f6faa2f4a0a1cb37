//! Runs of elements of one size, each by the quickest way that suits it:
//!
//! 1. Plain bytes and [`nibbles`] are moved in place.
//! 2. Many plain integers go to the [`kernel`](crate::runtime::kernel).
//! 3. Many of any other small element go there as their codes, a block at a time.
//! 4. Those that tile bytes get a counted loop without bounds checks, which the optimiser can vectorise.
//! 5. The rest go one by one.

mod read;
mod write;

use bitlayout_derive::inlined;

use crate::schema::Size;

/// The codes that are on the stack at a time.
const BLOCK: usize = 256;

/// What decides the way.
#[derive(Clone, Copy)]
struct SliceShape {
    /// 0 unless each element can be a word.
    bits: usize,
    total_bits: usize,
    /// It starts and ends on a byte, and its elements are whole bytes or whole parts of one.
    tiles: bool,
    /// It is worth a call.
    is_long: bool,
}

#[inlined]
impl SliceShape {
    fn of(each: Size, len: usize, is_aligned: bool, min: usize) -> Self {
        let bits = if each.is_small() { each.min_bits() } else { 0 };
        // Only an array that no input could fill overflows, and then the way that checks each element finds that.
        let (bits, total_bits) = bits.checked_mul(len).map_or((0, 0), |total_bits| (bits, total_bits));
        let has_tiling_width = !each.is_known_late && matches!(bits, 1 | 2 | 4 | 8 | 16 | 24 | 32 | 40 | 48 | 56 | 64);
        let tiles = has_tiling_width && is_aligned && total_bits.is_multiple_of(8);
        Self { bits, total_bits, tiles, is_long: len >= if tiles { 128 } else { min } }
    }

    fn suits_nibbles(self) -> bool {
        self.tiles && matches!(self.bits, 4 | 8)
    }

    fn suits_codes(self) -> bool {
        self.is_long && matches!(self.bits, 1..=32) && !(self.tiles && matches!(self.bits, 8 | 16 | 32))
    }
}
