//! The bodies of the generated `DekuReader` and `DekuWriter` impls, which let a layout be a field of a deku type.

use alloc::string::ToString;

use ::deku::no_std_io::{Read, Seek, Write};
use ::deku::{DekuError, ctx, error::NeedSize, reader::Reader, writer::Writer};

use crate::api::traits::BitLayoutWith;
use crate::bits::Order;
use crate::codec::Reordered;
use crate::cursor::{DekuBitReader, DekuBitWriter, Diagnosis, DiagnosticSink, DiagnosticSource, TransferError};
use crate::error::{ErrorKind, Limits};
use crate::protocol::{Codec, Layout, Nested};

/// The context that a deku type passes to its fields: its `endian`, its `bit_order`, both or neither.
pub trait DekuContext: Copy {
    /// The container's bit order, which in deku is `Msb0` by default.
    fn bit_order(self) -> ctx::Order {
        ctx::Order::Msb0
    }

    /// The container's byte order, if it states one.
    fn endian(self) -> Option<ctx::Endian> {
        None
    }
}

impl DekuContext for () {}

impl DekuContext for ctx::Endian {
    fn endian(self) -> Option<ctx::Endian> {
        Some(self)
    }
}

impl DekuContext for ctx::Order {
    fn bit_order(self) -> ctx::Order {
        self
    }
}

impl DekuContext for (ctx::Endian, ctx::Order) {
    fn bit_order(self) -> ctx::Order {
        self.1
    }

    fn endian(self) -> Option<ctx::Endian> {
        Some(self.0)
    }
}

/// Returns the container's bit order, and a codec that applies its byte order to a whole-byte type with no `order`.
fn arrange<T: Layout, X>(container: impl DekuContext, ctx: X) -> (Order, Reordered<Nested<(), X>>) {
    let order = Order::from_msb(container.bit_order() == ctx::Order::Msb0);
    let takes_endian = T::schema().order.is_none() && T::schema().size.is_whole_bytes();
    let endian = container.endian().filter(|_| takes_endian);
    (order, Reordered(endian.map_or(order, |endian| Order::from_msb(endian.is_be())), Nested((), Some(ctx))))
}

/// Decodes a `T` from deku's reader with the diagnostic cursor, and converts any error to a `DekuError`.
pub fn read<T: BitLayoutWith<X>, X: Copy, R: Read + Seek>(
    reader: &mut Reader<R>,
    container: impl DekuContext,
    ctx: X,
) -> Result<T, DekuError> {
    let (order, codec) = arrange::<T, X>(container, ctx);
    let (start, diagnosis) = (reader.bits_read as u64, Diagnosis::new(Limits::new().depth));
    let mut bits = DekuBitReader::new(reader, (u64::MAX, TransferError::Ended));
    let result = codec.read(&mut DiagnosticSource::new(&mut bits, order, start, &[], &diagnosis));
    let failure = bits.failure;
    result.map_err(|_| match (failure, diagnosis.take_error()) {
        (Some(failure), _) => failure,
        (None, error) if error.kind() == ErrorKind::Truncated => {
            // The input ended in the byte that the reader had got to.
            let missing = diagnosis.needed.get().saturating_sub(reader.bits_read.next_multiple_of(8) as u64);
            DekuError::Incomplete(NeedSize::new(missing.max(1).try_into().unwrap_or(usize::MAX)))
        }
        (None, error) => DekuError::Parse(error.to_string().into()),
    })
}

/// Encodes `value` to deku's writer with the diagnostic cursor, and converts any error to a `DekuError`.
pub fn write<T: BitLayoutWith<X>, X: Copy, W: Write + Seek>(
    value: &T,
    writer: &mut Writer<W>,
    container: impl DekuContext,
    ctx: X,
) -> Result<(), DekuError> {
    let (order, codec) = arrange::<T, X>(container, ctx);
    let (start, diagnosis) = ((writer.bits_written + writer.rest().len()) as u64, Diagnosis::for_writing(false));
    let mut bits = DekuBitWriter { writer, failure: None };
    let result = codec.write(value, &mut DiagnosticSink::new(&mut bits, order, start, &diagnosis));
    let failure = bits.failure;
    // deku 0.20.3 remembers the order of a byte that it has finished, and after `Lsb0` writes the
    // bytes of the next wide field backwards.
    if writer.rest().is_empty() {
        writer.leftover.1 = ctx::Order::Msb0;
    }
    result.map_err(|_| failure.unwrap_or_else(|| DekuError::InvalidParam(diagnosis.take_error().to_string().into())))
}
