//! What a codec may ask of the place that its bits come from or go to.

use core::fmt;
use core::ops::Range;

use bitlayout_derive::inlined;

use super::codec::{self, Codec, Items};
use super::lent::{LentSink, LentSource};
use super::measure::{self, Measured, Plan};
use super::wire::Spot;
use super::word::{Mapping, Word, mask};
use super::{Cause, Outcome, Segment, Stop};
use crate::ErrorKind;
use crate::runtime::Wire;
use crate::schema::Order;

/// What reading and writing have in common.
#[inlined]
pub trait Cursor: Sized {
    /// Whether failures carry no details, so that a test may cover many elements at once.
    const FAST: bool;
    /// Whether it only finds the size of a value, and leaves all checks to the cursor that writes it.
    const COUNTS: bool = false;
    /// Whether it is a fast cursor within one integer.
    const IS_WORD: bool = false;

    fn order(&self) -> Order;

    /// A count of bits that means something only to this cursor, and only as a difference or as
    /// an argument to its other methods.
    fn offset(&self) -> u64;

    /// Stops, blaming what starts at the offset `at`.
    fn fail(&mut self, at: u64, kind: ErrorKind, reason: fmt::Arguments<'_>) -> Stop;

    /// Stops a fast cursor. Unless this is called, the cause of a `Stop` is `Cause::Invalid`.
    fn stop(&mut self, _cause: Cause) -> Stop {
        Stop
    }

    fn enter(&mut self, _segment: Segment) {}

    fn leave<T>(&mut self, _segment: Segment, outcome: Outcome<T>) -> Outcome<T> {
        outcome
    }

    /// Puts `segment` in the path of a failure that came from outside it, such as from its magic.
    fn blame(&mut self, _segment: Segment) {}

    /// Tells a dump what the bits just read mean.
    fn observe(&mut self, _value: fmt::Arguments<'_>) {}

    /// Tells a dump that the field which is being read has only `bits` of those at `offsets`.
    fn observe_place(&mut self, _offsets: Range<u64>, _bits: u32) {}

    fn fail_here(&mut self, kind: ErrorKind, reason: fmt::Arguments<'_>) -> Stop {
        self.fail(self.offset(), kind, reason)
    }
}

/// Where a decoder takes its bits from.
pub trait Source: Cursor {
    /// Whether more input may come to hand as it reads.
    const WAITS: bool = false;

    /// A place from which the bits can be had again.
    type Mark: Copy;

    /// Takes an integer of up to 128 bits, whose width is a constant at the call.
    fn take(&mut self, bits: u32) -> Outcome<u128>;

    /// Like `take`, for up to 64 bits, in less code.
    #[inlined]
    fn take_narrow(&mut self, bits: u32) -> Outcome<u64> {
        self.take(bits).map(|value| value as u64)
    }

    /// Like `take`, tuned for a width or an alignment that changes from call to call.
    #[inlined]
    fn take_varying(&mut self, bits: u32) -> Outcome<u128> {
        self.take(bits)
    }

    /// The next 56 bits, without taking them, if they are within quick reach.
    #[inlined]
    fn glance(&mut self) -> Option<u64> {
        None
    }

    /// Announces `bits` to come, so that one bounds check can serve many fields.
    #[inlined]
    fn require(&mut self, _bits: usize) -> Outcome<()> {
        Ok(())
    }

    /// Like `require`, but a careful cursor too stops here, and not at the first field that is cut.
    fn insist(&mut self, bits: usize) -> Outcome<()>;

    /// Says, after a failure, that what starts at the offset `start` takes at least `bits`.
    #[inlined]
    fn lacked(&mut self, _start: u64, _bits: u64) {}

    /// Refuses `count` elements of at least `bits` each if the input cannot hold them. Returns
    /// whether the input is known to be there, so that room for them may be reserved.
    fn admit(&mut self, count: u64, bits: usize) -> Outcome<bool>;

    /// Accounts for an element of a `Vec` that took no bits, as input does not bound those.
    fn admit_empty(&mut self) -> Outcome<()>;

    /// Whether at least `bits` (8 at most) remain.
    fn has(&mut self, bits: u32) -> Outcome<bool>;

    /// Takes `terminator` if it comes next.
    fn take_terminator(&mut self, terminator: &[u8]) -> Outcome<bool>;

    /// A number of elements of `bits` that come before `terminator`, if a quick look ahead can tell.
    #[inlined]
    fn count_until(&self, _terminator: &[u8], _bits: usize) -> Option<usize> {
        None
    }

    /// The number of whole elements of `bits` that are at hand, if that is known.
    #[inlined]
    fn count_left(&mut self, _bits: usize) -> Option<u64> {
        None
    }

    /// Reads a layout that may have an order of its own.
    fn nested<T: Wire<L, X>, L: Copy, X: Copy>(&mut self, ctx: (L, X)) -> Outcome<T>;

    /// The same, for one that must end at the fence.
    #[inlined]
    fn nested_to_fence<T: Wire<L, X>, L: Copy, X: Copy>(&mut self, ctx: (L, X)) -> Outcome<T> {
        self.nested(ctx)
    }

    /// Checks that at the end of each variant. Were it checked only once they have merged, the optimiser could not
    /// join a caller's `match` to the decoder's.
    #[inlined]
    fn end_variant(&mut self) -> Outcome<()> {
        Ok(())
    }

    /// Reads in a function that the optimiser is free not to inline.
    #[inline]
    fn apart<T, C: Codec<T>>(&mut self, codec: C) -> Outcome<T> {
        codec.read(self)
    }

    /// Reads what `codec` describes as if it were a struct of that `order`.
    fn reordered<T, C: Codec<T>>(&mut self, order: Order, codec: &C) -> Outcome<T>;

    /// Reads from `word`, which was taken at the offset `at`.
    fn split<T, C: Codec<T>>(&mut self, word: Word, at: u64, mapping: Mapping, codec: &C) -> Outcome<T>;

    /// Reads up to a fence after `len` bytes, or with `None` where the input ends already. `codec` must reach it. Offsets
    /// from its two sides cannot be compared.
    fn fenced<T, C: Codec<T>>(&mut self, len: Option<u64>, codec: &C) -> Outcome<T>;

    /// Says that what lay inside a fence of known length has failed.
    #[inlined]
    fn failed_in_region(&mut self) {}

    fn is_fenced(&self) -> bool;

    /// Whether it has reached a fence of known length.
    fn is_at_fence(&self) -> bool;

    /// Reads to the fence with a codec that `make` gives the number of bits before the last run of `fill`.
    fn before_fill<T, C: Codec<T>>(&mut self, fill: u8, make: impl FnOnce(u64) -> C) -> Outcome<T>;

    /// Keeps the bits from here on, until [`forget`](Self::forget).
    fn record(&mut self) -> Self::Mark;

    #[inlined]
    fn forget(&mut self) {}

    /// Shows `read` the whole bytes between two offsets that lie after `mark`.
    fn recall<R>(&mut self, mark: Self::Mark, offsets: Range<u64>, read: impl FnOnce(&[u8]) -> R) -> Outcome<R>;

    /// Lets code that is not generic over the cursor read a layout.
    fn lend(&mut self, read: &mut dyn FnMut(LentSource<'_, '_>) -> Outcome<()>) -> Outcome<()>;

    /// Where it stands in an input that is a slice.
    fn spot(&mut self) -> Outcome<Spot>;

    /// Passes over `count` elements of `bits` each, which is not 0.
    fn pass(&mut self, count: u64, bits: usize) -> Outcome<()>;

    /// The bits up to the end of the region, or of an input that is a slice.
    fn bits_left(&self) -> u64;

    /// Whether a dump shows what is read, so that nothing should be passed over.
    #[inlined]
    fn is_watched(&self) -> bool {
        false
    }

    /// Takes all that is left, if it is whole bytes and at hand.
    #[cfg(feature = "alloc")]
    #[inlined]
    fn take_rest(&mut self) -> Option<alloc::vec::Vec<u8>> {
        None
    }

    /// Reads a byte over each of `bytes`.
    fn take_bytes(&mut self, bytes: &mut [u8]) -> Outcome<()> {
        self.fill(bytes, &codec::Int(8))
    }

    /// Reads `count` elements that were admitted, if it has a way that is quicker than one by one.
    #[cfg(feature = "alloc")]
    fn read_vec<T, C: Codec<T>>(&mut self, _count: usize, _codec: &C) -> Outcome<Option<alloc::vec::Vec<T>>> {
        Ok(None)
    }

    /// Reads one element over each of `items`.
    #[inlined]
    fn fill<T, C: Codec<T>>(&mut self, items: &mut [T], codec: &C) -> Outcome<()> {
        codec::fill_one_by_one(self, items, codec)
    }
}

/// Where an encoder puts its bits.
#[inlined]
pub trait Sink: Cursor {
    /// Puts `value`, which fits `bits` (128 at most).
    fn put(&mut self, value: u128, bits: u32) -> Outcome<()>;

    /// Like `put`, for up to 56 bits, in less code.
    fn put_narrow(&mut self, value: u64, bits: u32) -> Outcome<()> {
        self.put(value.into(), bits)
    }

    /// Like `put`, tuned for a width that changes from call to call.
    fn put_varying(&mut self, value: u128, bits: u32) -> Outcome<()> {
        self.put(value, bits)
    }

    /// Announces `bits` to come, so that one bounds check can serve many fields.
    fn require(&mut self, _bits: usize) -> Outcome<()> {
        Ok(())
    }

    /// Writes a layout that may have an order of its own.
    fn nested<T: Wire<L, X>, L: Copy, X: Copy>(&mut self, value: &T, ctx: (L, X)) -> Outcome<()>;

    /// Writes in a function that the optimiser is free not to inline.
    #[inline]
    fn apart<T, C: Codec<T>>(&mut self, value: &T, codec: C) -> Outcome<()> {
        codec.write(value, self)
    }

    /// Writes what `codec` describes as if it were a struct of that `order`.
    fn reordered<T, C: Codec<T>>(&mut self, order: Order, value: &T, codec: &C) -> Outcome<()>;

    /// The integer that `value` packs to. Nothing is written.
    fn join<T, C: Codec<T>>(&mut self, value: &T, codec: &C) -> Outcome<u128>;

    /// The same, for one that will lie at the offset `at`.
    fn join_at<T, C: Codec<T>>(&mut self, _at: u64, _mapping: Mapping, value: &T, codec: &C) -> Outcome<u128> {
        self.join(value, codec)
    }

    /// Whether the bits are only looked at, and the value is written again for real.
    fn is_trial(&self) -> bool;

    /// Whether what is written from here on can be recalled at no cost.
    #[inlined]
    fn recalls_freely(&mut self) -> bool {
        false
    }

    /// Whether `items`, followed by `terminator`, would start with `terminator`.
    fn starts_with<T, C: Codec<T>>(&mut self, items: impl Items<T>, terminator: &[u8], codec: &C) -> Outcome<bool>;

    /// The bits that would pad the last byte of the output, or of the region, if it ended here.
    fn padding(&self) -> u64 {
        self.offset().wrapping_neg() % 8
    }

    /// Refuses to go on if a decoder would have no `Spot` here.
    fn check_spot(&mut self) -> Outcome<()>;

    /// Writes the content of a region.
    fn in_region<T, C: Codec<T>>(&mut self, value: &T, codec: &C) -> Outcome<()>;

    /// The size of a value that is yet to be written.
    fn measure<T, C: Codec<T>>(&mut self, value: &T, codec: &C) -> Measured {
        measure::afresh(self, value, codec)
    }

    /// The sizes that were noted when what is being written was measured.
    fn plan(&self) -> Option<&Plan>;

    /// Writes by another plan, or by none.
    fn planned<T, C: Codec<T>>(&mut self, plan: Option<&Plan>, value: &T, codec: &C) -> Outcome<()>;

    /// Keeps the bits from here on within reach, until [`release`](Self::release).
    fn hold(&mut self) {}

    fn release(&mut self) -> Outcome<()> {
        Ok(())
    }

    /// Shows `read` the whole bytes between two offsets that are held, unless the run has no use for them.
    fn recall<R>(&mut self, offsets: Range<u64>, read: impl FnOnce(&[u8]) -> R) -> Outcome<Option<R>>;

    /// Puts zeros that will be patched.
    fn reserve(&mut self, bits: u32) -> Outcome<()> {
        self.put(0, bits)
    }

    /// Puts `word` over the bits that were reserved at the offset `at`.
    fn patch(&mut self, at: u64, word: Word) -> Outcome<()>;

    /// Lets code that is not generic over the cursor write a layout, by the plan or without it.
    fn lend(&mut self, is_planned: bool, write: &mut dyn FnMut(LentSink<'_, '_>) -> Outcome<()>) -> Outcome<()>;

    fn put_all<T, C: Codec<T>>(&mut self, items: &[T], codec: &C) -> Outcome<()> {
        codec::put_one_by_one(self, items, codec)
    }

    /// The same, for a length that is no constant.
    fn put_list<T, C: Codec<T>>(&mut self, items: &[T], codec: &C) -> Outcome<()> {
        self.put_all(items, codec)
    }

    /// Puts elements whose codec [`IS_NUMBER`](Codec::IS_NUMBER).
    fn put_numbers<T, C: Codec<T>>(&mut self, items: &[T], codec: &C) -> Outcome<()> {
        codec::put_one_by_one(self, items, codec)
    }

    /// Puts elements of any other kind, one by one.
    fn put_others<T, C: Codec<T>>(&mut self, items: &[T], codec: &C) -> Outcome<()> {
        codec::put_one_by_one(self, items, codec)
    }

    /// Puts `bits` of a run of `byte`, which ends inside one only if all its bits are the same.
    fn put_repeated(&mut self, byte: u8, bits: u64) -> Outcome<()> {
        let word = u64::from_ne_bytes([byte; 8]);
        for _ in 0..bits / 64 {
            self.put(word.into(), 64)?;
        }
        self.put(u128::from(word) & mask(bits as u32 % 64), bits as u32 % 64)
    }

    /// The same for a number that is no constant.
    fn put_repeated_varying(&mut self, byte: u8, bits: u64) -> Outcome<()> {
        self.put_repeated(byte, bits)
    }

    /// Like `put_bytes`, for a length that is a constant.
    fn put_few_bytes(&mut self, bytes: &[u8]) -> Outcome<()> {
        self.put_bytes(bytes)
    }

    fn put_bytes(&mut self, bytes: &[u8]) -> Outcome<()> {
        bytes.iter().try_for_each(|&byte| self.put_narrow(byte.into(), 8))
    }
}
