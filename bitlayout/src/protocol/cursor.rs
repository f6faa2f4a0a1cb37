//! What a codec may ask of the place that its bits come from or go to.

use core::fmt;
use core::ops::Range;

use bitlayout_derive::inlined;

use super::abort::{Abort, AbortCause, CursorResult};
use crate::bits::Order;
use crate::error::ErrorKind;
use crate::schema::PathSegment;

/// What reading and writing have in common.
#[inlined]
pub trait Cursor: Sized {
    /// Whether failures carry no details, so that a test may cover many elements at once.
    const FAST: bool;
    /// Whether it only finds the size of a value, and leaves all checks to the cursor that writes it.
    const MEASURING: bool = false;
    /// Whether it is a fast cursor within one integer.
    const IS_WORD: bool = false;

    fn order(&self) -> Order;

    /// A count of bits that means something only to this cursor, and only as a difference or as
    /// an argument to its other methods.
    fn offset(&self) -> u64;

    /// Stops, blaming what starts at the offset `at`.
    fn fail(&mut self, at: u64, kind: ErrorKind, reason: fmt::Arguments<'_>) -> Abort;

    /// Stops a fast cursor. Unless this is called, the cause of a `Abort` is `AbortCause::Invalid`.
    fn abort(&mut self, _cause: AbortCause) -> Abort {
        Abort
    }

    fn enter(&mut self, _segment: PathSegment) {}

    fn leave<T>(&mut self, _segment: PathSegment, result: CursorResult<T>) -> CursorResult<T> {
        result
    }

    /// Puts `segment` in the path of a failure that came from outside it, such as from its magic.
    fn blame(&mut self, _segment: PathSegment) {}

    /// Tells a dump what the bits just read mean.
    fn observe(&mut self, _value: fmt::Arguments<'_>) {}

    /// Tells a dump that the field which is being read has only `bits` of those at `offsets`.
    fn observe_place(&mut self, _offsets: Range<u64>, _bits: u32) {}

    fn fail_here(&mut self, kind: ErrorKind, reason: fmt::Arguments<'_>) -> Abort {
        self.fail(self.offset(), kind, reason)
    }
}
