//! `Option` fields: `none` and `when`.

use bitlayout_derive::inlined;

use super::{Codec, evaluated};
use crate::ErrorKind;
use crate::runtime::word::{Mapping, Word, mask};
use crate::runtime::{Outcome, Sink, Source};
use crate::schema::Size;

/// The code that stands for `None`, and the codec for the rest.
#[derive(Clone, Copy)]
pub struct Sentinel<C>(pub i128, pub C);

#[inlined]
impl<T, C: Codec<T>> Codec<Option<T>> for Sentinel<C> {
    fn size(&self) -> Size {
        self.1.size()
    }

    fn filler(&self) -> Option<Option<T>> {
        Some(None)
    }

    fn read<S: Source>(&self, source: &mut S) -> Outcome<Option<T>> {
        let (start, bits) = (source.offset(), self.1.size().min_bits() as u32);
        let raw = source.take(bits)?;
        if raw == self.0 as u128 & mask(bits) {
            source.observe(format_args!("None"));
            return Ok(None);
        }
        source.split(Word::new(raw, bits), start, Mapping::Straight, &self.1).map(Some)
    }

    fn write<S: Sink>(&self, value: &Option<T>, sink: &mut S) -> Outcome<()> {
        let bits = self.1.size().min_bits() as u32;
        let none = self.0 as u128 & mask(bits);
        let raw = match value {
            None => none,
            Some(value) => match sink.join(value, &self.1)? {
                raw if raw != none => raw,
                _ => {
                    let reason = format_args!("the value is stored as {}, which would read back as None", self.0);
                    return Err(sink.fail_here(ErrorKind::Inconsistent, reason));
                }
            },
        };
        sink.put(raw, bits)
    }
}

/// A condition, and a function that makes the codec: its expressions may rely on the condition.
pub struct When<F>(pub Option<bool>, pub F);

#[inlined]
impl<T, C: Codec<T>, F: Fn() -> C> Codec<Option<T>> for When<F> {
    fn size(&self) -> Size {
        Size::INDIRECT
    }

    fn read<S: Source>(&self, source: &mut S) -> Outcome<Option<T>> {
        if evaluated(self.0, "when", source)? {
            return self.1().read(source).map(Some);
        }
        source.observe(format_args!("None"));
        Ok(None)
    }

    fn write<S: Sink>(&self, value: &Option<T>, sink: &mut S) -> Outcome<()> {
        let reason = match (evaluated(self.0, "when", sink)?, value) {
            (true, Some(value)) => return self.1().write(value, sink),
            (false, None) => return Ok(()),
            (true, None) => "the field is None, but its `when` holds",
            (false, Some(_)) => "the field is Some, but its `when` does not hold",
        };
        Err(sink.fail_here(ErrorKind::Inconsistent, format_args!("{reason}")))
    }
}
