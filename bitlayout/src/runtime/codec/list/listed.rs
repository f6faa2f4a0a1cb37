//! A list as an ending and an element.

use core::cell::Cell;

use bitlayout_derive::inlined;

use super::Items;
use super::gather::Gather;
use crate::runtime::codec::Codec;
use crate::runtime::kernel::Plain;
use crate::runtime::{Outcome, Sink, Source};
use crate::schema::Size;

/// A way to tell where a list ends. `state` is what `element` carries from one to the next.
pub trait Ending<T, X: Copy> {
    fn read<G: Gather<T>, C: Codec<T>, S: Source>(&self, source: &mut S, element: &C, state: &Cell<X>) -> Outcome<G>;

    fn write<I: Items<T>, C: Codec<T>, S: Sink>(
        &self,
        items: I,
        sink: &mut S,
        element: &C,
        state: &Cell<X>,
    ) -> Outcome<()>;
}

/// The codec of a list, whatever holds its elements.
pub trait ListCodec<T> {
    fn element_size(&self) -> Size;

    /// As for the codec of an element.
    #[inlined]
    fn plain_element(&self) -> Option<Plain> {
        None
    }

    fn read_list<G: Gather<T>, S: Source>(&self, source: &mut S) -> Outcome<G>;

    fn write_list<I: Items<T>, S: Sink>(&self, items: I, sink: &mut S) -> Outcome<()>;
}

#[derive(Clone, Copy)]
pub struct Listed<E, C>(pub E, pub C);

#[inlined]
impl<T, E: Ending<T, ()>, C: Codec<T>> ListCodec<T> for Listed<E, C> {
    fn element_size(&self) -> Size {
        self.1.size()
    }

    fn plain_element(&self) -> Option<Plain> {
        self.1.plain()
    }

    fn read_list<G: Gather<T>, S: Source>(&self, source: &mut S) -> Outcome<G> {
        self.0.read(source, &self.1, &Cell::new(()))
    }

    fn write_list<I: Items<T>, S: Sink>(&self, items: I, sink: &mut S) -> Outcome<()> {
        self.0.write(items, sink, &self.1, &Cell::new(()))
    }
}
