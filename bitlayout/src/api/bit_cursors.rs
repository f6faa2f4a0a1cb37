//! Reading and writing one value after another without padding between them.

#[cfg(feature = "alloc")]
use alloc::vec::Vec;

use bitlayout_derive::inlined;

use super::traits::BorrowedLayout;
use crate::bits::Order;
#[cfg(feature = "alloc")]
use crate::bits::PartialByte;
use crate::cursor::{FastInput, IndexedSlice};
use crate::driver::Driver;
use crate::error::{Error, Limits};
use crate::protocol::Nested;

/// Reads values from a slice as if they were the fields of a struct of one order.
///
/// Use it for what a declaration cannot express, or for a list that is too long to keep in memory.
///
/// ```
/// use bitlayout::{BitReader, Order};
///
/// let mut reader = BitReader::new(&[0b1010_1010, 0b1000_0000], Order::Msb);
/// assert!(reader.read::<bool>()?);
/// assert_eq!(reader.read::<u8>()?, 0b0101_0101);
/// assert_eq!(reader.position(), 9);
/// # Ok::<(), bitlayout::Error>(())
/// ```
#[derive(Clone, Copy)]
pub struct BitReader<'a> {
    input: IndexedSlice<'a>,
    order: Order,
    depth: u32,
}

impl<'a> BitReader<'a> {
    /// A reader at the first bit of `bytes`.
    #[inline]
    pub fn new(bytes: &'a [u8], order: Order) -> Self {
        Self { input: IndexedSlice { bytes, position: 0 }, order, depth: Limits::new().depth }
    }

    /// This reader with another limit on depth.
    #[must_use]
    pub fn with_limits(self, limits: Limits) -> Self {
        Self { depth: limits.depth, ..self }
    }

    /// Reads a value. An error leaves the reader where it was, and counts from the slice's start.
    #[inlined]
    pub fn read<T: BorrowedLayout<'a>>(&mut self) -> Result<T, Error> {
        self.read_with(())
    }

    /// Like [`read`](Self::read), with context.
    #[inlined]
    pub fn read_with<T: BorrowedLayout<'a, Ctx>, Ctx: Copy>(&mut self, ctx: Ctx) -> Result<T, Error> {
        let codec = Nested(self.input.bytes, Some(ctx));
        match Driver::within::<T>(self.order).with_depth(self.depth).read(&mut self.input, codec) {
            Ok(value) => Ok(value),
            Err(error) => Err(error.offset_by(self.input.position / 8)),
        }
    }

    /// The number of bits read.
    #[inline]
    pub fn position(&self) -> u64 {
        self.input.position
    }

    /// The number of bits that remain.
    #[inline]
    pub fn remaining_bits(&self) -> u64 {
        self.input.remaining_bits()
    }

    /// The bytes after the last one that was read from.
    #[inline]
    pub fn rest(&self) -> &'a [u8] {
        self.input.ahead().rest()
    }
}

impl core::fmt::Debug for BitReader<'_> {
    fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        f.debug_struct("BitReader").field("position", &self.position()).finish_non_exhaustive()
    }
}

/// Appends values to a `Vec` as if they were the fields of a struct of one order.
///
/// After each write the `Vec` is complete, with zeros in the unused bits of its last byte.
#[cfg(feature = "alloc")]
pub struct BitWriter<'a> {
    bytes: &'a mut Vec<u8>,
    /// The number of bits in use in the last byte, or 0 if it is full.
    bit_offset: u32,
    order: Order,
}

#[cfg(feature = "alloc")]
impl<'a> BitWriter<'a> {
    /// A writer that starts after the bytes that are there.
    #[inline]
    pub fn new(bytes: &'a mut Vec<u8>, order: Order) -> Self {
        Self { bytes, bit_offset: 0, order }
    }

    /// Writes a value. An error leaves the bytes as they were.
    #[inline]
    pub fn write<'b, T: BorrowedLayout<'b>>(&mut self, value: &T) -> Result<(), Error> {
        self.write_with(value, ())
    }

    /// Like [`write`](Self::write), with context.
    #[inline]
    pub fn write_with<'b, T: BorrowedLayout<'b, Ctx>, Ctx: Copy>(&mut self, value: &T, ctx: Ctx) -> Result<(), Error> {
        let (bits, order, codec) = (self.bit_offset, self.order, Nested::<&'b [u8], _>(&[], Some(ctx)));
        let unfinished = if bits == 0 { None } else { self.bytes.pop() };
        let before = PartialByte::first_of(unfinished.unwrap_or(0), bits, order);
        let start = self.bytes.len();
        let end = Driver::within::<T>(order).write(&mut *self.bytes, before, value, codec).map_err(|error| {
            self.bytes.truncate(start);
            self.bytes.extend(unfinished);
            error.offset_by(start as u64)
        })?;
        self.bit_offset = end.bit_offset;
        Ok(())
    }

    /// The number of bits in the `Vec`, without the padding of its last byte.
    pub fn position(&self) -> u64 {
        self.bytes.len() as u64 * 8 - u64::from((8 - self.bit_offset) % 8)
    }
}

#[cfg(feature = "alloc")]
impl core::fmt::Debug for BitWriter<'_> {
    fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        f.debug_struct("BitWriter").field("position", &self.position()).finish_non_exhaustive()
    }
}
