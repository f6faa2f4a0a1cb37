//! A list as an ending and an element.

use core::cell::Cell;

use bitlayout_derive::inlined;

use super::collect::Collect;
use crate::protocol::{Codec, CursorResult, ListItems, Sink, Source};
use crate::schema::Size;
use crate::simd::PlainInteger;

/// A way to tell where a list ends. `state` is what `element` carries from one to the next.
pub trait ListEnding<T, X: Copy> {
    fn read<G: Collect<T>, C: Codec<T>, S: Source>(
        &self,
        source: &mut S,
        element: &C,
        state: &Cell<X>,
    ) -> CursorResult<G>;

    fn write<I: ListItems<T>, C: Codec<T>, S: Sink>(
        &self,
        items: I,
        sink: &mut S,
        element: &C,
        state: &Cell<X>,
    ) -> CursorResult<()>;
}

/// The codec of a list, whatever holds its elements.
pub trait ListCodec<T> {
    fn element_size(&self) -> Size;

    /// As for the codec of an element.
    #[inlined]
    fn plain_element(&self) -> Option<PlainInteger> {
        None
    }

    fn read_list<G: Collect<T>, S: Source>(&self, source: &mut S) -> CursorResult<G>;

    fn write_list<I: ListItems<T>, S: Sink>(&self, items: I, sink: &mut S) -> CursorResult<()>;
}

#[derive(Clone, Copy)]
pub struct PlainList<E, C>(pub E, pub C);

#[inlined]
impl<T, E: ListEnding<T, ()>, C: Codec<T>> ListCodec<T> for PlainList<E, C> {
    fn element_size(&self) -> Size {
        self.1.size()
    }

    fn plain_element(&self) -> Option<PlainInteger> {
        self.1.plain()
    }

    fn read_list<G: Collect<T>, S: Source>(&self, source: &mut S) -> CursorResult<G> {
        self.0.read(source, &self.1, &Cell::new(()))
    }

    fn write_list<I: ListItems<T>, S: Sink>(&self, items: I, sink: &mut S) -> CursorResult<()> {
        self.0.write(items, sink, &self.1, &Cell::new(()))
    }
}
