//! `order` and `endian` on a field.

#[cfg(feature = "alloc")]
use alloc::boxed::Box;

use bitlayout_derive::inlined;

use crate::bits::{Endian, Mapping, Order, Word, swap_bytes};
use crate::protocol::{Codec, Cursor, CursorResult, Sink, Source, evaluated};
use crate::schema::Size;

/// A field with a constant `order`.
#[derive(Clone, Copy)]
pub struct Reordered<C>(pub Order, pub C);

#[inlined]
impl<T, C: Codec<T>> Codec<T> for Reordered<C> {
    fn size(&self) -> Size {
        self.1.size()
    }

    fn read<S: Source>(&self, source: &mut S) -> CursorResult<T> {
        source.reordered(self.0, &self.1)
    }

    fn write<S: Sink>(&self, value: &T, sink: &mut S) -> CursorResult<()> {
        sink.reordered(self.0, value, &self.1)
    }
}

/// A field whose `order` is an expression.
#[derive(Clone, Copy)]
pub struct InChosenOrder<C>(pub Option<Order>, pub C);

#[inlined]
impl<T, C: Codec<T>> Codec<T> for InChosenOrder<C> {
    fn size(&self) -> Size {
        self.1.size()
    }

    fn read<S: Source>(&self, source: &mut S) -> CursorResult<T> {
        let order = evaluated(self.0, "order", source)?;
        source.reordered(order, &self.1)
    }

    fn write<S: Sink>(&self, value: &T, sink: &mut S) -> CursorResult<()> {
        let order = evaluated(self.0, "order", sink)?;
        sink.reordered(order, value, &self.1)
    }
}

/// A field with `endian`. With `None` it has the byte order of its container.
#[derive(Clone, Copy)]
pub struct WithEndian<C>(pub Option<Endian>, pub C);

impl<C> WithEndian<C> {
    #[inlined]
    fn swaps(&self, cursor: &impl Cursor) -> bool {
        self.0.is_some_and(|endian| endian.order() != cursor.order())
    }
}

#[inlined]
impl<T, C: Codec<T>> Codec<T> for WithEndian<C> {
    fn size(&self) -> Size {
        self.1.size()
    }

    fn initial_value(&self) -> Option<T> {
        self.1.initial_value()
    }

    fn read<S: Source>(&self, source: &mut S) -> CursorResult<T> {
        if !self.swaps(source) {
            return self.1.read(source);
        }
        let (start, bits) = (source.offset(), self.1.size().min_bits() as u32);
        let word = Word::new(swap_bytes(source.take(bits)?, bits), bits);
        source.split(word, start, Mapping::Straight, &self.1)
    }

    #[cfg(feature = "alloc")]
    fn read_boxed<S: Source>(&self, source: &mut S) -> CursorResult<Box<T>> {
        if self.swaps(source) { crate::protocol::read_then_box(self, source) } else { self.1.read_boxed(source) }
    }

    fn write<S: Sink>(&self, value: &T, sink: &mut S) -> CursorResult<()> {
        if !self.swaps(sink) {
            return self.1.write(value, sink);
        }
        let bits = self.1.size().min_bits() as u32;
        let word = sink.join(sink.offset(), Mapping::Straight, value, &self.1)?;
        sink.put(swap_bytes(word, bits), bits)
    }
}
