//! The parts of a layout that the fast decoder reads as bytes of their own: regions, and what has the other order.

use bitlayout_derive::inlined;

use super::input::{Input, Slice};
use super::shifting::Copied;
use super::source::{FastSource, split};
use super::words::is_reordered_as_word;
use crate::runtime::codec::Codec;
use crate::runtime::word::{Word, swap_bytes};
use crate::runtime::{Cause, Cursor, Outcome, Source, Stop};

#[inlined]
impl<I: Input, const MSB: bool> FastSource<'_, I, MSB> {
    pub(super) fn in_other_order<T, C: Codec<T>>(&mut self, depth_left: u32, codec: &C) -> Outcome<T> {
        if MSB {
            self.in_order::<T, C, false>(depth_left, codec)
        } else {
            self.in_order::<T, C, true>(depth_left, codec)
        }
    }

    fn in_order<T, C: Codec<T>, const INNER: bool>(&mut self, depth_left: u32, codec: &C) -> Outcome<T> {
        let size = codec.size();
        if is_reordered_as_word(size, self.input.aligned().is_some()) {
            let bits = size.min_bits() as u32;
            let word = self.take(bits)?;
            let word = Word::new(if size.is_whole_bytes() { swap_bytes(word, bits) } else { word }, bits);
            return split::<T, C, INNER>(word, self.cause, codec);
        } else if const { I::IS_WORD } {
            return Err(self.stop(Cause::NoQuickWay));
        } else if size.is_fixed() && size.is_whole_bytes() {
            return self.in_bytes::<T, C, INNER>(size.min_bits() as u64 / 8, false, depth_left, codec);
        }
        let value = match self.input.slice() {
            Some(Slice { skew: 0, .. }) => {
                codec.read(&mut FastSource::<I, INNER>::new(self.input, self.cause, depth_left))?
            }
            Some(outer @ Slice { is_copy: false, .. }) => {
                let outcome = in_growing_copies::<T, C, MSB, INNER>(outer, self.cause, depth_left, codec);
                let Ok((value, len)) = outcome else {
                    // A stream would wait for more bytes than the record may have.
                    return Err(if I::WAITS { self.stop(Cause::NoQuickWay) } else { Stop });
                };
                self.input.advance(len);
                return Ok(value);
            }
            _ => return Err(self.stop(Cause::NoQuickWay)),
        };
        if self.input.aligned().is_some() { Ok(value) } else { Err(self.stop(Cause::NoQuickWay)) }
    }

    /// Reads the next `len` bytes as an input of their own, whose offsets are constants. Inside a byte, that is a copy.
    pub(super) fn in_bytes<T, C: Codec<T>, const INNER: bool>(
        &mut self,
        len: u64,
        is_region: bool,
        depth_left: u32,
        codec: &C,
    ) -> Outcome<T> {
        self.input.wait_for(len.saturating_mul(8));
        let Some(room) = self.input.slice().map(|outer| outer.rest().len()) else {
            return Err(self.stop(Cause::NoQuickWay));
        };
        if len > room as u64 {
            return Err(self.stop(Cause::Starved));
        }
        let (len, mut copy) = (len as usize, Copied::Nothing);
        let outer = self.input.leave_behind(len);
        let bytes = match outer.skew {
            0 => Some(&outer.bytes[..len]),
            // Copies of copies would take time and memory in proportion to their depth.
            _ if outer.is_copy => None,
            skew => copy.of_first::<MSB>(len, outer.bytes, skew),
        };
        let Some(bytes) = bytes else {
            *self.cause = Cause::NoQuickWay;
            return Err(Stop);
        };
        let (is_fenced, is_copy) = (is_region || outer.is_fenced, outer.is_copy || outer.skew != 0);
        let mut input = Slice { is_fenced, is_copy, ..Slice::new(bytes) };
        // The outcome is looked at before the copy is dropped, while the optimiser still knows it.
        let value = codec.read(&mut FastSource::<_, INNER>::new(&mut input, self.cause, depth_left))?;
        Ok(value)
    }
}

/// Reads whole bytes that start inside a byte and do not tell their number, from ever longer copies until one is enough.
/// Returns that number too.
#[inline]
fn in_growing_copies<T, C: Codec<T>, const MSB: bool, const INNER: bool>(
    outer: Slice<'_>,
    cause: &mut Cause,
    depth_left: u32,
    codec: &C,
) -> Outcome<(T, usize)> {
    let (before, all, mut copy) = (*cause, outer.rest().len(), Copied::Nothing);
    let mut len = all.min(Copied::MOST_SMALL);
    while let Some(bytes) = copy.of_first::<MSB>(len, outer.bytes, outer.skew) {
        let mut input = Slice { bytes, skew: 0, partial: outer.partial || len < all, is_copy: true, ..outer };
        match codec.read(&mut FastSource::<_, INNER>::new(&mut input, cause, depth_left)) {
            Ok(value) if input.skew == 0 => return Ok((value, len - input.bytes.len())),
            Ok(_) => break,
            Err(Stop) if *cause == Cause::Starved && len < all => {
                (*cause, len) = (before, all.min(len.saturating_mul(4)))
            }
            Err(Stop) => return Err(Stop),
        }
    }
    *cause = Cause::NoQuickWay;
    Err(Stop)
}
