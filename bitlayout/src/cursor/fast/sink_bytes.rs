//! What the fast sink does with whole bytes: parts with the other bit order, fixed-size windows, and reading or
//! patching bytes that it has written.

use bitlayout_derive::inlined;

use super::output::{ByteOutput, FastOutput};
use super::sink::{FastSink, join};
use super::strategy::is_reordered_as_word;
use crate::bits::{PartialByte, ShiftedCopy, Word, overwrite, swap_bytes};
use crate::cursor::buffer::SliceBuffer;
use crate::protocol::{Abort, AbortCause, Codec, Cursor, CursorResult, Sink, Wire};
use crate::schema::Size;

#[inlined]
impl<O: FastOutput, const MSB: bool> FastSink<'_, O, MSB> {
    /// Writes whole bytes in the other bit order. If they are not byte-aligned, they are written aligned and then
    /// shifted.
    fn in_bytes<T, C: Codec<T>, const INNER: bool>(&mut self, value: &T, codec: &C) -> CursorResult<()> {
        let suspended = if self.output.is_aligned() { None } else { Some(self.output.suspend_pending()) };
        if !self.output.is_aligned() {
            return Err(self.abort(AbortCause::NoFastPath));
        }
        let start = self.offset() / 8;
        self.output.clear_accumulator();
        let outer = self.output.swap_region_bit_offset(0);
        codec.write(value, &mut FastSink::<O, INNER>::with_plan(self.plan, self.output, self.cause))?;
        if !self.output.is_aligned() {
            return Err(self.abort(AbortCause::NoFastPath));
        }
        self.output.clear_accumulator();
        self.output.swap_region_bit_offset(outer);
        if let Some(Some(pending)) = suspended {
            self.output.restore_pending(pending, start as usize, self.order());
        }
        Ok(())
    }

    /// Copies `len` written bytes that start `bit_offset` bits into the byte `start`. Their last bits may still be
    /// pending.
    pub(super) fn recorded_shifted<'c>(
        &mut self,
        copy: &'c mut ShiftedCopy,
        start: usize,
        bit_offset: u32,
        len: usize,
    ) -> Option<&'c [u8]> {
        let pending = self.output.claim_bits(0)?.0;
        self.output.set_pending(pending);
        let last = pending.in_its_byte(self.order());
        let written = self.output.written_bytes()?.get(start..)?;
        copy.of::<MSB>(written.get(..len)?, written.get(len).copied().unwrap_or(last), bit_offset)
    }

    /// Writes a layout of a fixed number of bytes after one capacity check. If it is not byte-aligned, it is staged on
    /// the stack.
    pub(super) fn in_window<T: Wire<In, X>, In: Copy, X: Copy>(&mut self, value: &T, ctx: (In, X)) -> CursorResult<()> {
        let (bits, mut stage) = (const { T::__SCHEMA.size.min_bits() }, None);
        let is_shifted = const { is_staged(T::__SCHEMA.size) } && !self.output.is_aligned();
        let space = match is_shifted {
            true => &mut stage.insert([0; MAX_STAGED_BYTES])[..bits / 8],
            false => self.output.claim_bits(bits).ok_or(Abort)?.1,
        };
        let mut window = ByteOutput::new(SliceBuffer::new(space));
        if is_shifted {
            window.suspend_pending();
        }
        FastSink::<_, MSB>::with_plan(self.plan, &mut window, self.cause).nested(value, ctx)?;
        match &stage {
            Some(bytes) => self.put_bytes(&bytes[..bits / 8]),
            None => Ok(()),
        }
    }

    /// Implements [`Sink::patch`].
    pub(super) fn overwrite(&mut self, at: u64, word: Word) -> CursorResult<()> {
        let order = self.order();
        let Some(bytes) = self.output.written_bytes() else { return Err(self.abort(AbortCause::NoFastPath)) };
        let (mut last, stored_bits) = (word, (bytes.len() as u64 * 8).saturating_sub(at).min(word.bits.into()) as u32);
        if stored_bits == word.bits {
            overwrite(bytes, at, word, order);
            return Ok(());
        }
        // The last bits of the patched field are still pending.
        let pending_at = at + u64::from(stored_bits) - bytes.len() as u64 * 8;
        overwrite(bytes, at, Word::new(last.pop(stored_bits, order).unwrap_or(0), stored_bits), order);
        let pending = self.output.claim_bits(0).ok_or(Abort)?.0;
        let mut byte = [pending.in_its_byte(order)];
        overwrite(&mut byte, pending_at, last, order);
        self.output.set_pending(PartialByte::first_of(byte[0], pending.bits, order));
        Ok(())
    }

    /// Runs `codec` in the bit order that this cursor does not have.
    pub(super) fn in_other_order<T, C: Codec<T>>(&mut self, value: &T, codec: &C) -> CursorResult<()> {
        let size = codec.size();
        if !is_reordered_as_word(size, self.output.is_aligned()) {
            return if const { O::IS_WORD } {
                Err(self.abort(AbortCause::NoFastPath))
            } else if MSB {
                self.in_bytes::<T, C, false>(value, codec)
            } else {
                self.in_bytes::<T, C, true>(value, codec)
            };
        }
        let bits = size.min_bits() as u32;
        let word = if MSB {
            join::<T, C, false>(value, self.cause, codec)
        } else {
            join::<T, C, true>(value, self.cause, codec)
        }?;
        self.put(if size.is_whole_bytes() { swap_bytes(word, bits) } else { word }, bits)
    }
}

/// The size of the largest layout that is staged on the stack.
const MAX_STAGED_BYTES: usize = 64;

/// Whether a type is faster written byte-aligned and then shifted, because it reads its own bytes back.
pub(super) const fn is_staged(size: Size) -> bool {
    size.needs_bytes && !size.is_within(64) && size.is_within(MAX_STAGED_BYTES * 8)
}
