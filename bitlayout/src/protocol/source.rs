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

/// A cursor that decodes.
///
/// The required methods are enough to be correct. Those with a default body are hooks, which the fast cursor overrides
/// with a fast path or the diagnostic cursor with a better error.
pub trait Source: Cursor {
    /// Whether the input is a stream, so that more of it may arrive during a read.
    const WAITS: bool = false;

    /// A position from which [`with_recorded`](Self::with_recorded) can show the input again.
    type Mark: Copy;

    /// Takes an integer of up to 128 bits, whose width is a constant at the call.
    fn take(&mut self, bits: u32) -> CursorResult<u128>;

    /// Like [`take`](Self::take), tuned for a width or an alignment that changes from call to call.
    #[inlined]
    fn take_varying(&mut self, bits: u32) -> CursorResult<u128> {
        self.take(bits)
    }

    /// Returns the next 56 bits without taking them, or `None` if one load cannot get them.
    #[inlined]
    fn peek_bits(&mut self) -> Option<u64> {
        None
    }

    /// Announces that `bits` will be read, so that one bounds check can serve many fields. The diagnostic cursor
    /// ignores this, so that its error names the field that is cut.
    #[inlined]
    fn require(&mut self, _bits: usize) -> CursorResult<()> {
        Ok(())
    }

    /// Fails unless `bits` remain. Unlike [`require`](Self::require), this also stops the diagnostic cursor.
    fn ensure_bits(&mut self, bits: usize) -> CursorResult<()>;

    /// Records, after a failure, that the value at the offset `start` needs at least `bits`.
    #[inlined]
    fn note_needed_bits(&mut self, _start: u64, _bits: u64) {}

    /// Fails if the input cannot hold `count` elements of at least `bits` each. Returns whether the input is known to
    /// be there, in which case it is safe to reserve memory for the elements.
    fn check_count(&mut self, count: u64, bits: usize) -> CursorResult<bool>;

    /// Counts a list element that took no bits, and fails if the record has too many.
    fn count_empty_element(&mut self) -> CursorResult<()>;

    /// Whether at least `bits` (8 at most) remain.
    fn has(&mut self, bits: u32) -> CursorResult<bool>;

    /// Takes `terminator` if it comes next.
    fn take_terminator(&mut self, terminator: &[u8]) -> CursorResult<bool>;

    /// The number of elements of `bits` each before `terminator`, if a quick search can tell. In a stream it may be
    /// only the number that has arrived.
    #[inlined]
    fn count_until(&self, _terminator: &[u8], _bits: usize) -> Option<usize> {
        None
    }

    /// Reads a layout, which may have a bit order of its own.
    fn nested<T: Wire<In, X>, In: Copy, X: Copy>(&mut self, ctx: (In, X)) -> CursorResult<T>;

    /// Reads a layout that must end exactly at the limit of the region.
    #[inlined]
    fn nested_to_limit<T: Wire<In, X>, In: Copy, X: Copy>(&mut self, ctx: (In, X)) -> CursorResult<T> {
        self.nested(ctx)
    }

    /// Called at the end of each variant, to check that an enum read by [`nested_to_limit`](Self::nested_to_limit) has
    /// reached the limit. A check after the variants have merged would keep the optimiser from joining the caller's
    /// `match` to the decoder's.
    #[inlined]
    fn end_variant(&mut self) -> CursorResult<()> {
        Ok(())
    }

    /// Runs `codec` in a function of its own, which the optimiser need not inline.
    #[inline]
    fn outlined<T, C: Codec<T>>(&mut self, codec: C) -> CursorResult<T> {
        codec.read(self)
    }

    /// Runs `codec` as if it were a nested struct with the bit order `order`.
    fn reordered<T, C: Codec<T>>(&mut self, order: Order, codec: &C) -> CursorResult<T>;

    /// Runs `codec` on the bits of `word`, which was taken at the offset `at`. `mapping` leads errors back to the
    /// input.
    fn split<T, C: Codec<T>>(&mut self, word: Word, at: u64, mapping: Mapping, codec: &C) -> CursorResult<T>;

    /// Runs `codec` on a region of `len` bytes, or with `None` on the rest of the input.
    ///
    /// `codec` must read up to the limit. Offsets inside the region cannot be compared with those outside it.
    fn limited<T, C: Codec<T>>(&mut self, len: Option<u64>, codec: &C) -> CursorResult<T>;

    /// Whether the cursor is inside a region.
    fn is_limited(&self) -> bool;

    /// Reads the rest of a region with a codec from `make`, which is given the number of bits before the trailing
    /// `fill` bytes.
    fn before_fill<T, C: Codec<T>>(&mut self, fill: u8, make: impl FnOnce(u64) -> C) -> CursorResult<T>;

    /// Keeps the input from here on, for a checksum, until [`stop_recording`](Self::stop_recording).
    fn start_recording(&mut self) -> Self::Mark;

    /// Ends the innermost [`start_recording`](Self::start_recording).
    #[inlined]
    fn stop_recording(&mut self) {}

    /// Calls `read` with the whole bytes at `offsets`, which lie after `mark`.
    fn with_recorded<R>(
        &mut self,
        mark: Self::Mark,
        offsets: Range<u64>,
        read: impl FnOnce(&[u8]) -> R,
    ) -> CursorResult<R>;

    /// Calls `read` with this cursor as a non-generic type, so that a custom codec can read a layout.
    fn with_erased(&mut self, read: &mut dyn FnMut(ErasedSource<'_, '_>) -> CursorResult<()>) -> CursorResult<()>;

    /// The position in an input that is a slice, for a zero-copy field to borrow from.
    fn position(&mut self) -> CursorResult<InputPosition>;

    /// Skips `count` elements of `bits` each. `bits` is not 0.
    fn skip_elements(&mut self, count: u64, bits: usize) -> CursorResult<()>;

    /// The number of bits up to the end of the region, or of an input that is a slice.
    fn bits_left(&self) -> u64;

    /// Whether a dump is being made. Codecs then read what they would otherwise skip.
    #[inlined]
    fn is_tracing(&self) -> bool {
        false
    }

    /// Takes the rest of the input, if it is whole bytes and has all arrived.
    #[cfg(feature = "alloc")]
    #[inlined]
    fn take_rest(&mut self) -> Option<alloc::vec::Vec<u8>> {
        None
    }

    /// Fills `bytes` from the input.
    fn take_bytes(&mut self, bytes: &mut [u8]) -> CursorResult<()>;

    /// Reads `count` elements in bulk, after [`check_count`](Self::check_count) has passed. Returns `None`, and takes
    /// nothing, if they have to be read one by one.
    #[cfg(feature = "alloc")]
    fn read_vec<T, C: Codec<T>>(&mut self, _count: usize, _codec: &C) -> CursorResult<Option<alloc::vec::Vec<T>>> {
        Ok(None)
    }

    /// Overwrites each of `items` with an element from the input.
    #[inlined]
    fn fill<T, C: Codec<T>>(&mut self, items: &mut [T], codec: &C) -> CursorResult<()> {
        fill_one_by_one(self, items, codec)
    }
}
