//! The deku backend: the same declarations, with every field moved by deku's `Reader` and `Writer`.
//!
//! `#[layout(backend = deku)]` makes a type use this backend for `decode`, `encode` and streams, and implements
//! `DekuReader` and `DekuWriter`, so that the type can be a field of a deku type. The functions here run any derived
//! type through deku, whichever backend the type declares. Bytes and errors are the same as the native backend's.
//!
//! ```
//! use bitlayout::BitLayout;
//!
//! #[derive(BitLayout, Debug, PartialEq)]
//! #[layout(order = lsb)]
//! struct Pair(#[layout(bits = 20)] u32, #[layout(bits = 12)] u16);
//!
//! let bytes = [0xbc, 0x0a, 0xf0, 0xde];
//! assert_eq!(bitlayout::deku_backend::decode::<Pair>(&bytes)?, Pair(0xabc, 0xdef));
//! assert_eq!(bitlayout::deku_backend::encode(&Pair(0xabc, 0xdef))?, bytes);
//! # Ok::<(), bitlayout::Error>(())
//! ```

pub(crate) mod nesting;

use alloc::vec::Vec;

use super::traits::{BitLayout, BitLayoutWith};
use crate::driver::Driver;
use crate::error::Error;

/// [`BitLayout::decode`] through deku.
pub fn decode<T: BitLayout>(bytes: &[u8]) -> Result<T, Error> {
    decode_with(bytes, ())
}

/// [`BitLayoutWith::decode_with`] through deku.
pub fn decode_with<T: BitLayoutWith<Ctx>, Ctx: Copy>(bytes: &[u8], ctx: Ctx) -> Result<T, Error> {
    Driver::alone::<T>().through_deku().decode(bytes, ((), ctx))
}

/// [`BitLayout::encode`] through deku.
pub fn encode<T: BitLayout>(value: &T) -> Result<Vec<u8>, Error> {
    encode_with(value, ())
}

/// [`BitLayoutWith::encode_with`] through deku.
pub fn encode_with<T: BitLayoutWith<Ctx>, Ctx: Copy>(value: &T, ctx: Ctx) -> Result<Vec<u8>, Error> {
    let mut bytes = Vec::new();
    Driver::alone::<T>().through_deku().encode(value, &mut bytes, ((), ctx))?;
    Ok(bytes)
}
