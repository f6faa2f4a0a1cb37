//! Decoding and encoding any layout through deku.

use alloc::vec::Vec;

use crate::api::traits::{BitLayout, BitLayoutWith};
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
