//! `Option` fields: `none` and `when`.

use bitlayout_derive::inlined;

use super::packed::none_code;
use crate::bits::{Mapping, Order, Word};
use crate::error::ErrorKind;
use crate::expr::Number;
use crate::protocol::{Codec, CursorResult, Sink, Source, evaluated, write_or_count};
use crate::schema::Size;

/// The `none` attribute: one code stands for `None`, and all others are values.
#[derive(Clone, Copy)]
pub struct Sentinel<C> {
    /// The code of `None`.
    pub code: Number,
    /// The order of the code's bytes, unless the container decides it.
    pub byte_order: Option<Order>,
    /// The codec of a `Some`.
    pub codec: C,
}

impl<C> Sentinel<C> {
    /// The code of `None` as a cursor of `order` reads and writes it.
    #[inlined]
    fn stored(&self, bits: u32, order: Order) -> u128 {
        none_code(self.code, bits, self.byte_order, order)
    }
}

#[inlined]
impl<T, C: Codec<T>> Codec<Option<T>> for Sentinel<C> {
    fn size(&self) -> Size {
        self.codec.size()
    }

    fn initial_value(&self) -> Option<Option<T>> {
        Some(None)
    }

    fn read<S: Source>(&self, source: &mut S) -> CursorResult<Option<T>> {
        let (start, bits) = (source.offset(), self.codec.size().min_bits() as u32);
        let raw = source.take(bits)?;
        if raw == self.stored(bits, source.order()) {
            source.trace_value(format_args!("None"));
            return Ok(None);
        }
        source.split(Word::new(raw, bits), start, Mapping::Straight, &self.codec).map(Some)
    }

    fn write<S: Sink>(&self, value: &Option<T>, sink: &mut S) -> CursorResult<()> {
        let bits = self.codec.size().min_bits() as u32;
        if S::MEASURING {
            return sink.put(0, bits);
        }
        let none = self.stored(bits, sink.order());
        let raw = match value {
            None => none,
            Some(value) => match sink.join(sink.offset(), Mapping::Straight, value, &self.codec)? {
                raw if raw != none => raw,
                _ => {
                    let code = self.code;
                    let reason = format_args!("the value is stored as {code:?}, which would read back as None");
                    return Err(sink.fail_here(ErrorKind::Inconsistent, reason));
                }
            },
        };
        sink.put(raw, bits)
    }
}

/// The `when` attribute: a condition, and a function that makes the codec. That function runs only if the condition
/// holds, so its expressions may rely on it.
pub struct When<F>(pub Option<bool>, pub F);

#[inlined]
impl<T, C: Codec<T>, F: Fn() -> C> Codec<Option<T>> for When<F> {
    fn size(&self) -> Size {
        Size::INDIRECT
    }

    fn read<S: Source>(&self, source: &mut S) -> CursorResult<Option<T>> {
        if evaluated(self.0, "when", source)? {
            return self.1().read(source).map(Some);
        }
        source.trace_value(format_args!("None"));
        Ok(None)
    }

    fn write<S: Sink>(&self, value: &Option<T>, sink: &mut S) -> CursorResult<()> {
        if S::MEASURING {
            return value.as_ref().map_or(Ok(()), |value| write_or_count(value, sink, &self.1()));
        }
        let reason = match (evaluated(self.0, "when", sink)?, value) {
            (true, Some(value)) => return self.1().write(value, sink),
            (false, None) => return Ok(()),
            (true, None) => "the field is None, but its `when` holds",
            (false, Some(_)) => "the field is Some, but its `when` does not hold",
        };
        Err(sink.fail_here(ErrorKind::Inconsistent, format_args!("{reason}")))
    }
}
