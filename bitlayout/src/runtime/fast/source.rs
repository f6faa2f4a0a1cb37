//! The fast decoder.

use core::fmt;
use core::ops::Range;

use bitlayout_derive::inlined;

use super::input::{Input, Slice};
use super::searching;
use super::shifting::{self, Copied};
use super::words::{is_fixed_bytes, is_msb, is_word};
use crate::ErrorKind;
use crate::runtime::Wire;
use crate::runtime::codec::{self, Body, Codec};
use crate::runtime::lent::{AnySource, LentSource};
use crate::runtime::wire::Spot;
use crate::runtime::word::{Mapping, Word, convert};
use crate::runtime::{Cause, Cursor, Outcome, Source, Stop};
use crate::schema::Order;

/// Reads with the cursor of an `order` that need not be a constant.
#[inlined]
pub(crate) fn read_in<T>(
    order: Order,
    input: &mut impl Input,
    cause: &mut Cause,
    depth: u32,
    codec: &impl Codec<T>,
) -> Outcome<T> {
    match order {
        Order::Msb => codec.read(&mut FastSource::<_, true>::new(input, cause, depth)),
        Order::Lsb => codec.read(&mut FastSource::<_, false>::new(input, cause, depth)),
    }
}

pub(crate) struct FastSource<'a, I, const MSB: bool> {
    pub(super) input: &'a mut I,
    pub(super) cause: &'a mut Cause,
    depth_left: u32,
    filler: Filler,
}

/// Which layout is known to fill the region.
#[derive(Clone, Copy, PartialEq)]
enum Filler {
    Unknown,
    Next,
    This,
}

#[inlined]
impl<'a, I: Input, const MSB: bool> FastSource<'a, I, MSB> {
    pub(crate) fn new(input: &'a mut I, cause: &'a mut Cause, depth_left: u32) -> Self {
        Self { input, cause, depth_left, filler: Filler::Unknown }
    }

    fn or_short<T>(&mut self, taken: Option<T>) -> Outcome<T> {
        match taken {
            Some(taken) => Ok(taken),
            None => Err(self.stop(I::WHEN_SHORT)),
        }
    }

    /// Makes ready for a layout that is no word, and returns the depth that is left inside it.
    fn descend(&mut self, min_bits: usize, may_recurse: bool) -> Outcome<u32> {
        self.require(min_bits)?;
        // A word has no depth left whatever the limit, so this need not be an error.
        match self.depth_left.checked_sub(may_recurse.into()) {
            Some(depth_left) => Ok(depth_left),
            None => Err(self.stop(Cause::NoQuickWay)),
        }
    }

    fn inner(&mut self, depth_left: u32) -> FastSource<'_, I, MSB> {
        let filler = if self.filler == Filler::Next { Filler::This } else { Filler::Unknown };
        FastSource { input: self.input, cause: self.cause, depth_left, filler }
    }

    fn in_word<T: Wire<L, X>, L: Copy, X: Copy>(&mut self, ctx: (L, X)) -> Outcome<T> {
        let bits = const { T::__SCHEMA.size.min_bits() as u32 };
        let word = Word::new(convert(self.take(bits)?, T::__SCHEMA, self.order()), bits);
        if const { is_msb(T::__SCHEMA, MSB) } {
            split::<T, _, true>(word, self.cause, &Body(ctx))
        } else {
            split::<T, _, false>(word, self.cause, &Body(ctx))
        }
    }
}

#[inlined]
pub(super) fn copy_or<'a, I>(copy: &'a mut Option<I>, original: &'a mut I) -> &'a mut I {
    if let Some(copy) = copy { copy } else { original }
}

#[inlined]
pub(super) fn split<T, C: Codec<T>, const MSB: bool>(mut word: Word, cause: &mut Cause, codec: &C) -> Outcome<T> {
    codec.read(&mut FastSource::<Word, MSB>::new(&mut word, cause, 0))
}

#[inlined]
impl<I: Input, const MSB: bool> Cursor for FastSource<'_, I, MSB> {
    const FAST: bool = true;
    const IS_WORD: bool = I::IS_WORD;

    fn order(&self) -> Order {
        Order::from_msb(MSB)
    }

    fn offset(&self) -> u64 {
        self.input.offset()
    }

    fn fail(&mut self, _at: u64, kind: ErrorKind, _reason: fmt::Arguments<'_>) -> Stop {
        self.cause.note(kind);
        Stop
    }

    fn stop(&mut self, cause: Cause) -> Stop {
        *self.cause = cause;
        Stop
    }
}

#[inlined]
impl<I: Input, const MSB: bool> Source for FastSource<'_, I, MSB> {
    const WAITS: bool = I::WAITS;

    /// With the offset there.
    type Mark = (I::Saved, u64);

    fn take(&mut self, bits: u32) -> Outcome<u128> {
        let taken = self.input.take::<MSB>(bits);
        self.or_short(taken)
    }

    fn take_narrow(&mut self, bits: u32) -> Outcome<u64> {
        let taken = self.input.take_narrow::<MSB>(bits);
        self.or_short(taken)
    }

    fn take_varying(&mut self, bits: u32) -> Outcome<u128> {
        let taken = self.input.take_varying::<MSB>(bits);
        self.or_short(taken)
    }

    fn glance(&mut self) -> Option<u64> {
        self.input.glance::<MSB>()
    }

    fn require(&mut self, bits: usize) -> Outcome<()> {
        self.input.wait_for(bits as u64);
        if self.input.may_hold(bits) { Ok(()) } else { Err(self.stop(Cause::Starved)) }
    }

    fn insist(&mut self, bits: usize) -> Outcome<()> {
        self.require(bits)
    }

    fn admit(&mut self, count: u64, bits: usize) -> Outcome<bool> {
        self.input.wait_for(count.saturating_mul(bits as u64));
        match count.checked_mul(bits as u64) {
            Some(total) if total <= self.input.remaining_bits() => Ok(bits > 0),
            _ => Err(self.stop(Cause::Starved)),
        }
    }

    fn admit_empty(&mut self) -> Outcome<()> {
        self.cause.count_empty_element()
    }

    fn has(&mut self, bits: u32) -> Outcome<bool> {
        self.input.wait_for(bits.into());
        let has = self.input.remaining_bits() >= bits.into();
        if !has && self.input.slice().is_some_and(|slice| slice.partial) {
            return Err(self.stop(Cause::Starved));
        }
        Ok(has)
    }

    fn take_terminator(&mut self, terminator: &[u8]) -> Outcome<bool> {
        // Never too much: whatever comes next, a terminator is still to come.
        self.input.wait_for(terminator.len() as u64 * 8);
        if let Some(bytes) = self.input.aligned() {
            let Some(ahead) = bytes.get(..terminator.len()) else { return Err(self.stop(Cause::Starved)) };
            let found = ahead == terminator;
            if found {
                self.input.advance(terminator.len());
            }
            return Ok(found);
        }
        let Some(mut ahead) = self.input.slice() else { return Err(self.stop(Cause::NoQuickWay)) };
        for &byte in terminator {
            match ahead.take::<MSB>(8) {
                Some(found) if found == byte.into() => {}
                Some(_) => return Ok(false),
                None => return Err(self.stop(Cause::Starved)),
            }
        }
        terminator.iter().try_for_each(|_| self.take(8).map(drop))?;
        Ok(true)
    }

    fn count_until(&self, terminator: &[u8], bits: usize) -> Option<usize> {
        let found = searching::count_until::<MSB>(self.input.slice()?, terminator, bits)?;
        found.or_else(|count| if I::WAITS { Ok(count) } else { Err(()) }).ok()
    }

    fn count_left(&mut self, bits: usize) -> Option<u64> {
        self.input.slice()?.remaining_bits().checked_div(bits as u64)
    }

    fn nested<T: Wire<L, X>, L: Copy, X: Copy>(&mut self, ctx: (L, X)) -> Outcome<T> {
        if const { is_word(T::__SCHEMA, MSB) } {
            return self.in_word(ctx);
        }
        let Ok(depth_left) =
            self.descend(const { T::__SCHEMA.size.min_bits() }, const { T::__SCHEMA.size.may_recurse() })
        else {
            return Err(Stop);
        };
        if const { is_msb(T::__SCHEMA, MSB) != MSB } {
            self.in_other_order(depth_left, &Body(ctx))
        } else if const { is_fixed_bytes(T::__SCHEMA.size) } {
            self.in_bytes::<T, _, MSB>(const { T::__SCHEMA.size.min_bits() as u64 / 8 }, false, depth_left, &Body(ctx))
        } else {
            T::__call_read(&mut self.inner(depth_left), ctx)
        }
    }

    fn nested_to_fence<T: Wire<L, X>, L: Copy, X: Copy>(&mut self, ctx: (L, X)) -> Outcome<T> {
        FastSource::<I, MSB> { filler: Filler::Next, ..self.inner(self.depth_left) }.nested(ctx)
    }

    fn end_variant(&mut self) -> Outcome<()> {
        if let Some(left) = self.input.slice().filter(|_| self.filler == Filler::This).map(|slice| slice.bytes.len()) {
            // What remains is then a constant in every variant, and the caller's check folds away.
            self.input.advance(left);
            if left > 0 {
                self.cause.note(ErrorKind::TrailingBytes);
                return Err(Stop);
            }
        }
        Ok(())
    }

    fn apart<T, C: Codec<T>>(&mut self, codec: C) -> Outcome<T> {
        #[inline]
        fn read<T, C: Codec<T>, I: Input, const MSB: bool>(
            input: &mut I,
            cause: &mut Cause,
            depth_left: u32,
            skew: u32,
            codec: C,
        ) -> Outcome<T> {
            input.restate_skew(skew);
            let mut copy = input.copy();
            let outcome = codec.read(&mut FastSource::<I, MSB>::new(copy_or(&mut copy, input), cause, depth_left));
            input.resume(copy);
            outcome
        }

        let (mut copy, skew) = (self.input.copy(), self.input.known_skew());
        let outcome = read::<T, C, I, MSB>(copy_or(&mut copy, self.input), self.cause, self.depth_left, skew, codec);
        self.input.resume(copy);
        outcome
    }

    fn reordered<T, C: Codec<T>>(&mut self, order: Order, codec: &C) -> Outcome<T> {
        if order == self.order() { codec.read(self) } else { self.in_other_order(self.depth_left, codec) }
    }

    fn split<T, C: Codec<T>>(&mut self, word: Word, _at: u64, _mapping: Mapping, codec: &C) -> Outcome<T> {
        split::<T, C, MSB>(word, self.cause, codec)
    }

    fn fenced<T, C: Codec<T>>(&mut self, len: Option<u64>, codec: &C) -> Outcome<T> {
        let len = match len {
            Some(len) => len,
            None => {
                self.input.wait_for_the_end();
                match self.input.slice() {
                    Some(Slice { partial: true, .. }) => return Err(self.stop(I::WHEN_SHORT)),
                    Some(Slice { bytes, skew: 0, .. }) => bytes.len() as u64,
                    _ => return Err(self.stop(Cause::NoQuickWay)),
                }
            }
        };
        self.in_bytes::<T, C, MSB>(len, true, self.depth_left, codec)
    }

    fn failed_in_region(&mut self) {
        self.cause.note_region();
    }

    fn is_at_fence(&self) -> bool {
        self.input.slice().is_some_and(|slice| slice.bytes.is_empty())
    }

    fn is_fenced(&self) -> bool {
        self.input.slice().is_some_and(|slice| slice.is_fenced)
    }

    fn before_fill<T, C: Codec<T>>(&mut self, fill: u8, make: impl FnOnce(u64) -> C) -> Outcome<T> {
        match self.input.slice().filter(|slice| slice.skew == 0 && !slice.partial) {
            Some(slice) => make(codec::bits_before(fill, slice.bytes)).read(self),
            None => Err(self.stop(Cause::NoQuickWay)),
        }
    }

    fn spot(&mut self) -> Outcome<Spot> {
        match self.input.slice() {
            Some(Slice { bytes, skew, is_fenced, is_copy: false, .. }) => {
                Ok(Spot::new(bytes, skew, is_fenced, self.order(), self.depth_left))
            }
            _ => Err(self.stop(Cause::NoQuickWay)),
        }
    }

    fn pass(&mut self, count: u64, bits: usize) -> Outcome<()> {
        let Some(bytes) = self.input.aligned().filter(|_| bits.is_multiple_of(8)) else {
            self.admit(count, bits)?;
            let skipped = self.input.skip::<MSB>(count * bits as u64);
            return self.or_short(skipped);
        };
        // In bytes, so that the optimiser sees one bounds check.
        let len = count.checked_mul(bits as u64 / 8).filter(|len| *len <= bytes.len() as u64);
        let len = self.or_short(len)?;
        self.input.advance(len as usize);
        Ok(())
    }

    fn bits_left(&self) -> u64 {
        self.input.remaining_bits()
    }

    fn record(&mut self) -> Self::Mark {
        (self.input.save(), self.offset())
    }

    fn recall<R>(&mut self, mark: Self::Mark, offsets: Range<u64>, read: impl FnOnce(&[u8]) -> R) -> Outcome<R> {
        let Some(slice) = self.input.since(mark.0) else { return Err(self.stop(Cause::NoQuickWay)) };
        let [start, end] = [offsets.start - mark.1, offsets.end - mark.1];
        let (start, end) = (start + u64::from(slice.skew), end + u64::from(slice.skew));
        let (bytes, mut copy) =
            (slice.bytes.get((start / 8) as usize..(end / 8) as usize).ok_or(Stop)?, Copied::Nothing);
        let bytes = match (start % 8) as u32 {
            0 => Some(bytes),
            skew => copy.of::<MSB>(bytes, *slice.bytes.get((end / 8) as usize).ok_or(Stop)?, skew),
        };
        match bytes {
            Some(bytes) => Ok(read(bytes)),
            None => Err(self.stop(Cause::NoQuickWay)),
        }
    }

    fn lend(&mut self, read: &mut dyn FnMut(LentSource<'_, '_>) -> Outcome<()>) -> Outcome<()> {
        let (mut spill, depth_left, order) = ([0; 16], self.depth_left, self.order());
        let mut input = self.input.lend::<MSB>(&mut spill);
        let (before, is_partial) = (input.remaining_bits(), input.partial);
        let outcome = read(LentSource(AnySource::Fast { input: &mut input, cause: self.cause, depth_left, order }));
        if outcome.is_err() && is_partial && *self.cause == Cause::Starved {
            return Err(self.stop(I::WHEN_SHORT));
        }
        let bits = outcome.map(|()| before - input.remaining_bits())?;
        let skipped = self.input.skip::<MSB>(bits);
        self.or_short(skipped)
    }

    #[cfg(feature = "alloc")]
    fn take_rest(&mut self) -> Option<alloc::vec::Vec<u8>> {
        let bytes = self.input.slice().filter(|slice| slice.skew == 0 && !slice.partial)?.bytes.to_vec();
        self.input.advance(bytes.len());
        Some(bytes)
    }

    fn take_bytes(&mut self, bytes: &mut [u8]) -> Outcome<()> {
        self.input.wait_for(bytes.len() as u64 * 8);
        if let Some(ahead) = self.input.slice() {
            if ahead.rest().len() < bytes.len() {
                return Err(self.stop(Cause::Starved));
            }
            match ahead.skew {
                0 => bytes.copy_from_slice(&ahead.bytes[..bytes.len()]),
                skew => shifting::copy_from::<MSB>(ahead.bytes, skew, bytes),
            }
            self.input.advance(bytes.len());
            return Ok(());
        }
        for byte in bytes {
            *byte = self.take_narrow(8)? as u8;
        }
        Ok(())
    }

    #[cfg(feature = "alloc")]
    fn read_vec<T, C: Codec<T>>(&mut self, count: usize, codec: &C) -> Outcome<Option<alloc::vec::Vec<T>>> {
        self.read_run(count, codec, C::integers())
    }

    fn fill<T, C: Codec<T>>(&mut self, items: &mut [T], codec: &C) -> Outcome<()> {
        if const { C::MAY_BE_SMALL && !I::IS_WORD } {
            self.fill_run(items, codec, C::integers())
        } else {
            codec::fill_one_by_one(self, items, codec)
        }
    }
}
