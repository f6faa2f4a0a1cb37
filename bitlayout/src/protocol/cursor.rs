//! The trait that all cursors implement, for reading and for writing.

use core::fmt;
use core::ops::Range;

use bitlayout_derive::inlined;

use super::abort::{Abort, AbortCause, CursorResult};
use crate::bits::Order;
use crate::error::ErrorKind;
use crate::schema::PathSegment;

/// A position in an input or an output, which knows the bit order and how to report a failure.
#[inlined]
pub trait Cursor: Sized {
    /// Whether failures carry no details. A codec may then check many elements at once.
    const FAST: bool;
    /// Whether the cursor only counts bits. It leaves all checks to the cursor that then writes the value.
    const MEASURING: bool = false;
    /// Whether this is a fast cursor over the bits of one integer.
    const IS_WORD: bool = false;

    /// The bit order of the layout that is being read or written.
    fn order(&self) -> Order;

    /// The cursor's position in bits. Its origin is arbitrary, so use it only in a difference, or as an argument to
    /// another method of the same cursor.
    fn offset(&self) -> u64;

    /// Reports an error in the field that starts at the offset `at`.
    fn fail(&mut self, at: u64, kind: ErrorKind, reason: fmt::Arguments<'_>) -> Abort;

    /// Aborts a fast cursor for a `cause` other than the default, `AbortCause::Invalid`.
    fn abort(&mut self, _cause: AbortCause) -> Abort {
        Abort
    }

    /// Begins a field or an element, so that a dump can show it.
    fn enter(&mut self, _segment: PathSegment) {}

    /// Ends a field or an element. If `result` is an error, adds `segment` to the error's path.
    fn leave<T>(&mut self, _segment: PathSegment, result: CursorResult<T>) -> CursorResult<T> {
        result
    }

    /// Adds `segment` to the path of an error that arose outside `enter` and `leave`, such as in the field's padding.
    fn prepend_path(&mut self, _segment: PathSegment) {}

    /// Gives a dump the value of the bits that were just read.
    fn trace_value(&mut self, _value: fmt::Arguments<'_>) {}

    /// Tells a dump that the current field has only `bits` of the bits at `offsets`, as a field with a `span` does.
    fn trace_bit_range(&mut self, _offsets: Range<u64>, _bits: u32) {}

    /// Reports an error at the current offset.
    fn fail_here(&mut self, kind: ErrorKind, reason: fmt::Arguments<'_>) -> Abort {
        self.fail(self.offset(), kind, reason)
    }
}
