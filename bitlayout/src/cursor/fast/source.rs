//! The fast decoder.

use core::fmt;
use core::ops::Range;

use bitlayout_derive::inlined;

use super::input::{BitSlice, FastInput};
use super::searching;
use super::strategy::{is_fixed_bytes, is_msb, is_word};
use crate::bits::{Mapping, Order, ShiftedCopy, Word, bits_before, shifting};
use crate::cursor::erased::{ErasedSource, SourceKind};
use crate::error::ErrorKind;
use crate::protocol::{
    Abort, AbortCause, Body, Codec, Cursor, CursorResult, InputPosition, Source, Wire, fill_one_by_one,
};
use crate::schema::convert;

/// The fast implementation of [`Source`], over the input `I` in the bit order `MSB`.
pub(crate) struct FastSource<'a, I, const MSB: bool> {
    pub(super) input: &'a mut I,
    pub(super) cause: &'a mut AbortCause,
    depth_left: u32,
    ends_at_limit: EndsAtLimit,
}

/// Which layout must end exactly at the limit of the region: the next one to be read, or the current one.
#[derive(Clone, Copy, PartialEq)]
enum EndsAtLimit {
    Unknown,
    Next,
    This,
}

#[inlined]
impl<'a, I: FastInput, const MSB: bool> FastSource<'a, I, MSB> {
    /// The cause to abort with when bits are missing. A word cannot grow, so only the diagnostic cursor can explain it.
    const END_OF_INPUT: AbortCause = if I::IS_WORD { AbortCause::NoFastPath } else { AbortCause::Incomplete };

    pub(crate) fn new(input: &'a mut I, cause: &'a mut AbortCause, depth_left: u32) -> Self {
        Self { input, cause, depth_left, ends_at_limit: EndsAtLimit::Unknown }
    }

    fn or_end_of_input<T>(&mut self, taken: Option<T>) -> CursorResult<T> {
        match taken {
            Some(taken) => Ok(taken),
            None => Err(self.abort(Self::END_OF_INPUT)),
        }
    }

    /// Checks the input and the depth for a nested layout that is not read as a word. Returns the depth left inside it.
    fn descend(&mut self, min_bits: usize, may_recurse: bool) -> CursorResult<u32> {
        self.require(min_bits)?;
        // Inside a word no depth is left, whatever the limit, so only the diagnostic cursor can say that this is an
        // error.
        match self.depth_left.checked_sub(may_recurse.into()) {
            Some(depth_left) => Ok(depth_left),
            None => Err(self.abort(AbortCause::NoFastPath)),
        }
    }

    fn inner(&mut self, depth_left: u32) -> FastSource<'_, I, MSB> {
        let ends_at_limit =
            if self.ends_at_limit == EndsAtLimit::Next { EndsAtLimit::This } else { EndsAtLimit::Unknown };
        FastSource { input: self.input, cause: self.cause, depth_left, ends_at_limit }
    }

    /// Reads a small layout with one load, and then splits the integer into its fields.
    fn in_word<T: Wire<In, X>, In: Copy, X: Copy>(&mut self, ctx: (In, X)) -> CursorResult<T> {
        let bits = const { T::__SCHEMA.size.min_bits() as u32 };
        let word = Word::new(convert(self.take(bits)?, T::__SCHEMA, self.order()), bits);
        if const { is_msb(T::__SCHEMA, MSB) } {
            split::<T, _, true>(word, self.cause, &Body(ctx))
        } else {
            split::<T, _, false>(word, self.cause, &Body(ctx))
        }
    }
}

/// The copy, if one was made, and otherwise the original.
#[inlined]
pub(super) fn copy_or<'a, I>(copy: &'a mut Option<I>, original: &'a mut I) -> &'a mut I {
    if let Some(copy) = copy { copy } else { original }
}

/// Runs `codec` on the bits of `word`.
#[inlined]
pub(super) fn split<T, C: Codec<T>, const MSB: bool>(
    mut word: Word,
    cause: &mut AbortCause,
    codec: &C,
) -> CursorResult<T> {
    codec.read(&mut FastSource::<Word, MSB>::new(&mut word, cause, 0))
}

#[inlined]
impl<I: FastInput, const MSB: bool> Cursor for FastSource<'_, I, MSB> {
    const FAST: bool = true;
    const IS_WORD: bool = I::IS_WORD;

    fn order(&self) -> Order {
        Order::from_msb(MSB)
    }

    fn offset(&self) -> u64 {
        self.input.offset()
    }

    fn fail(&mut self, _at: u64, kind: ErrorKind, _reason: fmt::Arguments<'_>) -> Abort {
        self.cause.note(kind);
        Abort
    }

    fn abort(&mut self, cause: AbortCause) -> Abort {
        *self.cause = cause;
        Abort
    }
}

#[inlined]
impl<I: FastInput, const MSB: bool> Source for FastSource<'_, I, MSB> {
    const WAITS: bool = I::WAITS;

    /// The input's position, and the cursor's offset there.
    type Mark = (I::Saved, u64);

    fn take(&mut self, bits: u32) -> CursorResult<u128> {
        let taken = self.input.take::<MSB>(bits);
        self.or_end_of_input(taken)
    }

    fn take_varying(&mut self, bits: u32) -> CursorResult<u128> {
        let taken = self.input.take_varying::<MSB>(bits);
        self.or_end_of_input(taken)
    }

    fn peek_bits(&mut self) -> Option<u64> {
        self.input.peek_bits::<MSB>()
    }

    fn require(&mut self, bits: usize) -> CursorResult<()> {
        self.input.wait_for(bits as u64);
        if self.input.may_hold(bits) { Ok(()) } else { Err(self.abort(AbortCause::Incomplete)) }
    }

    fn ensure_bits(&mut self, bits: usize) -> CursorResult<()> {
        self.require(bits)
    }

    fn check_count(&mut self, count: u64, bits: usize) -> CursorResult<bool> {
        self.input.wait_for(count.saturating_mul(bits as u64));
        match count.checked_mul(bits as u64) {
            Some(total) if total <= self.input.remaining_bits() => Ok(bits > 0),
            _ => Err(self.abort(AbortCause::Incomplete)),
        }
    }

    fn count_empty_element(&mut self) -> CursorResult<()> {
        self.cause.count_empty_element()
    }

    fn has(&mut self, bits: u32) -> CursorResult<bool> {
        self.input.wait_for(bits.into());
        let has = self.input.remaining_bits() >= bits.into();
        if !has && self.input.slice().is_some_and(|slice| slice.partial) {
            return Err(self.abort(AbortCause::Incomplete));
        }
        Ok(has)
    }

    fn take_terminator(&mut self, terminator: &[u8]) -> CursorResult<bool> {
        // This never waits for bytes beyond the record, since a terminator is still to come.
        self.input.wait_for(terminator.len() as u64 * 8);
        if let Some(bytes) = self.input.aligned() {
            let Some(ahead) = bytes.get(..terminator.len()) else { return Err(self.abort(AbortCause::Incomplete)) };
            let found = ahead == terminator;
            if found {
                self.input.skip_bytes(terminator.len());
            }
            return Ok(found);
        }
        let Some(mut ahead) = self.input.slice() else { return Err(self.abort(AbortCause::NoFastPath)) };
        for &byte in terminator {
            match ahead.take::<MSB>(8) {
                Some(found) if found == byte.into() => {}
                Some(_) => return Ok(false),
                None => return Err(self.abort(AbortCause::Incomplete)),
            }
        }
        terminator.iter().try_for_each(|_| self.take(8).map(drop))?;
        Ok(true)
    }

    fn count_until(&self, terminator: &[u8], bits: usize) -> Option<usize> {
        let found = searching::count_until::<MSB>(self.input.slice()?, terminator, bits)?;
        found.or_else(|count| if I::WAITS { Ok(count) } else { Err(()) }).ok()
    }

    fn nested<T: Wire<In, X>, In: Copy, X: Copy>(&mut self, ctx: (In, X)) -> CursorResult<T> {
        if const { is_word(T::__SCHEMA, MSB) } {
            return self.in_word(ctx);
        }
        let Ok(depth_left) =
            self.descend(const { T::__SCHEMA.size.min_bits() }, const { T::__SCHEMA.size.may_recurse() })
        else {
            return Err(Abort);
        };
        if const { is_msb(T::__SCHEMA, MSB) != MSB } {
            self.in_other_order(depth_left, &Body(ctx))
        } else if const { is_fixed_bytes(T::__SCHEMA.size) } {
            self.in_bytes::<T, _, MSB>(const { T::__SCHEMA.size.min_bits() as u64 / 8 }, false, depth_left, &Body(ctx))
        } else {
            T::__call_read(&mut self.inner(depth_left), ctx)
        }
    }

    fn nested_to_limit<T: Wire<In, X>, In: Copy, X: Copy>(&mut self, ctx: (In, X)) -> CursorResult<T> {
        FastSource::<I, MSB> { ends_at_limit: EndsAtLimit::Next, ..self.inner(self.depth_left) }.nested(ctx)
    }

    fn end_variant(&mut self) -> CursorResult<()> {
        if let Some(left) =
            self.input.slice().filter(|_| self.ends_at_limit == EndsAtLimit::This).map(|slice| slice.bytes.len())
        {
            // What remains is then a constant in every variant, and the caller's check folds away.
            self.input.skip_bytes(left);
            if left > 0 {
                self.cause.note(ErrorKind::TrailingBytes);
                return Err(Abort);
            }
        }
        Ok(())
    }

    fn outlined<T, C: Codec<T>>(&mut self, codec: C) -> CursorResult<T> {
        #[inline]
        fn read<T, C: Codec<T>, I: FastInput, const MSB: bool>(
            input: &mut I,
            cause: &mut AbortCause,
            depth_left: u32,
            bit_offset: u32,
            codec: C,
        ) -> CursorResult<T> {
            input.restate_bit_offset(bit_offset);
            let mut copy = input.copy();
            let result = codec.read(&mut FastSource::<I, MSB>::new(copy_or(&mut copy, input), cause, depth_left));
            input.resume(copy);
            result
        }

        let (mut copy, bit_offset) = (self.input.copy(), self.input.known_bit_offset());
        let result =
            read::<T, C, I, MSB>(copy_or(&mut copy, self.input), self.cause, self.depth_left, bit_offset, codec);
        self.input.resume(copy);
        result
    }

    fn reordered<T, C: Codec<T>>(&mut self, order: Order, codec: &C) -> CursorResult<T> {
        if order == self.order() { codec.read(self) } else { self.in_other_order(self.depth_left, codec) }
    }

    fn split<T, C: Codec<T>>(&mut self, word: Word, _at: u64, _mapping: Mapping, codec: &C) -> CursorResult<T> {
        split::<T, C, MSB>(word, self.cause, codec)
    }

    fn limited<T, C: Codec<T>>(&mut self, len: Option<u64>, codec: &C) -> CursorResult<T> {
        let is_all_there = len.is_some_and(|len| len <= self.input.remaining_bits() / 8);
        let len = match len {
            Some(len) => len,
            None => {
                self.input.wait_for_the_end();
                match self.input.slice() {
                    Some(BitSlice { partial: true, .. }) => return Err(self.abort(Self::END_OF_INPUT)),
                    Some(BitSlice { bytes, bit_offset: 0, .. }) => bytes.len() as u64,
                    _ => return Err(self.abort(AbortCause::NoFastPath)),
                }
            }
        };
        let result = self.in_bytes::<T, C, MSB>(len, true, self.depth_left, codec);
        if cfg!(feature = "terse-errors") && is_all_there && result.is_err() {
            self.cause.note_region();
        }
        result
    }

    fn is_limited(&self) -> bool {
        self.input.slice().is_some_and(|slice| slice.is_limited)
    }

    fn before_fill<T, C: Codec<T>>(&mut self, fill: u8, make: impl FnOnce(u64) -> C) -> CursorResult<T> {
        match self.input.slice().filter(|slice| slice.bit_offset == 0 && !slice.partial) {
            Some(slice) => make(bits_before(fill, slice.bytes)).read(self),
            None => Err(self.abort(AbortCause::NoFastPath)),
        }
    }

    fn position(&mut self) -> CursorResult<InputPosition> {
        match self.input.slice() {
            Some(BitSlice { bytes, bit_offset, is_limited, is_copy: false, .. }) => {
                Ok(InputPosition::new(bytes, bit_offset, is_limited, self.order(), self.depth_left))
            }
            _ => Err(self.abort(AbortCause::NoFastPath)),
        }
    }

    fn skip_elements(&mut self, count: u64, bits: usize) -> CursorResult<()> {
        let Some(bytes) = self.input.aligned().filter(|_| bits.is_multiple_of(8)) else {
            self.check_count(count, bits)?;
            let skipped = self.input.discard::<MSB>(count * bits as u64);
            return self.or_end_of_input(skipped);
        };
        // Counted in bytes, so that the optimiser sees one bounds check.
        let len = count.checked_mul(bits as u64 / 8).filter(|len| *len <= bytes.len() as u64);
        let len = self.or_end_of_input(len)?;
        self.input.skip_bytes(len as usize);
        Ok(())
    }

    fn bits_left(&self) -> u64 {
        self.input.remaining_bits()
    }

    fn start_recording(&mut self) -> Self::Mark {
        (self.input.save(), self.offset())
    }

    fn with_recorded<R>(
        &mut self,
        mark: Self::Mark,
        offsets: Range<u64>,
        read: impl FnOnce(&[u8]) -> R,
    ) -> CursorResult<R> {
        let Some(slice) = self.input.saved_slice(mark.0) else { return Err(self.abort(AbortCause::NoFastPath)) };
        let [start, end] = [offsets.start - mark.1, offsets.end - mark.1];
        let (start, end) = (start + u64::from(slice.bit_offset), end + u64::from(slice.bit_offset));
        let (bytes, mut copy) =
            (slice.bytes.get((start / 8) as usize..(end / 8) as usize).ok_or(Abort)?, ShiftedCopy::Nothing);
        let bytes = match (start % 8) as u32 {
            0 => Some(bytes),
            bit_offset => copy.of::<MSB>(bytes, *slice.bytes.get((end / 8) as usize).ok_or(Abort)?, bit_offset),
        };
        match bytes {
            Some(bytes) => Ok(read(bytes)),
            None => Err(self.abort(AbortCause::NoFastPath)),
        }
    }

    fn with_erased(&mut self, read: &mut dyn FnMut(ErasedSource<'_, '_>) -> CursorResult<()>) -> CursorResult<()> {
        let (mut spill, depth_left, order) = ([0; 16], self.depth_left, self.order());
        let mut input = self.input.to_slice::<MSB>(&mut spill);
        let (before, is_partial) = (input.remaining_bits(), input.partial);
        let result = read(ErasedSource(SourceKind::Fast { input: &mut input, cause: self.cause, depth_left, order }));
        if result.is_err() && is_partial && *self.cause == AbortCause::Incomplete {
            return Err(self.abort(Self::END_OF_INPUT));
        }
        let bits = result.map(|()| before - input.remaining_bits())?;
        let skipped = self.input.discard::<MSB>(bits);
        self.or_end_of_input(skipped)
    }

    #[cfg(feature = "alloc")]
    fn take_rest(&mut self) -> Option<alloc::vec::Vec<u8>> {
        let bytes = self.input.slice().filter(|slice| slice.bit_offset == 0 && !slice.partial)?.bytes.to_vec();
        self.input.skip_bytes(bytes.len());
        Some(bytes)
    }

    fn take_bytes(&mut self, bytes: &mut [u8]) -> CursorResult<()> {
        self.input.wait_for(bytes.len() as u64 * 8);
        if let Some(ahead) = self.input.slice() {
            if ahead.rest().len() < bytes.len() {
                return Err(self.abort(AbortCause::Incomplete));
            }
            match ahead.bit_offset {
                0 => bytes.copy_from_slice(&ahead.bytes[..bytes.len()]),
                bit_offset => shifting::copy_from::<MSB>(ahead.bytes, bit_offset, bytes),
            }
            self.input.skip_bytes(bytes.len());
            return Ok(());
        }
        for byte in bytes {
            *byte = self.take(8)? as u8;
        }
        Ok(())
    }

    #[cfg(feature = "alloc")]
    fn read_vec<T, C: Codec<T>>(&mut self, count: usize, codec: &C) -> CursorResult<Option<alloc::vec::Vec<T>>> {
        self.read_bulk(count, codec, C::integers())
    }

    fn fill<T, C: Codec<T>>(&mut self, items: &mut [T], codec: &C) -> CursorResult<()> {
        if const { C::MAY_BE_SMALL && !I::IS_WORD } {
            self.fill_bulk(items, codec, C::integers())
        } else {
            fill_one_by_one(self, items, codec)
        }
    }
}
