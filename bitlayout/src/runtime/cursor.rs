//! What a codec may ask of the place that its bits come from or go to.

use core::fmt;

use bitlayout_derive::inlined;

use super::codec::{self, Codec};
use super::word::{Mapping, Word};
use super::{Cause, Outcome, Segment, Stop};
use crate::schema::Order;
use crate::{BitLayoutWith, ErrorKind};

/// What reading and writing have in common.
#[inlined]
pub trait Cursor: Sized {
    /// Whether failures carry no details, so that a test may cover many elements at once.
    const FAST: bool;

    fn order(&self) -> Order;

    /// A count of bits that means something only to this cursor, and only as a difference or as
    /// an argument to its other methods.
    fn offset(&self) -> u64;

    /// Stops, blaming what starts at the offset `at`.
    fn fail(&mut self, at: u64, kind: ErrorKind, reason: fmt::Arguments<'_>) -> Stop;

    /// Stops a fast cursor. Unless this is called, the cause of a [`Stop`] is [`Cause::Invalid`].
    fn stop(&mut self, _cause: Cause) -> Stop {
        Stop
    }

    fn enter(&mut self, _segment: Segment) {}

    fn leave<T>(&mut self, _segment: Segment, outcome: Outcome<T>) -> Outcome<T> {
        outcome
    }

    /// Tells a dump what the bits just read mean.
    fn observe(&mut self, _value: fmt::Arguments<'_>) {}

    fn fail_here(&mut self, kind: ErrorKind, reason: fmt::Arguments<'_>) -> Stop {
        self.fail(self.offset(), kind, reason)
    }
}

/// Where a decoder takes its bits from.
pub trait Source: Cursor {
    /// Whether more input may come to hand as it reads.
    const WAITS: bool = false;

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
    fn nested<T: BitLayoutWith<X>, X: Copy>(&mut self, ctx: X) -> Outcome<T>;

    /// Reads what `codec` describes as if it were a struct of that `order`.
    fn reordered<T, C: Codec<T>>(&mut self, order: Order, codec: &C) -> Outcome<T>;

    /// Reads from `word`, which was taken at the offset `at`.
    fn split<T, C: Codec<T>>(&mut self, word: Word, at: u64, mapping: Mapping, codec: &C) -> Outcome<T>;

    /// Reads a byte over each of `bytes`.
    fn take_bytes(&mut self, bytes: &mut [u8]) -> Outcome<()> {
        self.fill(bytes, &codec::Int(8))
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

    /// Announces `bits` to come, so that one bounds check can serve many fields.
    fn require(&mut self, _bits: usize) -> Outcome<()> {
        Ok(())
    }

    /// Writes a layout that may have an order of its own.
    fn nested<T: BitLayoutWith<X>, X: Copy>(&mut self, value: &T, ctx: X) -> Outcome<()>;

    /// Writes what `codec` describes as if it were a struct of that `order`.
    fn reordered<T, C: Codec<T>>(&mut self, order: Order, value: &T, codec: &C) -> Outcome<()>;

    /// The integer that `value` packs to. Nothing is written.
    fn join<T, C: Codec<T>>(&mut self, value: &T, codec: &C) -> Outcome<u128>;

    /// Whether the bits are only compared with a terminator.
    fn is_trial(&self) -> bool;

    /// Whether `items`, followed by `terminator`, would start with `terminator`.
    fn starts_with<T, C: Codec<T>>(&mut self, items: &[T], terminator: &[u8], codec: &C) -> Outcome<bool>;

    fn put_all<T, C: Codec<T>>(&mut self, items: &[T], codec: &C) -> Outcome<()> {
        codec::put_one_by_one(self, items, codec)
    }

    fn put_bytes(&mut self, bytes: &[u8]) -> Outcome<()> {
        bytes.iter().try_for_each(|&byte| self.put_narrow(byte.into(), 8))
    }
}
