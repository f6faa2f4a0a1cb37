//! Reading and writing the tag of an enum.

use core::fmt::{self, Display};

use bitlayout_derive::inlined;

use super::field_list::FieldList;
use super::number::{narrow, truncate};
use crate::bits::{Integer, Order, Word};
use crate::error::ErrorKind;
use crate::expr::Number;
use crate::protocol::{Abort, Cursor, CursorResult, Sink, Source};
use crate::schema::{Schema, Variant, letter_order};

/// A tag that is being read. It is extended until it matches a variant, since tags may differ in width.
pub struct Tag {
    word: Word,
    start: u64,
}

#[inlined]
impl Tag {
    /// An empty tag at the position of `source`.
    pub fn new<S: Source>(source: &S) -> Self {
        Self { word: Word::default(), start: source.offset() }
    }

    /// Reads on until the tag is `bits` long, and returns it.
    pub fn extend<S: Source>(&mut self, source: &mut S, bits: u32) -> CursorResult<u64> {
        let more = bits - self.word.bits;
        self.word.push(source.take(more)?, more, source.order());
        Ok(self.word.value as u64)
    }

    /// Fails if no longer tag starts with these bits, so that the error does not show bits which are not part of the
    /// tag.
    pub fn check_start<S: Source>(self, source: &mut S, schema: &Schema) -> CursorResult<Self> {
        let (Word { value, bits }, order) = (self.word, source.order());
        let continues = |variant: &Variant| {
            variant.tag_width() > bits && variant.agrees_with(value as u64, bits, order, letter_order(schema, order))
        };
        if S::FAST || schema.variants.iter().any(continues) { Ok(self) } else { Err(self.unknown(source, schema)) }
    }

    /// The tag as the value of the variant's first field.
    pub fn keep<T: Integer, S: Source>(self, source: &mut S) -> CursorResult<T> {
        source.trace_value(format_args!("{}", self.word.value));
        narrow(source, self.start, self.word.value, self.word.bits)
    }

    /// The tag as the value of the variant's first field, when that is a byte array.
    pub fn keep_letters<const N: usize, S: Source>(self, source: &mut S, schema: &Schema) -> [u8; N] {
        let (mut word, order) = (self.word, letter_order(schema, source.order()));
        let letters = [(); N].map(|()| word.pop(8, order).unwrap_or(0) as u8);
        source.trace_value(format_args!("\"{}\"", letters.escape_ascii()));
        letters
    }

    /// Fails because no variant has this tag.
    pub fn unknown<S: Source>(self, source: &mut S, schema: &Schema) -> Abort {
        unknown(source, self.start, Number::unsigned(self.word.value), schema)
    }
}

#[inlined]
pub(super) fn unknown<C: Cursor>(cursor: &mut C, at: u64, tag: Number, schema: &Schema) -> Abort {
    #[inline(never)]
    fn report(cursor: &mut impl Cursor, at: u64, tag: Number, schema: &Schema) -> Abort {
        let (tag, name) = (shown(tag, schema, cursor.order()), schema.name);
        let article = if name.starts_with(['A', 'E', 'I', 'O']) { "an" } else { "a" };
        cursor.fail(at, ErrorKind::InvalidValue, format_args!("{tag} is not {article} {name}"))
    }

    if C::FAST { Abort } else { report(cursor, at, tag, schema) }
}

/// Formats a tag, as a byte string if the enum's tags are byte strings.
pub(super) fn shown(tag: Number, schema: &Schema, order: Order) -> impl Display {
    let letters = schema.variants.iter().flat_map(Variant::all_runs).map(|run| run.letters).max().unwrap_or(0);
    let (word, order) = (Word::new(tag.wrapped(), letters * 8), letter_order(schema, order));
    fmt::from_fn(move |f| {
        if letters == 0 || word.value >> word.bits != 0 {
            return write!(f, "{tag:?}");
        }
        let mut word = word;
        f.write_str("\"")?;
        core::iter::from_fn(|| word.pop(8, order)).try_for_each(|byte| (byte as u8).escape_ascii().fmt(f))?;
        f.write_str("\"")
    })
}

/// The first `len` bits, in the reading order `order`, of a `tag` of `bits`.
#[inlined]
pub fn start_of_tag(tag: u64, bits: u32, len: u32, order: Order) -> u64 {
    Word::new(tag.into(), bits).pop(len, order).unwrap_or(0) as u64
}

/// Writes a constant tag.
#[inlined]
pub fn write_tag<S: Sink>(sink: &mut S, tag: u64, bits: u32) -> CursorResult<()> {
    sink.put(tag.into(), bits)
}

#[inlined]
impl FieldList {
    /// Writes the tag that the variant's first field keeps.
    pub fn write_kept_tag<T: Integer, S: Sink>(
        self,
        sink: &mut S,
        value: &T,
        bits: u32,
        is_own: impl Fn(u64) -> bool,
    ) -> CursorResult<()> {
        if S::MEASURING {
            return sink.put(0, bits);
        }
        let result = match truncate(*value, bits, sink) {
            Ok(tag) => self.put_kept_tag(sink, Word::new(tag, bits), is_own, value),
            Err(abort) => Err(abort),
        };
        sink.leave(self.segment(0), result)
    }

    /// Writes the byte-string tag that the variant's first field keeps.
    pub fn write_kept_letters<const N: usize, S: Sink>(
        self,
        sink: &mut S,
        letters: &[u8; N],
        is_own: impl Fn(u64) -> bool,
    ) -> CursorResult<()> {
        let (mut word, order) = (Word::default(), letter_order(self.0, sink.order()));
        letters.iter().for_each(|&letter| word.push(letter.into(), 8, order));
        let shown = fmt::from_fn(|f| write!(f, "\"{}\"", letters.escape_ascii()));
        let result = self.put_kept_tag(sink, word, is_own, shown);
        sink.leave(self.segment(0), result)
    }

    fn put_kept_tag<S: Sink>(
        self,
        sink: &mut S,
        tag: Word,
        is_own: impl Fn(u64) -> bool,
        shown: impl Display,
    ) -> CursorResult<()> {
        self.check_kept_tag(sink, tag.value as u64, is_own, shown)?;
        sink.put(tag.value, tag.bits)
    }

    /// Fails if a decoder would take the kept `tag` for another variant's. `is_own` tells whether a tag is this
    /// variant's.
    pub(super) fn check_kept_tag<S: Sink>(
        self,
        sink: &mut S,
        tag: u64,
        is_own: impl Fn(u64) -> bool,
        value: impl Display,
    ) -> CursorResult<()> {
        if S::MEASURING || is_own(tag) {
            return Ok(());
        } else if S::FAST {
            return Err(sink.fail_here(ErrorKind::Inconsistent, format_args!("")));
        }
        let (own, order) = (&self.0.variants[self.1], sink.order());
        let is_its = |variant: &&Variant| variant.agrees_with(tag, own.tag_width(), order, letter_order(self.0, order));
        match self.0.variants.iter().find(is_its) {
            None => Err(sink.fail_here(ErrorKind::Inconsistent, format_args!("{value} is not a tag of {}", own.name))),
            Some(Variant { name, .. }) => {
                Err(sink.fail_here(ErrorKind::Inconsistent, format_args!("{value} would read back as {name}")))
            }
        }
    }
}
