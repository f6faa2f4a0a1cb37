//! Fields that are placed by bit number: `span`.
//!
//! The whole word is read or written at once, and each field is gathered from it or scattered into it.

use core::cell::Cell;

use bitlayout_derive::inlined;

use crate::bits::{Mapping, Order, Span, Word};
use crate::protocol::{Codec, Cursor, CursorResult, Sink, Source};
use crate::schema::Size;

/// A word of `total` bits, less its first `head` bits, which are a magic number or a tag.
pub struct SpanWord {
    /// The fields' bits, at their positions in the whole word.
    word: Cell<u128>,
    /// The offset at which the whole word starts.
    start: u64,
    head: u32,
    total: u32,
}

#[inlined]
impl SpanWord {
    /// A word of zeros, for a cursor that is past the word's head.
    pub fn empty(cursor: &impl Cursor, (head, total): (u32, u32)) -> Self {
        Self { word: Cell::new(0), start: cursor.offset().wrapping_sub(head.into()), head, total }
    }

    /// Reads the word after its head.
    pub fn take<S: Source>(source: &mut S, sizes: (u32, u32)) -> CursorResult<Self> {
        let all = Self::empty(source, sizes);
        all.word.set(source.take(all.total - all.head)? << all.low(source.order()));
        Ok(all)
    }

    /// Writes the word after its head.
    pub fn put<S: Sink>(&self, sink: &mut S) -> CursorResult<()> {
        sink.put(self.word.get() >> self.low(sink.order()), self.total - self.head)
    }

    fn low(&self, order: Order) -> u32 {
        if order.is_msb() { 0 } else { self.head }
    }
}

/// The codec of a field with a `span`: the word, the field's bits in it, and the codec of its value.
pub struct InSpan<'a, C>(pub &'a SpanWord, pub Span, pub C);

#[inlined]
impl<C> InSpan<'_, C> {
    /// The offsets at which the field starts and ends, and how its bits lie there. Only the diagnostic cursor needs
    /// them.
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

    fn read<S: Source>(&self, source: &mut S) -> CursorResult<T> {
        let ((first, end, mapping), bits) = (self.place(source), self.2.size().min_bits() as u32);
        source.trace_bit_range(first..end, bits);
        source.split(Word::new(self.1.gather(self.0.word.get()), bits), first, mapping, &self.2)
    }

    fn write<S: Sink>(&self, value: &T, sink: &mut S) -> CursorResult<()> {
        let (first, _, mapping) = self.place(sink);
        let code = sink.join(first, mapping, value, &self.2)?;
        self.0.word.set(self.0.word.get() | self.1.scatter(code));
        Ok(())
    }
}
