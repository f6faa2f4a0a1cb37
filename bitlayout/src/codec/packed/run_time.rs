//! The parts of a packed type that are not `const`: errors for values that do not fit, custom codecs, and `Debug`.

use core::cell::Cell;
use core::fmt::{self, Debug};

use bitlayout_derive::inlined;

use crate::bits::{Mapping, PartialByte, Word};
use crate::codec::by_ref::ByRef;
use crate::codec::field_list::FieldList;
use crate::cursor::{BitSlice, Discard};
use crate::driver::{Driver, OwnOrder};
use crate::error::Error;
use crate::protocol::{Codec, CursorResult, Layout, Sink, Source};
use crate::schema::{Schema, Size};

/// The code that `value` is stored as in field `index` of `L`, or the encoder's error.
#[inlined]
pub fn field_code<L: Layout, T, C: Codec<T>>(index: usize, codec: C, value: &T) -> Result<u128, Error> {
    let (schema, code) = (L::__SCHEMA, Cell::new(0));
    let field = InCode { schema, index, codec, code: &code };
    match Driver::native_in::<OwnOrder<L>>().write(Discard(0), PartialByte::EMPTY, value, ByRef(&field)) {
        Ok(_) => Ok(code.get()),
        Err(error) => {
            let mapping = if schema.endian.is_some() { Mapping::BytesSwapped } else { Mapping::Straight };
            let position = mapping.locate(error.byte() * 8 + u64::from(error.bit()), schema.size.min_bits() as u32);
            Err(error.moved_to(position))
        }
    }
}

/// The value that `code` stands for in a field of `L`, or `None` if the code is not valid.
#[inlined]
pub fn field_value<L: Layout, T, C: Codec<T>>(code: u128, codec: C) -> Option<T> {
    let field = InCode { schema: L::__SCHEMA, index: 0, codec, code: &Cell::new(code) };
    Driver::native_in::<OwnOrder<L>>().peek(BitSlice::new(&[]), ByRef(&field))
}

/// The codec of field `index` of a packed type. The field's bits are in `code`, so the cursor does not move.
struct InCode<'a, C> {
    schema: &'static Schema,
    index: usize,
    codec: C,
    code: &'a Cell<u128>,
}

#[inlined]
impl<T, C: Codec<T>> Codec<T> for InCode<'_, C> {
    fn size(&self) -> Size {
        Size::fixed(0)
    }

    fn read<S: Source>(&self, source: &mut S) -> CursorResult<T> {
        source.split(Word::new(self.code.get(), self.codec.size().min_bits() as u32), 0, Mapping::Straight, &self.codec)
    }

    fn write<S: Sink>(&self, value: &T, sink: &mut S) -> CursorResult<()> {
        let at = self.schema.fields[self.index].offset.unwrap_or(0) as u64;
        let code = sink.join(at, Mapping::Straight, value, &self.codec);
        FieldList(self.schema, 0).in_field(sink, self.index, code).map(|code| self.code.set(code))
    }
}

/// A field for `Debug`: its value if its code is valid, and the code. If `T` is not `Debug`, [`NotDebug::debug`]
/// applies.
pub struct DebugField<T>(pub Option<T>, pub u128);

impl<T: Debug> DebugField<T> {
    /// Shows the value, or the code if that is invalid.
    pub fn debug(self) -> impl Debug {
        fmt::from_fn(move |f| match &self.0 {
            Some(value) => value.fmt(f),
            None => write!(f, "<invalid {:#x}>", self.1),
        })
    }
}

/// The fallback for a field whose type is not `Debug`.
pub trait NotDebug {
    /// Shows the field's code.
    fn debug(self) -> u128;
}

impl<T> NotDebug for DebugField<T> {
    fn debug(self) -> u128 {
        self.1
    }
}

/// Ends the `Debug` output of a packed value, and shows the bits outside all fields if any is set.
pub fn finish_packed(fields: &mut fmt::DebugStruct<'_, '_>, reserved: u128) -> fmt::Result {
    if reserved == 0 { fields } else { fields.field("<reserved>", &format_args!("{reserved:#x}")) }.finish()
}
