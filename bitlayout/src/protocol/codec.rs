//! The traits that codecs implement, and helpers for their implementations.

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

/// A value that reads and writes a `T` through any cursor.
///
/// Its fields are the arguments of an attribute and, if it wraps another codec, that codec. Only `size`, `read` and
/// `write` are required. The other items describe the codec to the fast paths for arrays and lists, so a wrapper
/// forwards one only if it stays true of the wrapper.
#[diagnostic::on_unimplemented(message = "the attributes of this field do not suit its type, `{T}`")]
#[inlined]
pub trait Codec<T>: Sized {
    /// Whether the size may be fixed and at most a word. If not, the bulk paths are not compiled for this codec.
    const MAY_BE_SMALL: bool = true;
    /// Whether [`plain`](Self::plain) always returns `Some`. A list then compiles only the path for plain integers.
    const IS_ALWAYS_PLAIN: bool = false;

    /// The size of what this codec reads, with run-time widths filled in.
    fn size(&self) -> Size;

    /// Any value of `T`, to initialise an array before it is read in place. `None` if there is no cheap one.
    fn initial_value(&self) -> Option<T> {
        None
    }

    /// The width and the allowed values, if `T` is an integer that is stored unchanged. SIMD kernels can then move it.
    fn plain(&self) -> Option<PlainInteger> {
        None
    }

    /// The kernels for `T`, if it is an integer type.
    fn integers() -> impl Integers<T> {
        NotIntegers
    }

    /// Reads one value.
    fn read<S: Source>(&self, source: &mut S) -> CursorResult<T>;

    /// Reads a value that must end at the limit of a region. The caller still checks that it does.
    fn read_to_limit<S: Source>(&self, source: &mut S) -> CursorResult<T> {
        self.read(source)
    }

    /// Reads into a `Box`. An array overrides this to build itself on the heap, since it may be too large for the
    /// stack.
    #[cfg(feature = "alloc")]
    fn read_boxed<S: Source>(&self, source: &mut S) -> CursorResult<alloc::boxed::Box<T>> {
        super::read_then_box(self, source)
    }

    /// Writes one value.
    fn write<S: Sink>(&self, value: &T, sink: &mut S) -> CursorResult<()>;

    /// Writes elements for which the sink has no bulk path.
    fn write_each<S: Sink>(&self, items: &[T], sink: &mut S) -> CursorResult<()> {
        sink.put_each(items, self)
    }
}

/// Writes `value`. A measuring sink only adds the size, if that is fixed.
#[inlined]
pub(crate) fn write_or_count<T, C: Codec<T>, S: Sink>(value: &T, sink: &mut S, codec: &C) -> CursorResult<()> {
    if S::MEASURING
        && let Some(bits) = codec.size().fixed_bits()
    {
        return sink.put_repeated(0, bits as u64);
    }
    codec.write(value, sink)
}

/// Unwraps the result of the expression in `attribute`, or fails at the current offset if its arithmetic did.
#[inlined]
pub(crate) fn evaluated<T>(value: Option<T>, attribute: &str, cursor: &mut impl Cursor) -> CursorResult<T> {
    evaluated_at(value, attribute, cursor.offset(), cursor)
}

/// Like [`evaluated`], for a field that starts at the offset `at`.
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

/// How an integer is stored, whatever its type: the field's `bits`, `varint`, `zigzag`, `range` and `endian`.
///
/// The derive cannot see through a type alias, so it hands the form to the field's type, which picks the codec.
pub trait Form: Copy {
    /// The fewest bits that an integer in this form takes.
    fn min_bits(self) -> usize;

    /// The codec of a `T` in this form.
    fn for_integer<T: Integer>(self) -> impl Codec<T> + Copy;

    /// Applies the form to a layout that is not an integer, whose own codec is `codec`. Only `endian` has an effect.
    #[inlined]
    fn for_layout<T: Layout>(self, codec: impl Codec<T> + Copy) -> impl Codec<T> + Copy {
        codec
    }
}
