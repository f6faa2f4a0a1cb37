//! The trait of the cursors that decode.

use core::ops::Range;

use bitlayout_derive::inlined;

use super::abort::CursorResult;
use super::codec::Codec;
use super::cursor::Cursor;
use super::elements::fill_one_by_one;
use super::position::InputPosition;
use super::wire::Wire;
use crate::bits::{Mapping, Order, Word};
use crate::cursor::ErasedSource;

/// Where a decoder takes its bits from.
pub trait Source: Cursor {
    /// Whether more input may come to hand as it reads.
    const WAITS: bool = false;

    /// A place from which the bits can be had again.
    type Mark: Copy;

    /// Takes an integer of up to 128 bits, whose width is a constant at the call.
    fn take(&mut self, bits: u32) -> CursorResult<u128>;

    /// Like `take`, for up to 64 bits, in less code.
    #[inlined]
    fn take_narrow(&mut self, bits: u32) -> CursorResult<u64> {
        self.take(bits).map(|value| value as u64)
    }

    /// Like `take`, tuned for a width or an alignment that changes from call to call.
    #[inlined]
    fn take_varying(&mut self, bits: u32) -> CursorResult<u128> {
        self.take(bits)
    }

    /// The next 56 bits, without taking them, if they are within quick reach.
    #[inlined]
    fn peek_bits(&mut self) -> Option<u64> {
        None
    }

    /// Announces `bits` to come, so that one bounds check can serve many fields.
    #[inlined]
    fn require(&mut self, _bits: usize) -> CursorResult<()> {
        Ok(())
    }

    /// Like `require`, but a careful cursor too stops here, and not at the first field that is cut.
    fn ensure_bits(&mut self, bits: usize) -> CursorResult<()>;

    /// Says, after a failure, that what starts at the offset `start` takes at least `bits`.
    #[inlined]
    fn note_needed_bits(&mut self, _start: u64, _bits: u64) {}

    /// Refuses `count` elements of at least `bits` each if the input cannot hold them. Returns
    /// whether the input is known to be there, so that room for them may be reserved.
    fn check_count(&mut self, count: u64, bits: usize) -> CursorResult<bool>;

    /// Accounts for an element of a `Vec` that took no bits, as input does not bound those.
    fn count_empty_element(&mut self) -> CursorResult<()>;

    /// Whether at least `bits` (8 at most) remain.
    fn has(&mut self, bits: u32) -> CursorResult<bool>;

    /// Takes `terminator` if it comes next.
    fn take_terminator(&mut self, terminator: &[u8]) -> CursorResult<bool>;

    /// A number of elements of `bits` that come before `terminator`, if a quick look ahead can tell.
    #[inlined]
    fn count_until(&self, _terminator: &[u8], _bits: usize) -> Option<usize> {
        None
    }

    /// Reads a layout that may have an order of its own.
    fn nested<T: Wire<L, X>, L: Copy, X: Copy>(&mut self, ctx: (L, X)) -> CursorResult<T>;

    /// The same, for one that must end at the fence.
    #[inlined]
    fn nested_to_limit<T: Wire<L, X>, L: Copy, X: Copy>(&mut self, ctx: (L, X)) -> CursorResult<T> {
        self.nested(ctx)
    }

    /// Checks that at the end of each variant. Were it checked only once they have merged, the optimiser could not
    /// join a caller's `match` to the decoder's.
    #[inlined]
    fn end_variant(&mut self) -> CursorResult<()> {
        Ok(())
    }

    /// Reads in a function that the optimiser is free not to inline.
    #[inline]
    fn outlined<T, C: Codec<T>>(&mut self, codec: C) -> CursorResult<T> {
        codec.read(self)
    }

    /// Reads what `codec` describes as if it were a struct of that `order`.
    fn reordered<T, C: Codec<T>>(&mut self, order: Order, codec: &C) -> CursorResult<T>;

    /// Reads from `word`, which was taken at the offset `at`.
    fn split<T, C: Codec<T>>(&mut self, word: Word, at: u64, mapping: Mapping, codec: &C) -> CursorResult<T>;

    /// Reads up to a fence after `len` bytes, or with `None` where the input ends already. `codec` must reach it. Offsets
    /// from its two sides cannot be compared.
    fn limited<T, C: Codec<T>>(&mut self, len: Option<u64>, codec: &C) -> CursorResult<T>;

    fn is_limited(&self) -> bool;

    /// Reads to the fence with a codec that `make` gives the number of bits before the last run of `fill`.
    fn before_fill<T, C: Codec<T>>(&mut self, fill: u8, make: impl FnOnce(u64) -> C) -> CursorResult<T>;

    /// Keeps the bits from here on, until [`forget`](Self::forget).
    fn record(&mut self) -> Self::Mark;

    #[inlined]
    fn forget(&mut self) {}

    /// Shows `read` the whole bytes between two offsets that lie after `mark`.
    fn recall<R>(&mut self, mark: Self::Mark, offsets: Range<u64>, read: impl FnOnce(&[u8]) -> R) -> CursorResult<R>;

    /// Lets code that is not generic over the cursor read a layout.
    fn with_erased(&mut self, read: &mut dyn FnMut(ErasedSource<'_, '_>) -> CursorResult<()>) -> CursorResult<()>;

    /// Where it stands in an input that is a slice.
    fn position(&mut self) -> CursorResult<InputPosition>;

    /// Passes over `count` elements of `bits` each, which is not 0.
    fn pass(&mut self, count: u64, bits: usize) -> CursorResult<()>;

    /// The bits up to the end of the region, or of an input that is a slice.
    fn bits_left(&self) -> u64;

    /// Whether a dump shows what is read, so that nothing should be passed over.
    #[inlined]
    fn is_tracing(&self) -> bool {
        false
    }

    /// Takes all that is left, if it is whole bytes and at hand.
    #[cfg(feature = "alloc")]
    #[inlined]
    fn take_rest(&mut self) -> Option<alloc::vec::Vec<u8>> {
        None
    }

    /// Reads a byte over each of `bytes`.
    fn take_bytes(&mut self, bytes: &mut [u8]) -> CursorResult<()>;

    /// Reads `count` elements that were admitted, if it has a way that is quicker than one by one.
    #[cfg(feature = "alloc")]
    fn read_vec<T, C: Codec<T>>(&mut self, _count: usize, _codec: &C) -> CursorResult<Option<alloc::vec::Vec<T>>> {
        Ok(None)
    }

    /// Reads one element over each of `items`.
    #[inlined]
    fn fill<T, C: Codec<T>>(&mut self, items: &mut [T], codec: &C) -> CursorResult<()> {
        fill_one_by_one(self, items, codec)
    }
}
