//! One small codec for each attribute. The derive nests them as the field's type nests:
//! `#[layout(prefix = u8, bits = 4, range = 0..=9)] Vec<u8>` is a list of ranged integers.
//!
//! A value that comes from a run-time expression is an `Option`, `None` if its arithmetic failed.

mod array;
#[cfg(feature = "alloc")]
mod heap;
#[cfg(feature = "alloc")]
mod list;
mod nested;
mod number;
mod optional;
mod range;
mod terminator;

pub use crate::custom::With;
pub use array::{Array, InPlanes, Octets};
pub(crate) use array::{fill_one_by_one, put_one_by_one, read_element};
#[cfg(feature = "alloc")]
pub use heap::{Boxed, Utf8};
#[cfg(feature = "alloc")]
pub use list::{Counted, Prefix, Prefixed, Rest, Terminated};
pub(crate) use nested::Body;
pub use nested::{CodecFor, Nested, NoLayout, Reordered, WithEndian};
pub(crate) use number::narrow;
pub use number::{Int, Narrow, Varint, VaryingInt, Zigzag, integer};
pub use optional::{Sentinel, When};
pub use range::{Ranged, numbers, values};
pub(crate) use terminator::{MAX_TERMINATOR_BYTES, Matcher};

use bitlayout_derive::inlined;

use super::{Cursor, Outcome, Sink, Source};
use crate::ErrorKind;
use crate::schema::Size;

#[diagnostic::on_unimplemented(message = "the attributes of this field do not suit its type, `{T}`")]
#[inlined]
pub trait Codec<T> {
    /// The size of what this codec reads, with run-time widths filled in.
    fn size(&self) -> Size;

    /// Some value to start an array with, if there is one.
    fn filler(&self) -> Option<T> {
        None
    }

    /// The same slice, if it is of `u8` and this codec stores each as the number that it is.
    fn plain<'a>(&self, _items: &'a [T]) -> Option<&'a [u8]> {
        None
    }

    fn plain_mut<'a>(&self, _items: &'a mut [T]) -> Option<&'a mut [u8]> {
        None
    }

    fn read<S: Source>(&self, source: &mut S) -> Outcome<T>;

    fn write<S: Sink>(&self, value: &T, sink: &mut S) -> Outcome<()>;
}

/// The value of the expression in `attribute`.
#[inlined]
pub(crate) fn evaluated<T>(value: Option<T>, attribute: &str, cursor: &mut impl Cursor) -> Outcome<T> {
    match value {
        Some(value) => Ok(value),
        None => {
            let reason = format_args!("`{attribute}` overflows, divides by zero or indexes too far");
            Err(cursor.fail_here(ErrorKind::Overflow, reason))
        }
    }
}
