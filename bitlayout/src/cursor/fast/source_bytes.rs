//! The parts of a layout that the fast source reads as a separate input: regions, and parts with the other bit order.

use bitlayout_derive::inlined;

use super::input::{BitSlice, FastInput};
use super::source::{FastSource, split};
use super::strategy::is_reordered_as_word;
use crate::bits::{ShiftedCopy, Word, swap_bytes};
use crate::protocol::{Abort, AbortCause, Codec, Cursor, CursorResult, Source};

#[inlined]
impl<I: FastInput, const MSB: bool> FastSource<'_, I, MSB> {
    /// Runs `codec` in the bit order that this cursor does not have.
    pub(super) fn in_other_order<T, C: Codec<T>>(&mut self, depth_left: u32, codec: &C) -> CursorResult<T> {
        if MSB {
            self.in_order::<T, C, false>(depth_left, codec)
        } else {
            self.in_order::<T, C, true>(depth_left, codec)
        }
    }

    fn in_order<T, C: Codec<T>, const INNER: bool>(&mut self, depth_left: u32, codec: &C) -> CursorResult<T> {
        let size = codec.size();
        if is_reordered_as_word(size, self.input.aligned().is_some()) {
            let bits = size.min_bits() as u32;
            let word = self.take(bits)?;
            let word = Word::new(if size.is_whole_bytes() { swap_bytes(word, bits) } else { word }, bits);
            return split::<T, C, INNER>(word, self.cause, codec);
        } else if const { I::IS_WORD } {
            return Err(self.abort(AbortCause::NoFastPath));
        } else if size.is_fixed() && size.is_whole_bytes() {
            return self.in_bytes::<T, C, INNER>(size.min_bits() as u64 / 8, false, depth_left, codec);
        }
        let value = match self.input.slice() {
            Some(BitSlice { bit_offset: 0, .. }) => {
                codec.read(&mut FastSource::<I, INNER>::new(self.input, self.cause, depth_left))?
            }
            Some(outer @ BitSlice { is_copy: false, .. }) => {
                let result = in_growing_copies::<T, C, MSB, INNER>(outer, self.cause, depth_left, codec);
                let Ok((value, len)) = result else {
                    // After `Incomplete`, a stream would wait for more bytes than the record may have.
                    return Err(if I::WAITS { self.abort(AbortCause::NoFastPath) } else { Abort });
                };
                self.input.skip_bytes(len);
                return Ok(value);
            }
            _ => return Err(self.abort(AbortCause::NoFastPath)),
        };
        if self.input.aligned().is_some() { Ok(value) } else { Err(self.abort(AbortCause::NoFastPath)) }
    }

    /// Runs `codec` on the next `len` bytes as a separate input, in which offsets are constants. If they are not
    /// byte-aligned, that input is a shifted copy.
    pub(super) fn in_bytes<T, C: Codec<T>, const INNER: bool>(
        &mut self,
        len: u64,
        is_region: bool,
        depth_left: u32,
        codec: &C,
    ) -> CursorResult<T> {
        self.input.wait_for(len.saturating_mul(8));
        let Some(space) = self.input.slice().map(|outer| outer.rest().len()) else {
            return Err(self.abort(AbortCause::NoFastPath));
        };
        if len > space as u64 {
            return Err(self.abort(AbortCause::Incomplete));
        }
        let (len, mut copy) = (len as usize, ShiftedCopy::Nothing);
        let outer = self.input.slice_and_skip(len);
        let bytes = match outer.bit_offset {
            0 => Some(&outer.bytes[..len]),
            // Copies of copies would take time and memory in proportion to their depth.
            _ if outer.is_copy => None,
            bit_offset => copy.of_first::<MSB>(len, outer.bytes, bit_offset),
        };
        let Some(bytes) = bytes else {
            *self.cause = AbortCause::NoFastPath;
            return Err(Abort);
        };
        let (is_limited, is_copy) = (is_region || outer.is_limited, outer.is_copy || outer.bit_offset != 0);
        let mut input = BitSlice { is_limited, is_copy, ..BitSlice::new(bytes) };
        // The result is examined before the copy is dropped, while the optimiser still knows which case it is.
        let value = codec.read(&mut FastSource::<_, INNER>::new(&mut input, self.cause, depth_left))?;
        Ok(value)
    }
}

/// Reads a whole number of bytes that is not known in advance and not byte-aligned. Tries ever longer shifted copies
/// until one is long enough. Returns the value and the number of bytes that it took.
#[inline]
fn in_growing_copies<T, C: Codec<T>, const MSB: bool, const INNER: bool>(
    outer: BitSlice<'_>,
    cause: &mut AbortCause,
    depth_left: u32,
    codec: &C,
) -> CursorResult<(T, usize)> {
    let (before, all, mut copy) = (*cause, outer.rest().len(), ShiftedCopy::Nothing);
    let mut len = all.min(ShiftedCopy::MAX_SMALL);
    while let Some(bytes) = copy.of_first::<MSB>(len, outer.bytes, outer.bit_offset) {
        let mut input = BitSlice { bytes, bit_offset: 0, partial: outer.partial || len < all, is_copy: true, ..outer };
        match codec.read(&mut FastSource::<_, INNER>::new(&mut input, cause, depth_left)) {
            Ok(value) if input.bit_offset == 0 => return Ok((value, len - input.bytes.len())),
            Ok(_) => break,
            Err(Abort) if *cause == AbortCause::Incomplete && len < all => {
                (*cause, len) = (before, all.min(len.saturating_mul(4)))
            }
            Err(Abort) => return Err(Abort),
        }
    }
    *cause = AbortCause::NoFastPath;
    Err(Abort)
}
