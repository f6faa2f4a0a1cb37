//! Reading and writing the tag of an enum.

use bitlayout_derive::inlined;

use super::codec::Codec;
use super::integer::Integer;
use super::steps::FieldList;
use super::word::{Word, mask};
use super::{Outcome, Sink, Source, Stop};
use crate::ErrorKind;
use crate::schema::{Order, Schema};

/// A tag being read: the bits so far, which grow until they match a variant.
pub struct Tag {
    word: Word,
    start: u64,
}

#[inlined]
impl Tag {
    pub fn new<S: Source>(source: &S) -> Self {
        Self { word: Word::default(), start: source.offset() }
    }

    /// Reads on until the tag is `bits` long.
    pub fn extend<S: Source>(&mut self, source: &mut S, bits: u32) -> Outcome<u64> {
        let more = bits - self.word.bits;
        self.word.push(source.take_narrow(more)?.into(), more, source.order());
        Ok(self.word.value as u64)
    }

    /// The tag as the catch-all's first field.
    pub fn keep<T: Integer, S: Source>(self, source: &mut S) -> Outcome<T> {
        source.observe(format_args!("{}", self.word.value));
        super::codec::narrow(source, self.start, self.word.value, self.word.bits)
    }

    pub fn unknown<S: Source>(self, source: &mut S, schema: &Schema) -> Stop {
        let (tag, name) = (self.word.value, schema.name);
        let article = if name.starts_with(['A', 'E', 'I', 'O']) { "an" } else { "a" };
        source.fail(self.start, ErrorKind::InvalidValue, format_args!("{tag} is not {article} {name}"))
    }
}

#[inlined]
pub fn write_tag<S: Sink>(sink: &mut S, tag: u64, bits: u32) -> Outcome<()> {
    sink.put(tag.into(), bits)
}

impl FieldList {
    /// Writes the catch-all's tag, unless a decoder would take it for a listed one.
    #[inline]
    pub fn write_other_tag<T: Integer, S: Sink>(self, sink: &mut S, value: &T) -> Outcome<()> {
        let (bits, tag) = (self.0.variants[self.1].tag_bits, value.to_wide());
        let listed = self
            .0
            .variants
            .iter()
            .find(|variant| variant.tag == Some(tag_start(tag as u64, bits, variant.tag_bits, Some(sink.order()))));
        let outcome =
            match listed {
                Some(variant) if tag <= mask(bits as u32) => Err(sink
                    .fail_here(ErrorKind::Inconsistent, format_args!("{value} would read back as {}", variant.name))),
                _ => super::codec::Int(bits as u32).write(value, sink),
            };
        sink.leave(self.segment(0), outcome)
    }
}

/// The first `len` bits that a decoder meets of a tag of `bits`.
pub(crate) const fn tag_start(tag: u64, bits: usize, len: usize, order: Option<Order>) -> u64 {
    match order {
        Some(Order::Msb) => tag >> (bits - len),
        _ => tag & mask(len as u32) as u64,
    }
}
