//! The trait of the cursors that encode.

use core::ops::Range;

use bitlayout_derive::inlined;

use super::abort::CursorResult;
use super::codec::Codec;
use super::cursor::Cursor;
use super::elements::put_one_by_one;
use super::list_items::ListItems;
use super::size_plan::{Measured, SizePlan};
use super::wire::Wire;
use crate::bits::{Mapping, Order, Word, mask};
use crate::cursor::ErasedSink;

/// A cursor that encodes.
///
/// The required methods are enough to be correct. Those with a default body are hooks, most of which the fast cursor
/// overrides with a fast path.
#[inlined]
pub trait Sink: Cursor {
    /// Writes `value` as an integer of `bits`, at most 128. The value must fit.
    fn put(&mut self, value: u128, bits: u32) -> CursorResult<()>;

    /// Like [`put`](Self::put), tuned for a width that changes from call to call.
    fn put_varying(&mut self, value: u128, bits: u32) -> CursorResult<()> {
        self.put(value, bits)
    }

    /// Announces that `bits` will be written, so that one bounds check can serve many fields.
    fn require(&mut self, _bits: usize) -> CursorResult<()> {
        Ok(())
    }

    /// Writes a layout, which may have a bit order of its own.
    fn nested<T: Wire<In, X>, In: Copy, X: Copy>(&mut self, value: &T, ctx: (In, X)) -> CursorResult<()>;

    /// Runs `codec` in a function of its own, which the optimiser need not inline.
    #[inline]
    fn outlined<T, C: Codec<T>>(&mut self, value: &T, codec: C) -> CursorResult<()> {
        codec.write(value, self)
    }

    /// Runs `codec` as if it were a nested struct with the bit order `order`.
    fn reordered<T, C: Codec<T>>(&mut self, order: Order, value: &T, codec: &C) -> CursorResult<()>;

    /// Returns the integer that `value` packs to, and writes nothing. `at` and `mapping` give errors their position.
    fn join<T, C: Codec<T>>(&mut self, at: u64, mapping: Mapping, value: &T, codec: &C) -> CursorResult<u128>;

    /// Whether this is a trial run, whose bits are only examined. The value is then written again to the real output.
    fn is_trial(&self) -> bool;

    /// Whether the encoding of `items` and then `terminator` begins with `terminator`, so that a decoder would end the
    /// list too soon.
    fn starts_with<T, C: Codec<T>>(
        &mut self,
        items: impl ListItems<T>,
        terminator: &[u8],
        codec: &C,
    ) -> CursorResult<bool>;

    /// The number of bits that would pad the last byte of the output, or of the region, if it ended here.
    fn padding(&self) -> u64 {
        self.offset().wrapping_neg() % 8
    }

    /// Fails if a decoder would have no `InputPosition` here, and so could not borrow a zero-copy field.
    fn check_position(&mut self) -> CursorResult<()>;

    /// Writes the content of a region.
    fn in_region<T, C: Codec<T>>(&mut self, value: &T, codec: &C) -> CursorResult<()>;

    /// Returns the size of a value that is yet to be written.
    fn measure<T, C: Codec<T>>(&mut self, value: &T, codec: &C) -> Measured;

    /// The sizes that were recorded when the current value was measured.
    fn plan(&self) -> Option<&SizePlan>;

    /// Runs `codec` with `plan` in place of the current plan.
    fn planned<T, C: Codec<T>>(&mut self, plan: Option<&SizePlan>, value: &T, codec: &C) -> CursorResult<()>;

    /// Keeps the output from here on readable and patchable, until [`stop_recording`](Self::stop_recording).
    fn start_recording(&mut self) {}

    /// Ends the innermost [`start_recording`](Self::start_recording).
    fn stop_recording(&mut self) -> CursorResult<()> {
        Ok(())
    }

    /// Calls `read` with the recorded whole bytes at `offsets`. Returns `None` if this cursor has no bytes to show.
    fn with_recorded<R>(&mut self, offsets: Range<u64>, read: impl FnOnce(&[u8]) -> R) -> CursorResult<Option<R>>;

    /// Writes `bits` zeros, which [`patch`](Self::patch) will replace.
    fn reserve(&mut self, bits: u32) -> CursorResult<()> {
        self.put(0, bits)
    }

    /// Writes `word` over the bits that were reserved at the offset `at`.
    fn patch(&mut self, at: u64, word: Word) -> CursorResult<()>;

    /// Calls `write` with this cursor as a non-generic type, so that a custom codec can write a layout. The current
    /// plan applies only if `is_planned`.
    fn with_erased(
        &mut self,
        is_planned: bool,
        write: &mut dyn FnMut(ErasedSink<'_, '_>) -> CursorResult<()>,
    ) -> CursorResult<()>;

    /// Writes the elements of an array, in bulk if they allow it.
    fn put_all<T, C: Codec<T>>(&mut self, items: &[T], codec: &C) -> CursorResult<()> {
        put_one_by_one(self, items, codec)
    }

    /// Like [`put_all`](Self::put_all), for a length that is not a constant.
    fn put_list<T, C: Codec<T>>(&mut self, items: &[T], codec: &C) -> CursorResult<()> {
        self.put_all(items, codec)
    }

    /// Writes, one by one, elements whose codec does nothing but put integers. Their bits can be batched in a register.
    fn put_numbers<T, C: Codec<T>>(&mut self, items: &[T], codec: &C) -> CursorResult<()> {
        put_one_by_one(self, items, codec)
    }

    /// Writes elements of any kind, one by one.
    fn put_each<T, C: Codec<T>>(&mut self, items: &[T], codec: &C) -> CursorResult<()> {
        put_one_by_one(self, items, codec)
    }

    /// Writes `bits` of repeated `byte`. `bits` may end inside a byte only if `byte` is 0 or 0xff.
    fn put_repeated(&mut self, byte: u8, bits: u64) -> CursorResult<()> {
        let word = u64::from_ne_bytes([byte; 8]);
        for _ in 0..bits / 64 {
            self.put(word.into(), 64)?;
        }
        self.put(u128::from(word) & mask(bits as u32 % 64), bits as u32 % 64)
    }

    /// Like [`put_bytes`](Self::put_bytes), for a length that is a constant.
    fn put_byte_array(&mut self, bytes: &[u8]) -> CursorResult<()> {
        self.put_bytes(bytes)
    }

    /// Writes `bytes`, at any bit offset.
    fn put_bytes(&mut self, bytes: &[u8]) -> CursorResult<()> {
        bytes.iter().try_for_each(|&byte| self.put(byte.into(), 8))
    }
}
