//! What the fast encoder does with whole bytes: it writes them as bytes of their own, or looks back at them.

use bitlayout_derive::inlined;

use super::buffer::Window;
use super::output::{Bytes, Output};
use super::shifting::Copied;
use super::sink::{FastSink, join};
use super::words::is_reordered_as_word;
use crate::runtime::codec::Codec;
use crate::runtime::kernel::Pending;
use crate::runtime::word::{Word, overwrite, swap_bytes};
use crate::runtime::{Cause, Cursor, Outcome, Sink, Stop, Wire};
use crate::schema::Size;

#[inlined]
impl<O: Output, const MSB: bool> FastSink<'_, O, MSB> {
    /// Writes whole bytes in the other order. Inside a byte they are written as if on one, and then shifted.
    fn in_bytes<T, C: Codec<T>, const INNER: bool>(&mut self, value: &T, codec: &C) -> Outcome<()> {
        let aside = if self.output.is_aligned() { None } else { Some(self.output.set_aside()) };
        if !self.output.is_aligned() {
            return Err(self.stop(Cause::NoQuickWay));
        }
        let start = self.offset() / 8;
        self.output.forget_older_bits();
        let outer = self.output.swap_region_skew(0);
        codec.write(value, &mut FastSink::<O, INNER>::following(self.plan, self.output, self.cause))?;
        if !self.output.is_aligned() {
            return Err(self.stop(Cause::NoQuickWay));
        }
        self.output.forget_older_bits();
        self.output.swap_region_skew(outer);
        if let Some(Some(pending)) = aside {
            self.output.bring_back(pending, start as usize, self.order());
        }
        Ok(())
    }

    /// A copy of `len` bytes from `skew` bits into the byte `start`. Their last bits may still be pending.
    pub(super) fn recall_shifted<'c>(
        &mut self,
        copy: &'c mut Copied,
        start: usize,
        skew: u32,
        len: usize,
    ) -> Option<&'c [u8]> {
        let pending = self.output.claim_bits(0)?.0;
        self.output.leave_pending(pending);
        let last = pending.in_its_byte(self.order());
        let kept = self.output.kept()?.get(start..)?;
        copy.of::<MSB>(kept.get(..len)?, kept.get(len).copied().unwrap_or(last), skew)
    }

    /// Writes a fixed number of bytes after one check for room. Inside a byte, that room is on the stack.
    pub(super) fn in_window<T: Wire<L, X>, L: Copy, X: Copy>(&mut self, value: &T, ctx: (L, X)) -> Outcome<()> {
        let (bits, mut stage) = (const { T::__SCHEMA.size.min_bits() }, None);
        let is_shifted = const { is_staged(T::__SCHEMA.size) } && !self.output.is_aligned();
        let room = match is_shifted {
            true => &mut stage.insert([0; MOST_STAGED_BYTES])[..bits / 8],
            false => self.output.claim_bits(bits).ok_or(Stop)?.1,
        };
        let mut window = Bytes::new(Window::new(room));
        if is_shifted {
            window.set_aside();
        }
        FastSink::<_, MSB>::following(self.plan, &mut window, self.cause).nested(value, ctx)?;
        match &stage {
            Some(bytes) => self.put_bytes(&bytes[..bits / 8]),
            None => Ok(()),
        }
    }

    /// As [`Sink::patch`].
    pub(super) fn overwrite(&mut self, at: u64, word: Word) -> Outcome<()> {
        let order = self.order();
        let Some(bytes) = self.output.kept() else { return Err(self.stop(Cause::NoQuickWay)) };
        let (mut last, kept_bits) = (word, (bytes.len() as u64 * 8).saturating_sub(at).min(word.bits.into()) as u32);
        if kept_bits == word.bits {
            overwrite(bytes, at, word, order);
            return Ok(());
        }
        // Its last bits do not fill a byte yet.
        let pending_at = at + u64::from(kept_bits) - bytes.len() as u64 * 8;
        overwrite(bytes, at, Word::new(last.pop(kept_bits, order).unwrap_or(0), kept_bits), order);
        let pending = self.output.claim_bits(0).ok_or(Stop)?.0;
        let mut byte = [pending.in_its_byte(order)];
        overwrite(&mut byte, pending_at, last, order);
        let value = Word::new(byte[0].into(), 8).pop(pending.bits, order).unwrap_or(0) as u8;
        self.output.leave_pending(Pending { value, ..pending });
        Ok(())
    }

    pub(super) fn in_other_order<T, C: Codec<T>>(&mut self, value: &T, codec: &C) -> Outcome<()> {
        let size = codec.size();
        if !is_reordered_as_word(size, self.output.is_aligned()) {
            return if const { O::IS_WORD } {
                Err(self.stop(Cause::NoQuickWay))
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

const MOST_STAGED_BYTES: usize = 64;

/// Whether a type is better written on a byte and then shifted, as it looks back at its own bytes.
pub(super) const fn is_staged(size: Size) -> bool {
    size.needs_bytes && !size.is_within(64) && size.is_within(MOST_STAGED_BYTES * 8)
}
