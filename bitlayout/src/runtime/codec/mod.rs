//! One small codec for each attribute. The derive nests them as the field's type nests:
//! `#[layout(prefix = u8, bits = 4, range = 0..=9)] Vec<u8>` is a list of ranged integers.
//!
//! A value that comes from a run-time expression is an `Option`, `None` if its arithmetic failed.

mod array;
mod borrowed;
mod contract;
mod form;
#[cfg(feature = "alloc")]
mod heap;
mod length;
mod list;
mod missing;
mod nested;
mod number;
mod optional;
mod overrides;
mod plane_rows;
mod planes;
mod range;
mod region;
mod scale;
mod terminator;
mod varint;
mod via;

pub use crate::custom::with::With;
pub use array::{Array, Octets};
pub(crate) use array::{fill_one_by_one, put_one_by_one, read_element};
#[cfg(not(feature = "alloc"))]
pub(crate) use borrowed::inside_a_byte;
pub use borrowed::{BorrowedBytes, BorrowedText};
pub use contract::Codec;
pub(crate) use contract::{evaluated, evaluated_at, write_or_count};
pub use form::Form;
#[cfg(feature = "alloc")]
pub use heap::{Boxed, Utf8};
pub use length::Length;
pub(crate) use length::as_count;
#[cfg(feature = "alloc")]
pub use list::RestOfBytes;
pub use list::{Carrying, Counted, Filled, Listed, Prefixed, Rest, Terminated, Until};
pub(crate) use list::{Items, bits_before, least_bits};
pub use missing::NoLayout;
pub use nested::{Body, CodecFor, InlinedBody, Nested};
pub use number::{Int, Narrow, Natural, VaryingInt, Zigzag};
pub(crate) use number::{narrow, sign_extend, truncate};
pub use optional::{Sentinel, When};
pub use overrides::{InChosenOrder, Reordered, WithEndian};
pub use planes::InPlanes;
pub use range::{Numbers, Ranged, values};
pub(crate) use region::{ByRef, check_whole_bytes};
pub use region::{BytePrefixed, Content, FixedRegion, Region};
pub use scale::Float;
pub(crate) use scale::rounded;
pub(crate) use terminator::{MAX_TERMINATOR_BYTES, Matcher};
pub use varint::Varint;
pub use via::{Mute, Refusal, converted, via};
