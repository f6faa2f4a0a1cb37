//! One field of a fixed layout, read or changed where it lies.

use bitlayout_derive::inlined;

use super::careful::{ByteDrain, CarefulSink, CarefulSource, Report, Run, own_order};
use super::codec::Codec;
use super::fast::{Bytes, Discard, FastSink, FastSource, Output, Slice, Window};
use super::steps::FieldList;
use super::word::{Mapping, mask};
use super::{Cause, Outcome, Sink, Source};
use crate::{Error, ErrorKind, Layout, Limits};

/// Where field `index` of `L` lies, in bytes that are in the order of its bits.
struct Spot {
    fields: FieldList,
    index: usize,
    offset: usize,
    bits: usize,
    len: usize,
    /// The type's `endian` is not the one its order implies, so its bytes lie reversed.
    reversed: bool,
}

impl Spot {
    #[inlined]
    fn new<L: Layout>(index: usize, available: usize) -> Result<Self, Error> {
        let schema = L::__SCHEMA;
        let (field, len) = (&schema.fields[index], schema.size.min_bits().div_ceil(8));
        if available < len {
            let reason = format_args!("{} takes {len} bytes, and the slice has {available}", schema.name);
            return Err(Error::new(ErrorKind::Truncated, available as u64 * 8, reason));
        }
        let reversed = schema.integer_order() != own_order(schema);
        Ok(Self {
            fields: FieldList(schema, 0),
            index,
            offset: field.offset.unwrap_or(0),
            bits: field.size.min_bits(),
            len,
            reversed,
        })
    }

    /// Moves an error from the field's first byte to where that byte really is.
    #[cold]
    fn locate(&self, error: Error) -> Error {
        let position = (self.offset / 8 * 8) as u64 + error.byte() * 8 + u64::from(error.bit());
        let mapping = if self.reversed { Mapping::BytesSwapped } else { Mapping::Straight };
        error.moved_to(mapping.locate(position, self.len as u32 * 8))
    }
}

#[inlined]
pub fn get_field<L: Layout, T, C: Codec<T> + Copy>(bytes: &[u8], index: usize, codec: C) -> Result<T, Error> {
    let spot = Spot::new::<L>(index, bytes.len())?;
    let mut copy = [0; 16];
    let mut bytes = &bytes[..spot.len];
    if spot.reversed {
        copy[..spot.len].copy_from_slice(bytes);
        copy[..spot.len].reverse();
        bytes = &copy[..spot.len];
    }
    let (bytes, skew) = (&bytes[spot.offset / 8..], spot.offset as u32 % 8);
    let (mut input, depth) = (Slice { skew, ..Slice::new(bytes) }, Limits::new().depth);
    let mut cause = Cause::default();
    let outcome = if const { own_order(L::__SCHEMA).is_msb() } {
        codec.read(&mut FastSource::<_, true>::new(&mut input, &mut cause, depth))
    } else {
        codec.read(&mut FastSource::<_, false>::new(&mut input, &mut cause, depth))
    };
    if let (Err(_), Some(error)) = (&outcome, cause.terse_reading()) {
        return Err(error);
    }
    outcome.or_else(|_| {
        let (report, mut value) = (Report::new(depth), None);
        let read = Run::alone::<L>().read(&mut { bytes }, bytes, &report, &mut |source: &mut CarefulSource<'_>| {
            source.take(skew)?;
            value = Some(spot.fields.read(source, spot.index, codec)?);
            Ok(())
        });
        read.and_then(|_| value.ok_or_else(|| report.take_error())).map_err(|error| spot.locate(error))
    })
}

#[inlined]
pub fn set_field<L: Layout, T, C: Codec<T> + Copy>(
    bytes: &mut [u8],
    index: usize,
    codec: C,
    value: &T,
) -> Result<(), Error> {
    let spot = Spot::new::<L>(index, bytes.len())?;
    let (before, after) = (spot.offset as u32 % 8, (spot.offset + spot.bits).wrapping_neg() as u32 % 8);
    let carefully = |bytes: &mut dyn ByteDrain| {
        let written = Run::alone::<L>().write(bytes, &|sink: &mut CarefulSink<'_>| {
            sink.put(0, before)?;
            spot.fields.write(sink, spot.index, codec, value)
        });
        written.map(drop).map_err(|error| spot.locate(error))
    };
    // A trial first, so that a value that does not fit changes nothing.
    let mut cause = Cause::default();
    let fast = write_fast::<L, T, C, _>(Discard(0), &mut cause, before, codec, value).is_ok();
    if !fast {
        cause.terse_writing().map_or(Ok(()), Err)?;
        carefully(&mut Discard(0))?;
    }
    let bytes = &mut bytes[..spot.len];
    if spot.reversed {
        bytes.reverse();
    }
    let touched = &mut bytes[spot.offset / 8..(spot.offset + spot.bits).div_ceil(8)];
    let mut outcome = Ok(());
    if let (Some(&first), Some(&last)) = (touched.first(), touched.last()) {
        if !fast || write_fast::<L, T, C, _>(Window::new(touched), &mut cause, before, codec, value).is_err() {
            outcome = cause.terse_writing().map_or_else(|| carefully(&mut Window::new(touched)), Err);
        }
        // The field went in between zeros; give its neighbours their bits back.
        let (low, high) = (|bits| mask(bits) as u8, |bits: u32| !(mask(8 - bits) as u8));
        let msb = const { own_order(L::__SCHEMA).is_msb() };
        touched[0] |= first & if msb { high(before) } else { low(before) };
        touched[touched.len() - 1] |= last & if msb { low(after) } else { high(after) };
    }
    if spot.reversed {
        bytes.reverse();
    }
    outcome
}

#[inlined]
fn write_fast<L: Layout, T, C: Codec<T>, B: super::fast::Buffer>(
    buffer: B,
    cause: &mut Cause,
    skew: u32,
    codec: C,
    value: &T,
) -> Outcome<()> {
    let mut output = Bytes::new(buffer);
    if const { own_order(L::__SCHEMA).is_msb() } {
        output.put::<true>(0, skew)?;
        codec.write(value, &mut FastSink::<_, true>::new(&mut output, cause))?;
        output.pad::<true>()
    } else {
        output.put::<false>(0, skew)?;
        codec.write(value, &mut FastSink::<_, false>::new(&mut output, cause))?;
        output.pad::<false>()
    }
}
