//! A type that derives `DekuRead` and `DekuWrite`, as a field of one of ours.
//!
//! It takes whole bytes, which it is given as they are in either order. One that is not whole bytes is padded, unless
//! the field states its `bits`; the last of those are then the top of its last byte. It cannot seek backwards.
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
