//! The way in from the public methods: try the fast cursor, then the careful one.

#[cfg(feature = "alloc")]
use alloc::vec::Vec;

use super::careful::{ByteDrain, ByteFeed, CarefulSink, CarefulSource, Reading, Report};
use super::fast::{Buffer, Bytes, FastSink, FastSource, Slice, Window};
use super::{Cursor, Outcome, Sink, Source, Stop};
use crate::schema::{Order, Schema};
use crate::{BitLayoutWith, ByteArray, Error, ErrorKind, Layout, Limits};

/// What a careful run starts from.
#[derive(Clone, Copy)]
pub(crate) struct Run {
    pub(crate) order: Order,
    #[cfg_attr(not(feature = "deku"), allow(dead_code))]
    pub(crate) deku: bool,
}

impl Run {
    /// For a value that has no container.
    pub(crate) const fn alone<T: Layout>() -> Self {
        Self { order: own_order(T::__SCHEMA), deku: T::__DEKU }
    }

    /// Returns the number of bits read.
    pub(crate) fn read(
        self,
        mut feed: &mut dyn ByteFeed,
        report: &Report,
        read: &mut dyn FnMut(&mut CarefulSource<'_>) -> Outcome<()>,
    ) -> Result<u64, Error> {
        let mut run = |supply: &mut dyn super::careful::Supply| {
            let mut source = CarefulSource::new(supply, self.order, 0, report);
            read(&mut source).map(|()| source.offset()).map_err(|_| report.take_error())
        };
        #[cfg(feature = "deku")]
        if self.deku {
            return crate::deku_backend::bridge::supply_from(feed, &mut run);
        }
        run(&mut feed)
    }

    /// Returns the number of bits written, before the last byte was padded.
    pub(crate) fn write(
        self,
        mut bytes: &mut dyn ByteDrain,
        write: &dyn Fn(&mut CarefulSink<'_>) -> Outcome<()>,
    ) -> Result<u64, Error> {
        let report = Report::new(0);
        #[cfg_attr(not(feature = "deku"), allow(unused_mut))]
        let mut run = |drain: &mut dyn super::careful::Drain| {
            let mut sink = CarefulSink::new(drain, self.order, 0, &report);
            let bits = write(&mut sink).map(|()| sink.offset());
            bits.and_then(|bits| sink.pad().map(|()| bits)).map_err(|_| report.take_error())
        };
        #[cfg(feature = "deku")]
        if self.deku {
            return crate::deku_backend::bridge::drain_to(bytes, &mut run);
        }
        run(&mut bytes)
    }

    /// Writes over whatever a fast sink has left after `start`. An error leaves nothing there.
    #[cfg(feature = "alloc")]
    #[cold]
    fn write_again(
        self,
        bytes: &mut Vec<u8>,
        start: usize,
        schema: &Schema,
        body: &dyn Fn(&mut CarefulSink<'_>) -> Outcome<()>,
    ) -> Result<(), Error> {
        bytes.truncate(start);
        self.write(&mut &mut *bytes, &|sink| sink.in_schema(schema, body))
            .map(drop)
            .inspect_err(|_| bytes.truncate(start))
    }

    /// Reads a `T` after `skip` bits, and returns it with the offset of its end.
    #[cold]
    #[inline(never)]
    pub(crate) fn read_value<T: BitLayoutWith<X>, X: Copy>(
        self,
        feed: &mut dyn ByteFeed,
        skip: u32,
        report: &Report,
        ctx: X,
    ) -> Result<(T, u64), Error> {
        let mut value = None;
        let end = self.read_layout(feed, skip, report, T::__SCHEMA, &mut |source| match T::__read(source, ctx) {
            Ok(read) => {
                value = Some(read);
                Ok(())
            }
            Err(stop) => Err(stop),
        });
        match (value, end) {
            (Some(value), Ok(end)) => Ok((value, end)),
            (_, end) => Err(end.err().unwrap_or_else(fickle)),
        }
    }

    /// All of `read_value` that need not be compiled again for each type.
    fn read_layout(
        self,
        feed: &mut dyn ByteFeed,
        skip: u32,
        report: &Report,
        schema: &Schema,
        body: Reading<'_>,
    ) -> Result<u64, Error> {
        self.read(feed, report, &mut |source| source.take(skip).and_then(|_| source.in_schema(schema, body)))
    }

    /// Reads a `T` from the start of `bytes`, and returns it with the number of bytes it took.
    #[cold]
    #[inline(never)]
    pub(crate) fn read_slice<T: BitLayoutWith<X>, X: Copy>(
        self,
        mut bytes: &[u8],
        ctx: X,
    ) -> Result<(T, usize), Error> {
        match self.read_value(&mut bytes, 0, &Report::new(Limits::new().depth), ctx) {
            Ok((value, end)) => Ok((value, end.div_ceil(8) as usize)),
            Err(error) => Err(error),
        }
    }

    /// Why `bytes`, which the fast cursor found bad, hold no `T`.
    #[cold]
    #[inline(never)]
    fn diagnose<T: BitLayoutWith<X>, X: Copy>(self, bytes: &[u8], ctx: X) -> Error {
        if let Err(error) = self.read_slice::<T, X>(bytes, ctx) { error } else { fickle() }
    }

    /// Returns the number of bytes written.
    #[cold]
    #[inline(never)]
    pub(crate) fn write_value<T: BitLayoutWith<X>, X: Copy>(
        self,
        value: &T,
        bytes: &mut dyn ByteDrain,
        ctx: X,
    ) -> Result<usize, Error> {
        Ok(self.write(bytes, &|sink| sink.nested(value, ctx))?.div_ceil(8) as usize)
    }
}

#[cold]
fn fickle() -> Error {
    Error::new(ErrorKind::Rejected, 0, format_args!("a check or a codec refused the value, and then accepted it"))
}

pub(crate) const fn own_order(schema: &Schema) -> Order {
    match schema.order {
        Some(order) => order,
        None => Order::Lsb,
    }
}

#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn read_fast<T: BitLayoutWith<X>, X: Copy>(input: &mut Slice<'_>, depth: u32, ctx: X) -> Outcome<T> {
    if const { T::__DEKU } {
        Err(Stop::Failed)
    } else if const { own_order(T::__SCHEMA).is_msb() } {
        FastSource::<_, true>::new(input, depth).nested(ctx)
    } else {
        FastSource::<_, false>::new(input, depth).nested(ctx)
    }
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn write_fast<T: BitLayoutWith<X>, X: Copy, B: Buffer>(value: &T, buffer: B, ctx: X) -> Outcome<usize> {
    let mut output = Bytes::new(buffer);
    if const { T::__DEKU } {
        return Err(Stop::Failed);
    } else if const { own_order(T::__SCHEMA).is_msb() } {
        FastSink::<_, true>(&mut output).nested(value, ctx)?;
        output.pad::<true>()?;
    } else {
        FastSink::<_, false>(&mut output).nested(value, ctx)?;
        output.pad::<false>()?;
    }
    Ok(output.buffer.written())
}

#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn decode_prefix<T: BitLayoutWith<X>, X: Copy>(bytes: &[u8], ctx: X) -> Result<(T, &[u8]), Error> {
    let mut input = Slice::new(bytes);
    match read_fast(&mut input, Limits::new().depth, ctx) {
        Ok(value) => return Ok((value, input.rest())),
        // Most layouts can stop in no other way, and then no value comes from the slow path. That
        // lets the optimiser build the value where the caller wants it.
        Err(Stop::Invalid | Stop::Starved) => return Err(const { Run::alone::<T>() }.diagnose::<T, X>(bytes, ctx)),
        Err(Stop::Failed) => {}
    }
    match const { Run::alone::<T>() }.read_slice(bytes, ctx) {
        Err(error) => Err(error),
        // Said again as a constant, so that a caller's loop has a constant stride.
        Ok((value, _)) if const { T::__SCHEMA.size.is_fixed() } => {
            Ok((value, &bytes[const { T::__SCHEMA.size.min_bits().div_ceil(8) }..]))
        }
        Ok((value, len)) => Ok((value, &bytes[len..])),
    }
}

#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn peek<T: BitLayoutWith<()>>(bytes: &[u8]) -> Option<T> {
    match read_fast(&mut Slice::new(bytes), Limits::new().depth, ()) {
        Ok(value) => Some(value),
        Err(Stop::Invalid | Stop::Starved) => None,
        Err(Stop::Failed) => const { Run::alone::<T>() }.read_slice(bytes, ()).ok().map(|(value, _)| value),
    }
}

#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn decode<T: BitLayoutWith<X>, X: Copy>(bytes: &[u8], ctx: X) -> Result<T, Error> {
    match decode_prefix(bytes, ctx) {
        Ok((value, [])) => Ok(value),
        Ok((_, rest)) => Err(left_over(T::__SCHEMA, bytes.len() - rest.len(), rest.len())),
        Err(error) => Err(error),
    }
}

#[cold]
pub(crate) fn left_over(schema: &Schema, used: usize, left: usize) -> Error {
    let (name, verb) = (schema.name, if left == 1 { "byte is" } else { "bytes are" });
    Error::new(ErrorKind::TrailingBytes, used as u64 * 8, format_args!("{left} {verb} left over after the {name}"))
}

#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn encode_into<T: BitLayoutWith<X>, X: Copy>(value: &T, buffer: &mut [u8], ctx: X) -> Result<usize, Error> {
    match write_fast(value, Window::new(buffer), ctx) {
        Ok(len) => Ok(len),
        Err(_) => const { Run::alone::<T>() }.write_value(value, &mut Window::new(buffer), ctx),
    }
}

#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn to_array<T: BitLayoutWith<()>, A: ByteArray>(value: &T) -> Result<A, Error> {
    #[cold]
    #[inline(never)]
    fn carefully<T: BitLayoutWith<()>, A: ByteArray>(value: &T) -> Result<A, Error> {
        let mut bytes = A::ZEROS;
        const { Run::alone::<T>() }.write_value(value, &mut Window::new(bytes.as_mut()), ()).map(|_| bytes)
    }

    let mut bytes = A::ZEROS;
    match write_fast(value, Window::new(bytes.as_mut()), ()) {
        Ok(_) => Ok(bytes),
        // As in `decode_prefix`.
        Err(Stop::Invalid) => Err(carefully::<T, A>(value).err().unwrap_or_else(fickle)),
        Err(_) => carefully(value),
    }
}

#[cfg(feature = "alloc")]
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn append<T: BitLayoutWith<X>, X: Copy>(value: &T, mut bytes: &mut Vec<u8>, ctx: X) -> Result<(), Error> {
    let start = bytes.len();
    if const { T::__SCHEMA.size.is_within(64 * 8) } {
        let mut small = [0; 64];
        if let Ok(len) = write_fast(value, Window::new(&mut small), ctx) {
            bytes.extend_from_slice(&small[..len]);
            return Ok(());
        }
    } else if const { T::__SCHEMA.size.is_fixed() } {
        let room = bytes.claim(const { T::__SCHEMA.size.min_bits().div_ceil(8) });
        if write_fast(value, Window::new(room.unwrap_or_default()), ctx).is_ok() {
            return Ok(());
        }
    } else if write_fast(value, &mut *bytes, ctx).is_ok() {
        return Ok(());
    }
    const { Run::alone::<T>() }.write_again(bytes, start, T::__SCHEMA, &|sink| value.__write(sink, ctx))
}
