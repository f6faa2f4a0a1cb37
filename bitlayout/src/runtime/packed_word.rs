//! What a packed type does at run time: say why a value does not fit, call codecs, and show itself.

use core::fmt::{self, Debug};

use bitlayout_derive::inlined;

use super::careful::{CarefulSink, CarefulSource, Report, Run, fickle, own_order};
use super::codec::Codec;
use super::fast::{Discard, FastSink, read_in};
use super::steps::FieldList;
use super::word::{Mapping, Word};
use super::{Cause, Sink};
use crate::schema::Order;
use crate::{Error, Layout, Limits};

/// The code of `value`, as field `index` of `L`.
#[inlined]
pub fn field_code<L: Layout, T, C: Codec<T>>(index: usize, codec: C, value: &T) -> Result<u128, Error> {
    #[cold]
    #[inline(never)]
    fn carefully<T, C: Codec<T>>(run: Run, index: usize, codec: C, value: &T) -> Result<u128, Error> {
        let (schema, code) = (run.schema, core::cell::Cell::new(None));
        let written = run.write(&mut Discard(0), &|sink: &mut CarefulSink<'_>| {
            let joined =
                sink.join_at(schema.fields[index].offset.unwrap_or(0) as u64, Mapping::Straight, value, &codec);
            FieldList(schema, 0).blaming(sink, index, joined).map(|joined| code.set(Some(joined)))
        });
        let mapping = if schema.endian.is_some() { Mapping::BytesSwapped } else { Mapping::Straight };
        written.map_err(|error| {
            let position = mapping.locate(error.byte() * 8 + u64::from(error.bit()), schema.size.min_bits() as u32);
            error.moved_to(position)
        })?;
        code.get().ok_or_else(fickle)
    }

    let (mut word, mut cause) = (Word::default(), Cause::default());
    let outcome = match const { own_order(L::__SCHEMA) } {
        Order::Msb => codec.write(value, &mut FastSink::<_, true>::new(&mut word, &mut cause)),
        Order::Lsb => codec.write(value, &mut FastSink::<_, false>::new(&mut word, &mut cause)),
    };
    match outcome {
        Ok(()) => Ok(word.value),
        Err(_) if let Some(error) = cause.terse_writing() => Err(error),
        Err(_) => carefully(const { Run::alone::<L>() }, index, codec, value),
    }
}

/// The value that `code` stands for in a field of `L`.
#[inlined]
pub fn field_value<L: Layout, T, C: Codec<T>>(code: u128, codec: C) -> Option<T> {
    let (whole, order) = (Word::new(code, codec.size().min_bits() as u32), const { own_order(L::__SCHEMA) });
    let (mut word, mut cause, depth) = (whole, Cause::default(), Limits::new().depth);
    match read_in(order, &mut word, &mut cause, depth, &codec) {
        Err(_) if cause == Cause::NoQuickWay => {
            codec.read(&mut CarefulSource::new(&mut { whole }, order, 0, &[], &Report::new(depth))).ok()
        }
        outcome => outcome.ok(),
    }
}

/// A field for `Debug`: its value if its code has one, and that code. A type that is not `Debug` gets [`Undisplayed::debug`].
pub struct Displayed<T>(pub Option<T>, pub u128);

impl<T: Debug> Displayed<T> {
    pub fn debug(self) -> impl Debug {
        fmt::from_fn(move |f| match &self.0 {
            Some(value) => value.fmt(f),
            None => write!(f, "<invalid {:#x}>", self.1),
        })
    }
}

pub trait Undisplayed {
    fn debug(self) -> u128;
}

impl<T> Undisplayed for Displayed<T> {
    fn debug(self) -> u128 {
        self.1
    }
}

/// Ends the `Debug` of a packed value with the bits that no field has, if any is set.
pub fn finish_packed(fields: &mut fmt::DebugStruct<'_, '_>, reserved: u128) -> fmt::Result {
    if reserved == 0 { fields } else { fields.field("<reserved>", &format_args!("{reserved:#x}")) }.finish()
}
