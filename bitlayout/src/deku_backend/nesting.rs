//! The bodies of the generated `DekuReader` and `DekuWriter`.

use alloc::string::ToString;

use ::deku::no_std_io::{Read, Seek, Write};
use ::deku::{DekuError, ctx, error::NeedSize, reader::Reader, writer::Writer};

use super::bridge::{DekuDrain, DekuSupply};
use crate::runtime::careful::{CarefulSink, CarefulSource, Report, Trouble};
use crate::runtime::codec::{Codec, Nested, Reordered};
use crate::schema::Order;
use crate::{BitLayoutWith, ErrorKind, Layout, Limits};

/// What a deku type hands down to its fields when it states `endian` or `bit_order`.
pub trait Container: Copy {
    fn bit_order(self) -> ctx::Order {
        ctx::Order::Msb0
    }

    fn endian(self) -> Option<ctx::Endian> {
        None
    }
}

impl Container for () {}

impl Container for ctx::Endian {
    fn endian(self) -> Option<ctx::Endian> {
        Some(self)
    }
}

impl Container for ctx::Order {
    fn bit_order(self) -> ctx::Order {
        self
    }
}

impl Container for (ctx::Endian, ctx::Order) {
    fn bit_order(self) -> ctx::Order {
        self.1
    }

    fn endian(self) -> Option<ctx::Endian> {
        Some(self.0)
    }
}

/// The container's bit order, and a codec that gives a type without an order its byte order.
fn arrange<T: Layout, X>(container: impl Container, ctx: X) -> (Order, Reordered<Nested<(), X>>) {
    let order = Order::from_msb(container.bit_order() == ctx::Order::Msb0);
    let takes_endian = T::schema().order.is_none() && T::schema().size.is_whole_bytes();
    let endian = container.endian().filter(|_| takes_endian);
    (order, Reordered(endian.map_or(order, |endian| Order::from_msb(endian.is_be())), Nested((), Some(ctx))))
}

pub fn read<T: BitLayoutWith<X>, X: Copy, R: Read + Seek>(
    reader: &mut Reader<R>,
    container: impl Container,
    ctx: X,
) -> Result<T, DekuError> {
    let (order, codec) = arrange::<T, X>(container, ctx);
    let (start, report) = (reader.bits_read as u64, Report::new(Limits::new().depth));
    let mut supply = DekuSupply::new(reader, (u64::MAX, Trouble::Ended));
    let outcome = codec.read(&mut CarefulSource::new(&mut supply, order, start, &[], &report));
    let failure = supply.failure;
    outcome.map_err(|_| match (failure, report.take_error()) {
        (Some(failure), _) => failure,
        (None, error) if error.kind() == ErrorKind::Truncated => {
            // The input ended in the byte that the reader had got to.
            let missing = report.needed.get().saturating_sub(reader.bits_read.next_multiple_of(8) as u64);
            DekuError::Incomplete(NeedSize::new(missing.max(1).try_into().unwrap_or(usize::MAX)))
        }
        (None, error) => DekuError::Parse(error.to_string().into()),
    })
}

pub fn write<T: BitLayoutWith<X>, X: Copy, W: Write + Seek>(
    value: &T,
    writer: &mut Writer<W>,
    container: impl Container,
    ctx: X,
) -> Result<(), DekuError> {
    let (order, codec) = arrange::<T, X>(container, ctx);
    let (start, report) = ((writer.bits_written + writer.rest().len()) as u64, Report::new(0));
    let mut drain = DekuDrain { writer, failure: None };
    let outcome = codec.write(value, &mut CarefulSink::new(&mut drain, order, start, &report));
    let failure = drain.failure;
    // deku 0.20.3 remembers the order of a byte that it has finished, and after `Lsb0` writes the
    // bytes of the next wide field backwards.
    if writer.rest().is_empty() {
        writer.leftover.1 = ctx::Order::Msb0;
    }
    outcome.map_err(|_| failure.unwrap_or_else(|| DekuError::InvalidParam(report.take_error().to_string().into())))
}
