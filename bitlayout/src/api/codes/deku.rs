//! Lets a type that derives `DekuRead` and `DekuWrite` be a field of a layout.
//!
//! The deku type reads and writes whole bytes, which are the same in either bit order. A type that is not whole bytes
//! is padded, unless the field states its `bits`; the odd bits are then the high bits of the type's last byte. The type
//! cannot seek backwards.
//!
//! ```
//! use bitlayout::BitLayout;
//! use deku::prelude::*;
//!
//! #[derive(DekuRead, DekuWrite, Debug, PartialEq)]
//! #[deku(endian = "big")]
//! struct Point(u16, u16);
//!
//! #[derive(BitLayout)]
//! #[layout(order = lsb)]
//! struct Path(#[layout(prefix = u8, with = bitlayout::codes::deku)] Vec<Point>);
//!
//! assert_eq!(Path::decode(&[1, 0, 2, 0, 3])?.0, [Point(2, 3)]);
//! # Ok::<(), bitlayout::Error>(())
//! ```

use ::deku::{DekuReader, DekuWriter};

use crate::api::custom::{Fault, Input, Output};

/// Reads a deku type.
pub fn decode<T: for<'a> DekuReader<'a>>(input: &mut Input<'_>) -> Result<T, Fault> {
    super::deku_with::decode(input, ())
}

/// Writes a deku type.
pub fn encode<T: DekuWriter>(value: &T, output: &mut Output<'_>) -> Result<(), Fault> {
    super::deku_with::encode(value, output, ())
}
