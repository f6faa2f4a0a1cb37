//! The parts of a layout that the fast decoder reads as bytes of their own: regions, and what has the other order.

use bitlayout_derive::inlined;

use super::input::{BitSlice, FastInput};
use super::source::{FastSource, split};
use super::strategy::is_reordered_as_word;
use crate::bits::{ShiftedCopy, Word, swap_bytes};
use crate::protocol::{Abort, AbortCause, Codec, Cursor, CursorResult, Source};

#[inlined]
impl<I: FastInput, const MSB: bool> FastSource<'_, I, MSB> {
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
                    // A stream would wait for more bytes than the record may have.
                    return Err(if I::WAITS { self.abort(AbortCause::NoFastPath) } else { Abort });
                };
                self.input.advance(len);
                return Ok(value);
            }
            _ => return Err(self.abort(AbortCause::NoFastPath)),
        };
        if self.input.aligned().is_some() { Ok(value) } else { Err(self.abort(AbortCause::NoFastPath)) }
    }

    /// Reads the next `len` bytes as an input of their own, whose offsets are constants. Inside a byte, that is a copy.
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
        let outer = self.input.leave_behind(len);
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
        // The outcome is looked at before the copy is dropped, while the optimiser still knows it.
        let value = codec.read(&mut FastSource::<_, INNER>::new(&mut input, self.cause, depth_left))?;
        Ok(value)
    }
}

/// Reads whole bytes that start inside a byte and do not tell their number, from ever longer copies until one is enough.
/// Returns that number too.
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
