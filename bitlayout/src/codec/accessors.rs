//! The `accessors` attribute: reading or changing one field of a fixed layout in place.

use bitlayout_derive::inlined;

use super::field_list::FieldList;
use crate::bits::{Mapping, PartialByte, mask};
use crate::cursor::{BitSlice, Discard, SliceBuffer};
use crate::driver::{Driver, OwnOrder};
use crate::error::{Error, ErrorKind};
use crate::protocol::{Codec, CursorResult, Layout, Sink, Source};
use crate::schema::{Size, own_order};

/// Where a field lies in the encoded bytes, after any reversal for `endian` has been undone.
struct FieldLocation {
    fields: FieldList,
    offset: usize,
    bits: usize,
    len: usize,
    /// Whether the type's `endian` is not the one that its order implies, so that its bytes are stored reversed.
    reversed: bool,
}

impl FieldLocation {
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
            offset: field.offset.unwrap_or(0),
            bits: field.size.min_bits(),
            len,
            reversed,
        })
    }

    /// Converts an error's position, which counts from the field's first byte, to a position in the layout.
    #[cfg_attr(not(feature = "terse-errors"), cold)]
    #[inline]
    fn locate(&self, error: Error) -> Error {
        let position = (self.offset / 8 * 8) as u64 + error.byte() * 8 + u64::from(error.bit());
        let mapping = if self.reversed { Mapping::BytesSwapped } else { Mapping::Straight };
        error.moved_to(mapping.locate(position, self.len as u32 * 8))
    }
}

/// Decodes field `index` of the `L` that is encoded in `bytes`.
#[inlined]
pub fn get_field<L: Layout, T, C: Codec<T> + Copy>(bytes: &[u8], index: usize, codec: C) -> Result<T, Error> {
    let location = FieldLocation::new::<L>(index, bytes.len())?;
    let mut copy = [0; 16];
    let mut bytes = &bytes[..location.len];
    if location.reversed {
        copy[..location.len].copy_from_slice(bytes);
        copy[..location.len].reverse();
        bytes = &copy[..location.len];
    }
    let mut input = BitSlice { bit_offset: location.offset as u32 % 8, ..BitSlice::new(&bytes[location.offset / 8..]) };
    let codec = NamedField(location.fields, index, codec);
    Driver::native_in::<OwnOrder<L>>().read(&mut input, codec).map_err(|error| location.locate(error))
}

/// Overwrites field `index` of the `L` that is encoded in `bytes`. An error changes nothing.
#[inlined]
pub fn set_field<L: Layout, T, C: Codec<T> + Copy>(
    bytes: &mut [u8],
    index: usize,
    codec: C,
    value: &T,
) -> Result<(), Error> {
    let location = FieldLocation::new::<L>(index, bytes.len())?;
    let (before, after) = (location.offset as u32 % 8, (location.offset + location.bits).wrapping_neg() as u32 % 8);
    let (driver, zeros) = (Driver::native_in::<OwnOrder<L>>(), PartialByte { value: 0, bits: before });
    let codec = NamedField(location.fields, index, codec);
    // A dry run comes first, so that a value that does not fit changes nothing.
    driver.write(Discard(0), zeros, value, codec).map_err(|error| location.locate(error))?;
    let bytes = &mut bytes[..location.len];
    if location.reversed {
        bytes.reverse();
    }
    let touched = &mut bytes[location.offset / 8..(location.offset + location.bits).div_ceil(8)];
    let mut result = Ok(());
    if let (Some(&first), Some(&last)) = (touched.first(), touched.last()) {
        result = driver
            .write(SliceBuffer::new(touched), zeros, value, codec)
            .map(drop)
            .map_err(|error| location.locate(error));
        // The field was written with zeros around it, so its neighbours' bits are restored.
        let (low, high) = (|bits| mask(bits) as u8, |bits: u32| !(mask(8 - bits) as u8));
        let msb = const { own_order(L::__SCHEMA).is_msb() };
        touched[0] |= first & if msb { high(before) } else { low(before) };
        touched[touched.len() - 1] |= last & if msb { low(after) } else { high(after) };
    }
    if location.reversed {
        bytes.reverse();
    }
    result
}

/// Wraps the codec of the field with this index, and puts the field's name in the path of an error.
#[derive(Clone, Copy)]
struct NamedField<C>(FieldList, usize, C);

#[inlined]
impl<T, C: Codec<T> + Copy> Codec<T> for NamedField<C> {
    fn size(&self) -> Size {
        self.2.size()
    }

    fn read<S: Source>(&self, source: &mut S) -> CursorResult<T> {
        self.0.read(source, self.1, self.2)
    }

    fn write<S: Sink>(&self, value: &T, sink: &mut S) -> CursorResult<()> {
        self.0.write(sink, self.1, self.2, value)
    }
}
