//! The codecs that generated code calls, with one attribute or one kind of field type in each file.
//!
//! An attribute that affects one field is a [`Codec`](crate::protocol::Codec) value, and the derive nests those as the
//! field's type nests: `#[layout(prefix = u8, bits = 4, range = 0..=9)] Vec<u8>` is a prefixed list of ranged 4-bit
//! integers. Attributes that involve several fields, such as `computed`, `checksum` and tags, are functions that
//! generated code calls between fields. [`FieldList`] has most of those.
//!
//! An argument that comes from a run-time expression is an `Option`, which is `None` if its arithmetic failed. Every
//! `pub use` below is visible to generated code as `__rt::Name`.

mod accessors;
mod array;
mod borrowed;
mod built_in;
mod by_ref;
mod checksum;
mod computed;
mod field_list;
mod form;
mod given_tag;
mod head;
#[cfg(feature = "alloc")]
mod heap;
mod length;
mod list;
mod nested;
mod number;
mod optional;
mod overrides;
mod packed;
mod padding;
mod plane_rows;
mod planes;
mod range;
mod read_back;
pub(crate) mod reentry;
mod region;
mod scale;
mod size_of;
mod span;
mod tag;
mod validate;
mod varint;
mod via;

pub use accessors::{get_field, set_field};
pub use array::{Array, PlainBytes};
pub use borrowed::{BorrowedBytes, BorrowedText};
pub(crate) use by_ref::ByRef;
pub use checksum::{Checksum, checksum_of};
pub use computed::{ComputedValue, computed, computed_when, fitted, seen, with_size};
pub use field_list::{FieldList, offset, other_order, packed_field};
pub use given_tag::{AsTag, GivenTag, Tagged, from_tag, listed_tag, tag_of, with_tag};
pub use head::{Head, InHead};
#[cfg(feature = "alloc")]
pub use heap::{Boxed, Utf8};
pub use length::Length;
#[cfg(feature = "alloc")]
pub use list::RestOfBytes;
pub(crate) use list::min_element_bits;
pub use list::{
    Counted, Filled, InPlaceElements, ListCodec, PlainList, Prefixed, Rest, StatefulList, Terminated, Until,
};
pub use nested::CodecFor;
pub(crate) use number::truncate;
pub use number::{Int, Natural, VaryingInt, Zigzag};
pub use optional::{Sentinel, When};
pub use overrides::{InChosenOrder, Reordered, WithEndian};
pub use packed::{
    BitField, CheckedGetter, ConstInteger, ConstWord, DebugField, GetterOutput, NoConstCodec, NoConstCodecFor,
    NotDebug, exists, field_code, field_value, finish_packed, is_word, no_value, none_code, put, steps,
};
pub use padding::{Gap, read_magic, skip_padding, write_padding};
pub use planes::InPlanes;
pub use range::{Numbers, Ranged, values};
pub use read_back::{ReadBack, read_back, sees_computed, validate_read_back, validate_read_back_borrowed};
pub(crate) use reentry::{Callee, UserCall};
pub use region::{BytePrefixed, Content, FixedRegion, Region};
pub use scale::Float;
pub use size_of::{AsMeasured, SizeSum};
pub use span::{InSpan, SpanWord};
pub use tag::{Tag, start_of_tag, write_tag};
pub use validate::{validate, validate_to_write};
pub use varint::Varint;
pub use via::{ConversionError, NotDisplay, converted, via};
