//! The bodies of the public `decode` and `encode` methods.
//!
//! The traits call these functions, and so do the inherent methods that the derive gives a zero-copy layout. `ctx` is
//! the input to borrow from and the layout's context, as [`Wire`] takes them.

#[cfg(feature = "alloc")]
use alloc::vec::Vec;

use bitlayout_derive::inlined;

use super::order::Orders;
use super::settings::Driver;
use crate::bits::PartialByte;
#[cfg(feature = "alloc")]
use crate::cursor::VecBuffer;
use crate::cursor::{BitSlice, Buffer, SliceBuffer};
use crate::error::{Error, ErrorKind};
use crate::protocol::{Layout, Nested, Wire};

/// A fixed layout of up to this many bytes is encoded on the stack, and then copied to a `Vec` or a writer.
#[cfg(feature = "alloc")]
const MAX_STACK_BYTES: usize = 64;

#[inlined]
impl<L: Layout, O: Orders> Driver<L, O> {
    /// Decodes an `L` that takes all of `bytes`.
    pub(crate) fn decode<In: Copy, X: Copy>(self, bytes: &[u8], ctx: (In, X)) -> Result<L, Error>
    where
        L: Wire<In, X>,
    {
        let mut input = BitSlice::new(bytes);
        match self.read(&mut input, Nested(ctx.0, Some(ctx.1))) {
            Ok(value) if input.rest().is_empty() => Ok(value),
            Ok(_) => Err(trailing_bytes(L::__SCHEMA.name, bytes.len(), input.rest().len())),
            Err(error) => Err(error),
        }
    }

    /// Appends an `L` to `buffer`, and returns the buffer's new length.
    pub(crate) fn encode<In: Copy, X: Copy>(self, value: &L, buffer: impl Buffer, ctx: (In, X)) -> Result<usize, Error>
    where
        L: Wire<In, X>,
    {
        self.write(buffer, PartialByte::EMPTY, value, Nested(ctx.0, Some(ctx.1))).map(|end| end.len)
    }
}

/// The error for `left` bytes after a layout called `name`, in an input of `len` bytes.
#[cfg_attr(not(feature = "terse-errors"), cold)]
#[cfg_attr(feature = "terse-errors", inline(always))]
fn trailing_bytes(name: &str, len: usize, left: usize) -> Error {
    let (position, verb) = ((len - left) as u64 * 8, if left == 1 { "byte is" } else { "bytes are" });
    Error::new(ErrorKind::TrailingBytes, position, format_args!("{left} {verb} left over after the {name}"))
}

/// Decodes a value that takes all of `bytes`.
#[inlined]
pub fn decode<T: Wire<In, X>, In: Copy, X: Copy>(bytes: &[u8], ctx: (In, X)) -> Result<T, Error> {
    Driver::alone::<T>().decode(bytes, ctx)
}

/// Decodes a value from the start of `bytes`, and returns it with the bytes after it.
#[inlined]
pub fn decode_prefix<T: Wire<In, X>, In: Copy, X: Copy>(bytes: &[u8], ctx: (In, X)) -> Result<(T, &[u8]), Error> {
    let mut input = BitSlice::new(bytes);
    match Driver::alone::<T>().read(&mut input, Nested(ctx.0, Some(ctx.1))) {
        Ok(value) => Ok((value, input.rest())),
        Err(error) => Err(error),
    }
}

/// Decodes the value at the start of `bytes`, if there is one.
#[inlined]
pub fn peek<T: Wire<In, ()>, In: Copy>(bytes: &[u8], input: In) -> Option<T> {
    Driver::alone::<T>().peek(BitSlice::new(bytes), Nested(input, Some(())))
}

/// Encodes to the start of `buffer`, and returns the number of bytes written.
#[inlined]
pub fn encode_into<T: Wire<In, X>, In: Copy, X: Copy>(
    value: &T,
    buffer: &mut [u8],
    ctx: (In, X),
) -> Result<usize, Error> {
    Driver::alone::<T>().encode(value, SliceBuffer::new(buffer), ctx)
}

/// Encodes to the end of `bytes`, which an error leaves as it was.
#[cfg(feature = "alloc")]
#[inlined]
pub fn append<T: Wire<In, X>, In: Copy, X: Copy>(value: &T, bytes: &mut Vec<u8>, ctx: (In, X)) -> Result<(), Error> {
    if const { T::__SCHEMA.size.is_within(MAX_STACK_BYTES * 8) } {
        let mut small = [0; MAX_STACK_BYTES];
        let len = encode_into(value, &mut small, ctx)?;
        bytes.extend_from_slice(&small[..len]);
        return Ok(());
    }
    let start = bytes.len();
    let result = if const { T::__SCHEMA.size.is_fixed() } {
        bytes.resize(start + const { T::__SCHEMA.size.min_bits().div_ceil(8) }, 0);
        encode_into(value, &mut bytes[start..], ctx).map(|len| start + len)
    } else {
        Driver::alone::<T>().encode(value, VecBuffer::new(bytes), ctx)
    };
    bytes.truncate(*result.as_ref().unwrap_or(&start));
    result.map(drop)
}

/// Encodes to a new `Vec`.
#[cfg(feature = "alloc")]
#[inline]
pub fn encode<T: Wire<In, X>, In: Copy, X: Copy>(value: &T, ctx: (In, X)) -> Result<Vec<u8>, Error> {
    let mut bytes = Vec::new();
    append(value, &mut bytes, ctx)?;
    Ok(bytes)
}

/// Encodes a value, and then writes it to `writer` in one piece.
#[cfg(feature = "std")]
#[inline]
pub fn encode_to<T: Wire<In, ()>, In: Copy>(
    value: &T,
    mut writer: impl std::io::Write,
    input: In,
) -> Result<(), Error> {
    let written = if const { T::__SCHEMA.size.is_within(MAX_STACK_BYTES * 8) } {
        let mut small = [0; MAX_STACK_BYTES];
        let len = encode_into(value, &mut small, (input, ()))?;
        writer.write_all(&small[..len])
    } else {
        writer.write_all(&encode(value, (input, ()))?)
    };
    written.map_err(|cause| Error::io(0, cause))
}
