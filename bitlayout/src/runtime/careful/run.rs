//! One careful run over a value, from its first bit to its error.
//!
//! Only [`Slot`] and a few lines around it are compiled for each layout.

#[cfg(feature = "alloc")]
use alloc::vec::Vec;

use super::erased::{Reading, Slot, Writing};
use super::{ByteDrain, ByteFeed, CarefulSink, CarefulSource, Drain, Report, Supply};
use crate::runtime::Wire;
use crate::runtime::checksum::NEEDS_ALLOCATOR;
use crate::runtime::{Cursor, Source};
use crate::schema::{Order, Schema};
use crate::{Error, ErrorKind, Layout, Limits};

/// What a careful run starts from.
#[derive(Clone, Copy)]
pub(crate) struct Run {
    pub(crate) schema: &'static Schema,
    /// The container's order.
    pub(crate) order: Order,
    #[cfg_attr(not(feature = "deku"), allow(dead_code))]
    pub(crate) deku: bool,
}

impl Run {
    /// For a value that has no container.
    pub(crate) const fn alone<T: Layout>() -> Self {
        Self::within::<T>(own_order(T::__SCHEMA))
    }

    pub(crate) const fn within<T: Layout>(order: Order) -> Self {
        Self { schema: T::__SCHEMA, order, deku: T::__DEKU }
    }

    /// Returns the number of bits read. `input` is what `feed` gives, if that is a slice.
    pub(crate) fn read(
        self,
        mut feed: &mut dyn ByteFeed,
        input: &[u8],
        report: &Report,
        reading: &mut dyn Reading,
    ) -> Result<u64, Error> {
        let mut run = |supply: &mut dyn Supply| {
            let mut source = CarefulSource::new(supply, self.order, 0, input, report);
            reading.read(&mut source).map(|()| source.offset()).map_err(|_| report.take_error())
        };
        #[cfg(feature = "deku")]
        if self.deku {
            return crate::deku_backend::bridge::supply_from(feed, &mut run);
        }
        run(&mut feed)
    }

    /// Reads the layout after `skip` bits, and returns the offset of its end.
    fn read_layout(
        self,
        feed: &mut dyn ByteFeed,
        input: &[u8],
        skip: u32,
        report: &Report,
        body: &mut dyn Reading,
    ) -> Result<u64, Error> {
        self.read(feed, input, report, &mut |source: &mut CarefulSource<'_>| {
            source.take(skip)?;
            source.in_schema(self.schema, body)
        })
    }

    /// Reads the layout from the start of `bytes`, and returns the number of bytes it took.
    fn read_start(self, bytes: &[u8], body: &mut dyn Reading) -> Result<usize, Error> {
        Ok(self.read_layout(&mut { bytes }, bytes, 0, &Report::new(Limits::new().depth), body)?.div_ceil(8) as usize)
    }

    /// Why `bytes` are not one whole value, if they are not.
    fn fault_in_whole(self, bytes: &[u8], body: &mut dyn Reading) -> Option<Error> {
        match self.read_start(bytes, body) {
            Ok(used) => (used < bytes.len()).then(|| left_over(self.schema, bytes, &bytes[used..])),
            Err(error) => Some(error),
        }
    }

    fn fault_in_start(self, bytes: &[u8], body: &mut dyn Reading) -> Error {
        self.read_start(bytes, body).err().unwrap_or_else(fickle)
    }

    /// Reads a `T` after `skip` bits, and returns it with the offset of its end.
    #[cold]
    #[inline(never)]
    pub(crate) fn read_value<T: Wire<L, X>, L: Copy, X: Copy>(
        self,
        feed: &mut dyn ByteFeed,
        input: &[u8],
        skip: u32,
        report: &Report,
        ctx: (L, X),
    ) -> Result<(T, u64), Error> {
        let mut slot = Slot { value: None, ctx };
        let end = self.read_layout(feed, input, skip, report, &mut slot)?;
        if let Some(value) = slot.value { Ok((value, end)) } else { Err(fickle()) }
    }

    /// Reads a `T` from the start of `bytes`, and returns it with the number of bytes it took.
    #[cold]
    #[inline(never)]
    pub(crate) fn read_prefix<T: Wire<L, X>, L: Copy, X: Copy>(
        self,
        bytes: &[u8],
        ctx: (L, X),
    ) -> Result<(T, usize), Error> {
        let mut slot = Slot { value: None, ctx };
        let len = self.read_start(bytes, &mut slot)?;
        if let Some(value) = slot.value { Ok((value, len)) } else { Err(fickle()) }
    }

    /// Reads a `T` that takes all of `bytes`.
    #[cold]
    #[inline(never)]
    pub(crate) fn read_whole<T: Wire<L, X>, L: Copy, X: Copy>(self, bytes: &[u8], ctx: (L, X)) -> Result<T, Error> {
        let mut slot = Slot { value: None, ctx };
        if let Some(error) = self.fault_in_whole(bytes, &mut slot) {
            return Err(error);
        }
        if let Some(value) = slot.value { Ok(value) } else { Err(fickle()) }
    }

    /// Why `bytes`, which the fast cursor found bad, start with no `T`.
    #[cold]
    #[inline(never)]
    pub(crate) fn diagnose<T: Wire<L, X>, L: Copy, X: Copy>(self, bytes: &[u8], ctx: (L, X)) -> Error {
        self.fault_in_start(bytes, &mut Slot::<T, L, X> { value: None, ctx })
    }

    /// Returns the number of bits written, before the last byte was padded.
    pub(crate) fn write(self, mut bytes: &mut dyn ByteDrain, writing: &dyn Writing) -> Result<u64, Error> {
        let report = Report::new(0);
        #[cfg_attr(not(feature = "deku"), allow(unused_mut))]
        let mut run = |drain: &mut dyn Drain| {
            let mut sink = CarefulSink::new(drain, self.order, 0, &report);
            let bits = writing.write(&mut sink).map(|()| sink.offset());
            if bits.is_ok() && report.lacks_checksum.get() {
                return Err(Error::new(ErrorKind::LimitExceeded, 0, format_args!("{NEEDS_ALLOCATOR}")));
            }
            bits.and_then(|bits| sink.pad().map(|()| bits)).map_err(|_| report.take_error())
        };
        #[cfg(feature = "deku")]
        if self.deku {
            return crate::deku_backend::bridge::drain_to(bytes, &mut run);
        }
        run(&mut bytes)
    }

    /// Writes the layout, and returns the number of bytes it took.
    #[cold]
    #[inline(never)]
    pub(crate) fn write_layout(self, bytes: &mut dyn ByteDrain, body: &dyn Writing) -> Result<usize, Error> {
        Ok(self.write(bytes, &|sink: &mut CarefulSink<'_>| sink.in_schema(self.schema, body))?.div_ceil(8) as usize)
    }

    /// Writes over whatever a fast sink has left after `start`. An error leaves nothing there.
    #[cfg(feature = "alloc")]
    #[cold]
    pub(crate) fn write_again(self, bytes: &mut Vec<u8>, start: usize, body: &dyn Writing) -> Result<(), Error> {
        bytes.truncate(start);
        self.write_layout(&mut &mut *bytes, body).map(drop).inspect_err(|_| bytes.truncate(start))
    }
}

pub const fn own_order(schema: &Schema) -> Order {
    match schema.order {
        Some(order) => order,
        None => Order::Lsb,
    }
}

#[cold]
pub(crate) fn fickle() -> Error {
    Error::new(ErrorKind::Rejected, 0, format_args!("a check or a codec refused the value, and then accepted it"))
}

/// The error for `bytes` that end in `rest` after the value.
#[cfg_attr(not(feature = "terse-errors"), cold)]
#[cfg_attr(feature = "terse-errors", inline(always))]
pub(crate) fn left_over(schema: &Schema, bytes: &[u8], rest: &[u8]) -> Error {
    let (name, left) = (schema.name, rest.len());
    let (position, verb) = ((bytes.len() - left) as u64 * 8, if left == 1 { "byte is" } else { "bytes are" });
    Error::new(ErrorKind::TrailingBytes, position, format_args!("{left} {verb} left over after the {name}"))
}
