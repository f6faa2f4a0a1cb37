//! Reading and writing one value after another without padding between them.

#[cfg(feature = "alloc")]
use alloc::vec::Vec;

use bitlayout_derive::inlined;

#[cfg(feature = "alloc")]
use crate::runtime::careful::CarefulSink;
use crate::runtime::careful::{Report, Run, fickle};
#[cfg(feature = "alloc")]
use crate::runtime::fast::{Bytes, FastSink};
use crate::runtime::fast::{FastSource, Indexed, Input, Slice};
use crate::runtime::{Cause, Source, Stop};
#[cfg(feature = "alloc")]
use crate::runtime::{Sink, Wire, kernel::Pending, word::Word};
use crate::{BorrowedLayout, Error, Limits, Order};

/// Reads values from a slice as if they were the fields of a struct of one order.
///
/// It is for what no declaration can say, or for a list that is not to be kept whole.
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
    input: Indexed<'a>,
    order: Order,
    depth: u32,
}

impl<'a> BitReader<'a> {
    /// A reader at the first bit of `bytes`.
    #[inline]
    pub fn new(bytes: &'a [u8], order: Order) -> Self {
        Self { input: Indexed { bytes, position: 0 }, order, depth: Limits::new().depth }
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
        let (mut input, lent) = (self.input, (self.input.bytes, ctx));
        let mut cause = if T::__DEKU { Cause::NoQuickWay } else { Cause::default() };
        let outcome = match self.order {
            _ if T::__DEKU => Err(Stop),
            Order::Msb => FastSource::<_, true>::new(&mut input, &mut cause, self.depth).nested(lent),
            Order::Lsb => FastSource::<_, false>::new(&mut input, &mut cause, self.depth).nested(lent),
        };
        if let Ok(value) = outcome {
            self.input.position = input.position;
            return Ok(value);
        } else if let Some(error) = cause.terse_reading() {
            return Err(error);
        }
        let Self { input: Indexed { bytes, position }, order, depth } = *self;
        let outcome = Self { input: Indexed { bytes, position }, order, depth }.read_carefully(ctx);
        // As in `decode_prefix`: most layouts then get no value from the slow path.
        if cause != Cause::NoQuickWay {
            return Err(outcome.err().unwrap_or_else(fickle));
        }
        let (value, end) = outcome?;
        self.input.position = position / 8 * 8 + end;
        Ok(value)
    }

    /// Returns the offset of the value's end too. It has a copy of the reader, which can then stay in registers.
    #[cold]
    #[inline(never)]
    fn read_carefully<T: BorrowedLayout<'a, Ctx>, Ctx: Copy>(self, ctx: Ctx) -> Result<(T, u64), Error> {
        let Slice { bytes, skew, .. } = self.input.ahead();
        Run::within::<T>(self.order)
            .read_value(&mut { bytes }, bytes, skew, &Report::new(self.depth), (self.input.bytes, ctx))
            .map_err(|error| error.offset_by(self.input.position / 8))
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
    /// The bits in use of the last byte, if it is not full.
    skew: u32,
    order: Order,
}

#[cfg(feature = "alloc")]
impl<'a> BitWriter<'a> {
    /// A writer that starts after the bytes that are there.
    #[inline]
    pub fn new(bytes: &'a mut Vec<u8>, order: Order) -> Self {
        Self { bytes, skew: 0, order }
    }

    /// Writes a value. An error leaves the bytes as they were.
    #[inline]
    pub fn write<'b, T: BorrowedLayout<'b>>(&mut self, value: &T) -> Result<(), Error> {
        self.write_with(value, ())
    }

    /// Like [`write`](Self::write), with context.
    #[inline]
    pub fn write_with<'b, T: BorrowedLayout<'b, Ctx>, Ctx: Copy>(&mut self, value: &T, ctx: Ctx) -> Result<(), Error> {
        let (skew, order, ctx): (_, _, (&'b [u8], _)) = (self.skew, self.order, (&[], ctx));
        let unfinished = if skew == 0 { None } else { self.bytes.pop() };
        let pending = Word::new(unfinished.unwrap_or(0).into(), 8).pop(skew, order).unwrap_or(0);
        let start = self.bytes.len();
        let mut output = Bytes::after(&mut *self.bytes, Pending { value: pending as u8, bits: skew });
        let outcome = match order {
            _ if T::__DEKU => Err(Stop),
            Order::Msb => write_padded::<T, _, Ctx, true>(value, &mut output, ctx),
            Order::Lsb => write_padded::<T, _, Ctx, false>(value, &mut output, ctx),
        };
        self.skew = outcome.or_else(|_| {
            self.bytes.truncate(start);
            let written = Run::within::<T>(order).write(&mut &mut *self.bytes, &|sink: &mut CarefulSink<'_>| {
                sink.put(pending, skew)?;
                sink.nested(value, ctx)
            });
            written.map(|bits| (bits % 8) as u32).map_err(|error| {
                self.bytes.truncate(start);
                self.bytes.extend(unfinished);
                error.offset_by(start as u64)
            })
        })?;
        Ok(())
    }

    /// The number of bits in the `Vec`, without the padding of its last byte.
    pub fn position(&self) -> u64 {
        self.bytes.len() as u64 * 8 - u64::from((8 - self.skew) % 8)
    }
}

#[cfg(feature = "alloc")]
impl core::fmt::Debug for BitWriter<'_> {
    fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        f.debug_struct("BitWriter").field("position", &self.position()).finish_non_exhaustive()
    }
}

/// Returns how many bits of the last byte are in use, or 0 if all are.
#[cfg(feature = "alloc")]
#[inlined]
fn write_padded<T: Wire<L, X>, L: Copy, X: Copy, const MSB: bool>(
    value: &T,
    output: &mut Bytes<&mut Vec<u8>>,
    ctx: (L, X),
) -> Result<u32, Stop> {
    FastSink::<_, MSB>::new(output, &mut Cause::default()).nested(value, ctx)?;
    let skew = output.pending_bits;
    output.pad::<MSB>().map(|()| skew)
}
