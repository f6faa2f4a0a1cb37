//! All that generated code calls, under the name `__rt`. Nothing here is public API.
//!
//! This module re-exports from the layers, and from `core`, so that a user's own `Option` or `u8` cannot shadow what
//! generated code means.

mod features;
mod methods;
mod missing;

pub use crate::api::custom::with::With;
pub use crate::api::list::captures::{Capture, CapturedWidth, Captures};
pub use crate::api::list::reader::{ElementFunctions, ElementReader, Listable};
pub use crate::bits::{BitRange, Endian, Integer, Order};
pub use crate::codec::*;
#[cfg(feature = "std")]
pub use crate::cursor::diagnostic_runs;
pub use crate::driver::entry;
pub use crate::expr::{
    Exact, Failure, IntegerType, Number, Numeric, Operand, RegionLength, RegionSize, Unchecked, attempt,
    generic_integer, of_type, succeed,
};
pub use crate::protocol::{
    Body, BorrowFrom, Borrows, BySize, ConstCodec, Cursor, CursorResult, Deepest, Depth, ExtentAt, InlinedBody,
    NO_INPUT, NestedExtent, Sink, Source, Wire,
};
pub use crate::schema::build::{BROKEN, FieldDetails, bytes, field, own_order, place, schema, span, variant};
pub use crate::schema::element::Element;
pub use crate::schema::extent::{Basis, Extent};
pub use crate::schema::spans::{head_bits, place_spans};
pub use crate::schema::tag_runs::{TagRun, has_tag};
pub use crate::schema::{Schema, Size};
pub use crate::simd::force_portable;
pub use crate::{
    __bitlayout_if_alloc as if_alloc, __bitlayout_if_deku as if_deku, __bitlayout_if_std as if_std,
    __bitlayout_methods as methods,
};
pub use core::{compile_error, fmt, panic, unreachable};
pub use missing::NoLayout;

#[cfg(feature = "alloc")]
pub use alloc::vec::Vec;
pub use core::clone::Clone;
pub use core::convert::{From, TryFrom};
pub use core::default::Default;
pub use core::marker::Copy;
pub use core::mem::needs_drop;
pub use core::option::Option::{self, None, Some};
pub use core::primitive::{bool, f64, i8, i16, i32, i64, i128, isize, u8, u16, u32, u64, u128, usize};
pub use core::result::Result::{self, Err, Ok};
#[cfg(feature = "std")]
pub use std::io::Write;

/// The compile-time checks of a layout.
pub mod check {
    pub use crate::check::*;
}

/// What the generated `DekuReader` and `DekuWriter` impls call.
#[cfg(feature = "deku")]
pub mod deku {
    pub use crate::api::deku_backend::nesting::*;
    pub use ::deku::ctx::{Endian, Order};
    pub use ::deku::no_std_io::{Read, Seek, Write};
    pub use ::deku::{DekuError, DekuReader, DekuWriter, reader::Reader, writer::Writer};
}
