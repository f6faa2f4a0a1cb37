//! A slice with a bit index, for an input that is read one value at a time.
//!
//! Within a layout a [`BitSlice`] is faster, because its offsets become constants. Between values it has three numbers
//! to update, and this has one.

use core::hint::cold_path;

use bitlayout_derive::inlined;

use super::input::{BitSlice, FastInput};
use crate::bits::narrow_mask;

/// The input of a `BitReader`.
#[derive(Clone, Copy)]
pub(crate) struct IndexedSlice<'a> {
    pub(crate) bytes: &'a [u8],
    /// The index of the next bit.
    pub(crate) position: u64,
}

#[inlined]
impl<'a> IndexedSlice<'a> {
    /// The remaining input.
    pub(crate) fn ahead(self) -> BitSlice<'a> {
        BitSlice {
            bit_offset: (self.position % 8) as u32,
            ..BitSlice::new(&self.bytes[(self.position / 8) as usize..])
        }
    }

    /// The next `bits`, if one 8-byte load covers them.
    fn within_a_word<const MSB: bool>(self, bits: u32) -> Option<u64> {
        let (start, bit_offset) = ((self.position / 8) as usize, (self.position % 8) as u32);
        let head = self.bytes.get(start..start.wrapping_add(8)).and_then(<[u8]>::first_chunk);
        let (..=56, Some(&head)) = (bits, head) else { return None };
        let word = if MSB {
            u64::from_be_bytes(head).rotate_left(bit_offset + bits)
        } else {
            u64::from_le_bytes(head) >> bit_offset
        };
        Some(word & narrow_mask(bits))
    }
}

#[inlined]
impl FastInput for IndexedSlice<'_> {
    type Saved = Self;

    fn take<const MSB: bool>(&mut self, bits: u32) -> Option<u128> {
        let value = if let Some(value) = self.within_a_word::<MSB>(bits) {
            value.into()
        } else {
            cold_path();
            self.ahead().take_varying::<MSB>(bits)?
        };
        self.position += u64::from(bits);
        Some(value)
    }

    fn peek_bits<const MSB: bool>(&self) -> Option<u64> {
        self.within_a_word::<MSB>(56)
    }

    fn offset(&self) -> u64 {
        self.position
    }

    fn remaining_bits(&self) -> u64 {
        self.bytes.len() as u64 * 8 - self.position
    }

    /// Does not check a single word, since each `take` has a bounds check of its own.
    fn may_hold(&self, bits: usize) -> bool {
        bits <= 64 || self.remaining_bits() >= bits as u64
    }

    fn slice(&self) -> Option<BitSlice<'_>> {
        Some(self.ahead())
    }

    fn aligned(&self) -> Option<&[u8]> {
        self.position.is_multiple_of(8).then(|| self.ahead().bytes)
    }

    fn skip_bytes(&mut self, bytes: usize) {
        self.position += bytes as u64 * 8;
    }

    fn slice_and_skip(&mut self, bytes: usize) -> BitSlice<'_> {
        let before = self.ahead();
        self.skip_bytes(bytes);
        before
    }

    fn skip_bits(&mut self, bits: u64) {
        self.position += bits;
    }

    fn copy(&self) -> Option<Self> {
        Some(*self)
    }

    fn resume(&mut self, copy: Option<Self>) {
        self.position = copy.map_or(self.position, |copy| copy.position);
    }

    fn save(&self) -> Self {
        *self
    }

    fn saved_slice(&self, saved: Self) -> Option<BitSlice<'_>> {
        Some(saved.ahead())
    }

    fn to_slice<'a, const MSB: bool>(&'a self, _spill: &'a mut [u8; 16]) -> BitSlice<'a> {
        self.ahead()
    }
}
