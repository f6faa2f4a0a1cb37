//! The trait that every codec implements.

use bitlayout_derive::inlined;

use super::abort::CursorResult;
use super::cursor::Cursor;
use super::layout::Layout;
use super::sink::Sink;
use super::source::Source;
use crate::bits::Integer;
use crate::error::ErrorKind;
use crate::schema::Size;
use crate::simd::{Integers, NotIntegers, PlainInteger};

#[diagnostic::on_unimplemented(message = "the attributes of this field do not suit its type, `{T}`")]
#[inlined]
pub trait Codec<T>: Sized {
    /// Whether its size may be a small one. If not, the ways to move such elements are not compiled.
    const MAY_BE_SMALL: bool = true;
    /// Whether [`plain`](Self::plain) is sure to be `Some`. Then no other way is compiled for a list.
    const IS_ALWAYS_PLAIN: bool = false;

    /// The size of what this codec reads, with run-time widths filled in.
    fn size(&self) -> Size;

    /// Some value to start an array with, if there is one.
    fn filler(&self) -> Option<T> {
        None
    }

    /// The width and the values of an integer that is stored as the number that it is.
    fn plain(&self) -> Option<PlainInteger> {
        None
    }

    /// What moves those.
    fn integers() -> impl Integers<T> {
        NotIntegers
    }

    fn read<S: Source>(&self, source: &mut S) -> CursorResult<T>;

    /// Reads what must end at the fence. The caller still checks that it does.
    fn read_to_limit<S: Source>(&self, source: &mut S) -> CursorResult<T> {
        self.read(source)
    }

    /// Reads into a `Box`. An array is built there, since it may be too large for the stack.
    #[cfg(feature = "alloc")]
    fn read_boxed<S: Source>(&self, source: &mut S) -> CursorResult<alloc::boxed::Box<T>> {
        super::read_then_box(self, source)
    }

    fn write<S: Sink>(&self, value: &T, sink: &mut S) -> CursorResult<()>;

    /// Writes elements that the sink has no way to move in bulk.
    fn write_each<S: Sink>(&self, items: &[T], sink: &mut S) -> CursorResult<()> {
        sink.put_others(items, self)
    }
}

/// Writes `value`, or for a counter adds its size if that is fixed.
#[inlined]
pub(crate) fn write_or_count<T, C: Codec<T>, S: Sink>(value: &T, sink: &mut S, codec: &C) -> CursorResult<()> {
    if S::MEASURING
        && let Some(bits) = codec.size().fixed_bits()
    {
        return sink.put_repeated(0, bits as u64);
    }
    codec.write(value, sink)
}

/// The value of the expression in `attribute`.
#[inlined]
pub(crate) fn evaluated<T>(value: Option<T>, attribute: &str, cursor: &mut impl Cursor) -> CursorResult<T> {
    evaluated_at(value, attribute, cursor.offset(), cursor)
}

/// The same for an expression about what starts at the offset `at`.
#[inlined]
pub(crate) fn evaluated_at<T>(value: Option<T>, attribute: &str, at: u64, cursor: &mut impl Cursor) -> CursorResult<T> {
    match value {
        Some(value) => Ok(value),
        None => {
            let reason = format_args!("`{attribute}` overflows, divides by zero or indexes too far");
            Err(cursor.fail(at, ErrorKind::Overflow, reason))
        }
    }
}

/// A way to store an integer of any type.
pub trait Form: Copy {
    /// The least that one takes.
    fn min_bits(self) -> usize;

    fn for_integer<T: Integer>(self) -> impl Codec<T> + Copy;

    /// What of it applies to any other layout, whose own codec is `codec`.
    #[inlined]
    fn for_layout<T: Layout>(self, codec: impl Codec<T> + Copy) -> impl Codec<T> + Copy {
        codec
    }
}
