//! The traits of list codecs, and the list that has no state.

use core::cell::Cell;

use bitlayout_derive::inlined;

use super::collect::Collect;
use crate::protocol::{Codec, CursorResult, ListItems, Sink, Source};
use crate::schema::Size;
use crate::simd::PlainInteger;

/// A way to tell where a list ends. `state` is the list's `state`, which the codec `element` advances.
pub trait ListEnding<T, X: Copy> {
    /// Reads the elements and the ending.
    fn read<G: Collect<T>, C: Codec<T>, S: Source>(
        &self,
        source: &mut S,
        element: &C,
        state: &Cell<X>,
    ) -> CursorResult<G>;

    /// Writes the elements and the ending.
    fn write<I: ListItems<T>, C: Codec<T>, S: Sink>(
        &self,
        items: I,
        sink: &mut S,
        element: &C,
        state: &Cell<X>,
    ) -> CursorResult<()>;
}

/// The codec of a list, whichever type holds its elements.
pub trait ListCodec<T> {
    /// The size of one element.
    fn element_size(&self) -> Size;

    /// The result of `Codec::plain` for an element.
    #[inlined]
    fn plain_element(&self) -> Option<PlainInteger> {
        None
    }

    /// Reads the list into any collection.
    fn read_list<G: Collect<T>, S: Source>(&self, source: &mut S) -> CursorResult<G>;

    /// Writes `items` as the list.
    fn write_list<I: ListItems<T>, S: Sink>(&self, items: I, sink: &mut S) -> CursorResult<()>;
}

/// A list without a state: its ending, and the codec of an element.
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
