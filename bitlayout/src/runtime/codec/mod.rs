//! One small codec for each attribute. The derive nests them as the field's type nests:
//! `#[layout(prefix = u8, bits = 4, range = 0..=9)] Vec<u8>` is a list of ranged integers.
//!
//! A value that comes from a run-time expression is an `Option`, `None` if its arithmetic failed.

mod array;
mod contract;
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

pub use contract::Codec;
pub(crate) use contract::evaluated;
