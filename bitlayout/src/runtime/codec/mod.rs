//! One small codec for each attribute. The derive nests them as the field's type nests:
//! `#[layout(prefix = u8, bits = 4, range = 0..=9)] Vec<u8>` is a list of ranged integers.
//!
//! A value that comes from a run-time expression is an `Option`, `None` if its arithmetic failed.

mod array;
mod contract;
mod form;
#[cfg(feature = "alloc")]
mod heap;
#[cfg(feature = "alloc")]
mod list;
mod nested;
mod number;
mod optional;
mod overrides;
mod planes;
mod range;
mod terminator;

pub use crate::custom::With;
pub use array::{Array, Octets};
pub(crate) use array::{fill_one_by_one, put_one_by_one, read_element};
pub use contract::Codec;
pub(crate) use contract::evaluated;
pub use form::Form;
#[cfg(feature = "alloc")]
pub use heap::{Boxed, Utf8};
#[cfg(feature = "alloc")]
pub use list::{Counted, Prefix, Prefixed, Rest, Terminated};
pub(crate) use nested::Body;
pub use nested::{CodecFor, Nested, NoLayout};
pub use number::{Int, Narrow, Varint, VaryingInt, Zigzag};
pub(crate) use number::{narrow, truncate};
pub use optional::{Sentinel, When};
pub use overrides::{Reordered, WithEndian};
pub use planes::InPlanes;
pub use range::{Numbers, Ranged, values};
pub(crate) use terminator::{MAX_TERMINATOR_BYTES, Matcher};
