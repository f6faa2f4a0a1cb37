//! All that generated code calls, which it knows as `__rt`.

#[cfg(feature = "std")]
pub use super::careful::careful_runs;
pub use super::careful::own_order;
pub use super::checksum::{Checksum, checksum_of};
pub use super::codec::*;
pub use super::constant::*;
pub use super::element::Element;
pub use super::entry;
pub use super::expression::*;
pub use super::extent::{Basis, BySize, Deepest, Depth, Extent, Inside, Measure};
pub use super::given_tag::*;
pub use super::head::{Head, InHead};
pub use super::in_place::{get_field, set_field};
pub use super::integer::Integer;
pub use super::kernel::force_portable;
pub use super::measure::{AsMeasured, Measured, Tally};
pub use super::packed_word::*;
pub use super::padding::*;
pub use super::read_back::{Again, read_back, sees_computed, validate_read_back, validate_read_back_borrowed};
pub use super::schema_constructors::*;
pub use super::scratch::Scratch;
pub use super::span::{InSpan, Piece, Spanned, head_bits, place_spans};
pub use super::steps::*;
pub use super::stowed::{Stow, Stowed, Width};
pub use super::tag::*;
pub use super::tag_runs::*;
pub use super::wire::{Borrows, Lends, NO_INPUT, Wire};
pub use super::worked::*;
pub use super::{Cursor, Outcome, Sink, Source};
pub use crate::list::walk::{Listable, Steps, Walk};
pub use crate::schema::{Endian, Order, Schema, Size};
pub use crate::{
    __bitlayout_if_alloc as if_alloc, __bitlayout_if_deku as if_deku, __bitlayout_if_std as if_std,
    __bitlayout_methods as methods,
};
#[cfg(feature = "alloc")]
pub use alloc::vec::Vec;
pub use core::clone::Clone;
pub use core::convert::{From, TryFrom};
pub use core::default::Default;
pub use core::fmt;
pub use core::marker::Copy;
pub use core::mem::needs_drop;
pub use core::option::Option::{self, None, Some};
pub use core::primitive::{bool, f64, i8, i16, i32, i64, i128, isize, u8, u16, u32, u64, u128, usize};
pub use core::result::Result::{self, Err, Ok};
pub use core::{compile_error, panic, unreachable};
#[cfg(feature = "std")]
pub use std::io::Write;

pub mod check {
    pub use crate::runtime::check::*;
}

#[cfg(feature = "deku")]
pub mod deku {
    pub use crate::deku_backend::nesting::*;
    pub use ::deku::ctx::{Endian, Order};
    pub use ::deku::no_std_io::{Read, Seek, Write};
    pub use ::deku::{DekuError, DekuReader, DekuWriter, reader::Reader, writer::Writer};
}
