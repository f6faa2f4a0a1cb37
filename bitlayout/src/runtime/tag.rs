//! Reading and writing the tag of an enum.

use bitlayout_derive::inlined;

use super::codec::truncate;
use super::integer::Integer;
use super::steps::FieldList;
use super::word::{Word, mask};
use super::{Outcome, Sink, Source, Stop};
use crate::ErrorKind;
use crate::schema::{Order, Schema, Variant};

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

    /// Fails if no longer tag starts so, before bits that are no part of the tag join the report.
    pub fn check_start<S: Source>(self, source: &mut S, schema: &Schema) -> Outcome<Self> {
        let (len, order) = (self.word.bits as usize, Some(source.order()));
        let continues = |variant: &Variant| {
            variant.tag_bits > len
                && variant.tag.is_some_and(|tag| tag_start(tag, variant.tag_bits, len, order) == self.word.value as u64)
        };
        if S::FAST || schema.variants.iter().any(continues) { Ok(self) } else { Err(self.unknown(source, schema)) }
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
        let bits = self.0.variants[self.1].tag_bits;
        let outcome = truncate(*value, bits as u32, sink).and_then(|tag| {
            let start = |len| Some(tag_start(tag as u64, bits, len, Some(sink.order())));
            match self.0.variants.iter().find(|variant| variant.tag == start(variant.tag_bits)) {
                None => sink.put(tag, bits as u32),
                Some(Variant { name, .. }) => {
                    Err(sink.fail_here(ErrorKind::Inconsistent, format_args!("{value} would read back as {name}")))
                }
            }
        });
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
