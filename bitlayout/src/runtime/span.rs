//! Fields that are placed by bit number: `span`.
//!
//! The word is taken or put whole, and each field is gathered from it or scattered into it.

use core::cell::Cell;

use bitlayout_derive::inlined;

use super::codec::Codec;
use super::word::{Mapping, Word, mask};
use super::{Cursor, Outcome, Sink, Source};
use crate::schema::{Field, Order, Size};

/// Some adjacent bits of an integer.
#[derive(Clone, Copy, Debug)]
pub struct Piece {
    pub(crate) low: u32,
    pub(crate) bits: u32,
}

#[inlined]
impl Piece {
    /// With no bits if `last` is below `first`.
    pub const fn new(first: u32, last: u32) -> Self {
        Self { low: first, bits: last.saturating_add(1).saturating_sub(first) }
    }

    pub(crate) const fn mask(self) -> u128 {
        mask(self.bits).unbounded_shl(self.low)
    }

    /// The bits that are read before it, in a word of `total`.
    pub(crate) const fn offset(self, total: u32, order: Order) -> u32 {
        if order.is_msb() { total.saturating_sub(self.low.saturating_add(self.bits)) } else { self.low }
    }

    /// The first `bits` that are read of a word of `total`.
    pub(crate) const fn head(bits: u32, total: u32, order: Order) -> Self {
        Self { low: if order.is_msb() { total.saturating_sub(bits) } else { 0 }, bits }
    }
}

/// The pieces of a value, from its low end.
#[derive(Clone, Copy, Debug)]
pub struct Span(pub(crate) &'static [Piece]);

#[inlined]
impl Span {
    pub(crate) const fn gather(self, word: u128) -> u128 {
        let (mut value, mut done, mut pieces) = (0, 0, self.0);
        while let [piece, rest @ ..] = pieces {
            (value, done, pieces) = (value | (word >> piece.low & mask(piece.bits)) << done, done + piece.bits, rest);
        }
        value
    }

    pub(crate) const fn scatter(self, value: u128) -> u128 {
        let (mut word, mut done, mut pieces) = (0, 0, self.0);
        while let [piece, rest @ ..] = pieces {
            (word, done, pieces) = (word | (value >> done & mask(piece.bits)) << piece.low, done + piece.bits, rest);
        }
        word
    }

    pub(crate) const fn mask(self) -> u128 {
        let (mut all, mut pieces) = (0, self.0);
        while let [piece, rest @ ..] = pieces {
            (all, pieces) = (all | piece.mask(), rest);
        }
        all
    }

    /// The offsets of the first of its bits to be read, and of the one after the last.
    const fn offsets(self, total: u32, order: Order) -> (u32, u32) {
        let (below, above) = (self.mask().trailing_zeros(), self.mask().leading_zeros());
        let all = Piece { low: below, bits: 128u32.saturating_sub(below + above) };
        (all.offset(total, order), all.offset(total, order) + all.bits)
    }
}

/// The bits of a word of `total` that follow its first `head`, which are a magic or a tag.
pub struct Spanned {
    /// At their places in the whole word.
    word: Cell<u128>,
    /// The offset at which the whole word starts.
    start: u64,
    head: u32,
    total: u32,
}

#[inlined]
impl Spanned {
    pub fn empty(cursor: &impl Cursor, (head, total): (u32, u32)) -> Self {
        Self { word: Cell::new(0), start: cursor.offset().wrapping_sub(head.into()), head, total }
    }

    pub fn take<S: Source>(source: &mut S, sizes: (u32, u32)) -> Outcome<Self> {
        let all = Self::empty(source, sizes);
        all.word.set(source.take(all.total - all.head)? << all.low(source.order()));
        Ok(all)
    }

    pub fn put<S: Sink>(&self, sink: &mut S) -> Outcome<()> {
        sink.put(self.word.get() >> self.low(sink.order()), self.total - self.head)
    }

    fn low(&self, order: Order) -> u32 {
        if order.is_msb() { 0 } else { self.head }
    }
}

pub struct InSpan<'a, C>(pub &'a Spanned, pub Span, pub C);

#[inlined]
impl<C> InSpan<'_, C> {
    /// Where it starts and ends, and how its bits lie there. Only a careful cursor asks.
    fn place<K: Cursor>(&self, cursor: &K) -> (u64, u64, Mapping) {
        if K::FAST {
            return (0, 0, Mapping::Straight);
        }
        let (first, end) = self.1.offsets(self.0.total, cursor.order());
        let mapping = if self.1.0.len() == 1 { Mapping::Straight } else { Mapping::Scattered };
        (self.0.start + u64::from(first), self.0.start + u64::from(end), mapping)
    }
}

#[inlined]
impl<T, C: Codec<T>> Codec<T> for InSpan<'_, C> {
    fn size(&self) -> Size {
        self.2.size()
    }

    fn read<S: Source>(&self, source: &mut S) -> Outcome<T> {
        let ((first, end, mapping), bits) = (self.place(source), self.2.size().min_bits() as u32);
        source.observe_place(first..end, bits);
        source.split(Word::new(self.1.gather(self.0.word.get()), bits), first, mapping, &self.2)
    }

    fn write<S: Sink>(&self, value: &T, sink: &mut S) -> Outcome<()> {
        let (first, _, mapping) = self.place(sink);
        let code = sink.join_at(first, mapping, value, &self.2)?;
        self.0.word.set(self.0.word.get() | self.1.scatter(code));
        Ok(())
    }
}

/// The bits that stand before the spans of `fields`: `start`, and a tag that the first of them keeps.
pub const fn head_bits(start: usize, fields: &[Field]) -> u32 {
    (start
        + if let [first, ..] = fields
            && first.span().0.is_empty()
        {
            first.size.min_bits()
        } else {
            0
        }) as u32
}

/// Like [`place`](super::schema_constructors::place), in a word of `total` bits. Bits that no span names become the
/// padding before the piece that is read next, or after the last.
pub const fn place_spans<const N: usize>(
    start: usize,
    total: usize,
    order: Order,
    mut fields: [Field; N],
) -> [Field; N] {
    let (head, total) = (head_bits(start, &fields), total as u32);
    let (mut masks, mut index, mut sum) = ([0; N], 0, start);
    while index < N {
        let span = fields[index].span();
        masks[index] = span.mask();
        fields[index].offset = Some(if span.0.is_empty() { start } else { span.offsets(total, order).0 as usize });
        (index, sum) = (index + 1, sum + fields[index].size.min_bits());
    }
    let (mut offset, mut gap, mut last) = (head, 0, 0);
    while offset < total && total <= 128 {
        let (bit, mut owner) = (if order.is_msb() { total - 1 - offset } else { offset }, 0);
        while owner < N && masks[owner] >> bit & 1 == 0 {
            owner += 1;
        }
        if owner < N {
            fields[owner].pad_before += gap;
            (sum, gap, last) = (sum + gap, 0, owner);
        } else {
            gap += 1;
        }
        offset += 1;
    }
    fields[last].pad_after = gap;
    // The spans have a complaint of their own.
    fields[last].size.broken |= sum + gap != total as usize;
    fields
}
