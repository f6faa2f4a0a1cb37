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

/// Where an encoder puts its bits.
#[inlined]
pub trait Sink: Cursor {
    /// Puts `value`, which fits `bits` (128 at most).
    fn put(&mut self, value: u128, bits: u32) -> CursorResult<()>;

    /// Like `put`, for up to 56 bits, in less code.
    fn put_narrow(&mut self, value: u64, bits: u32) -> CursorResult<()> {
        self.put(value.into(), bits)
    }

    /// Like `put`, tuned for a width that changes from call to call.
    fn put_varying(&mut self, value: u128, bits: u32) -> CursorResult<()> {
        self.put(value, bits)
    }

    /// Announces `bits` to come, so that one bounds check can serve many fields.
    fn require(&mut self, _bits: usize) -> CursorResult<()> {
        Ok(())
    }

    /// Writes a layout that may have an order of its own.
    fn nested<T: Wire<L, X>, L: Copy, X: Copy>(&mut self, value: &T, ctx: (L, X)) -> CursorResult<()>;

    /// Writes in a function that the optimiser is free not to inline.
    #[inline]
    fn outlined<T, C: Codec<T>>(&mut self, value: &T, codec: C) -> CursorResult<()> {
        codec.write(value, self)
    }

    /// Writes what `codec` describes as if it were a struct of that `order`.
    fn reordered<T, C: Codec<T>>(&mut self, order: Order, value: &T, codec: &C) -> CursorResult<()>;

    /// The integer that `value` packs to. Nothing is written.
    fn join<T, C: Codec<T>>(&mut self, at: u64, mapping: Mapping, value: &T, codec: &C) -> CursorResult<u128>;

    /// Whether the bits are only looked at, and the value is written again for real.
    fn is_trial(&self) -> bool;

    /// Whether `items`, followed by `terminator`, would start with `terminator`.
    fn starts_with<T, C: Codec<T>>(
        &mut self,
        items: impl ListItems<T>,
        terminator: &[u8],
        codec: &C,
    ) -> CursorResult<bool>;

    /// The bits that would pad the last byte of the output, or of the region, if it ended here.
    fn padding(&self) -> u64 {
        self.offset().wrapping_neg() % 8
    }

    /// Refuses to go on if a decoder would have no `InputPosition` here.
    fn check_position(&mut self) -> CursorResult<()>;

    /// Writes the content of a region.
    fn in_region<T, C: Codec<T>>(&mut self, value: &T, codec: &C) -> CursorResult<()>;

    /// The size of a value that is yet to be written.
    fn measure<T, C: Codec<T>>(&mut self, value: &T, codec: &C) -> Measured;

    /// The sizes that were noted when what is being written was measured.
    fn plan(&self) -> Option<&SizePlan>;

    /// Writes by another plan, or by none.
    fn planned<T, C: Codec<T>>(&mut self, plan: Option<&SizePlan>, value: &T, codec: &C) -> CursorResult<()>;

    /// Keeps the bits from here on within reach, until [`release`](Self::release).
    fn hold(&mut self) {}

    fn release(&mut self) -> CursorResult<()> {
        Ok(())
    }

    /// Shows `read` the whole bytes between two offsets that are held, unless the run has no use for them.
    fn recall<R>(&mut self, offsets: Range<u64>, read: impl FnOnce(&[u8]) -> R) -> CursorResult<Option<R>>;

    /// Puts zeros that will be patched.
    fn reserve(&mut self, bits: u32) -> CursorResult<()> {
        self.put(0, bits)
    }

    /// Puts `word` over the bits that were reserved at the offset `at`.
    fn patch(&mut self, at: u64, word: Word) -> CursorResult<()>;

    /// Lets code that is not generic over the cursor write a layout, by the plan or without it.
    fn with_erased(
        &mut self,
        is_planned: bool,
        write: &mut dyn FnMut(ErasedSink<'_, '_>) -> CursorResult<()>,
    ) -> CursorResult<()>;

    fn put_all<T, C: Codec<T>>(&mut self, items: &[T], codec: &C) -> CursorResult<()> {
        put_one_by_one(self, items, codec)
    }

    /// The same, for a length that is no constant.
    fn put_list<T, C: Codec<T>>(&mut self, items: &[T], codec: &C) -> CursorResult<()> {
        self.put_all(items, codec)
    }

    /// Puts elements whose codec [`IS_NUMBER`](Codec::IS_NUMBER).
    fn put_numbers<T, C: Codec<T>>(&mut self, items: &[T], codec: &C) -> CursorResult<()> {
        put_one_by_one(self, items, codec)
    }

    /// Puts elements of any other kind, one by one.
    fn put_others<T, C: Codec<T>>(&mut self, items: &[T], codec: &C) -> CursorResult<()> {
        put_one_by_one(self, items, codec)
    }

    /// Puts `bits` of a run of `byte`, which ends inside one only if all its bits are the same.
    fn put_repeated(&mut self, byte: u8, bits: u64) -> CursorResult<()> {
        let word = u64::from_ne_bytes([byte; 8]);
        for _ in 0..bits / 64 {
            self.put(word.into(), 64)?;
        }
        self.put(u128::from(word) & mask(bits as u32 % 64), bits as u32 % 64)
    }

    /// Like `put_bytes`, for a length that is a constant.
    fn put_few_bytes(&mut self, bytes: &[u8]) -> CursorResult<()> {
        self.put_bytes(bytes)
    }

    fn put_bytes(&mut self, bytes: &[u8]) -> CursorResult<()> {
        bytes.iter().try_for_each(|&byte| self.put_narrow(byte.into(), 8))
    }
}
