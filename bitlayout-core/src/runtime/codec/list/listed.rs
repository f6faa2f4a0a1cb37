//! A list as an ending and an element.

use alloc::vec::Vec;
use core::cell::Cell;

use bitlayout_inlined::inlined;

use crate::runtime::codec::Codec;
use crate::runtime::{Outcome, Sink, Source};
use crate::schema::Size;

/// A way to tell where a list ends. `state` is what `element` carries from one to the next.
pub trait Ending<T, X: Copy> {
    fn read<C: Codec<T>, S: Source>(&self, source: &mut S, element: &C, state: &Cell<X>) -> Outcome<Vec<T>>;

    fn write<C: Codec<T>, S: Sink>(&self, items: &[T], sink: &mut S, element: &C, state: &Cell<X>) -> Outcome<()>;
}

/// A codec for a `Vec` that writes from a slice, so that a `String` can use it too.
pub trait List<T> {
    fn read_list<S: Source>(&self, source: &mut S) -> Outcome<Vec<T>>;

    fn write_list<S: Sink>(&self, items: &[T], sink: &mut S) -> Outcome<()>;
}

macro_rules! list_codecs {
    ($([$($parameter:ident),*] $list:ty;)*) => {$(
        #[inlined]
        impl<T, $($parameter),*> Codec<Vec<T>> for $list
        where
            Self: List<T>,
        {
            fn size(&self) -> Size {
                Size::INDIRECT
            }

            fn read<S: Source>(&self, source: &mut S) -> Outcome<Vec<T>> {
                self.read_list(source)
            }

            fn write<S: Sink>(&self, items: &Vec<T>, sink: &mut S) -> Outcome<()> {
                self.write_list(items, sink)
            }
        }
    )*};
}

list_codecs!([E, C] Listed<E, C>; [E, X, M, N] super::Carrying<E, X, M, N>; [] super::RestOfBytes;);

#[derive(Clone, Copy)]
pub struct Listed<E, C>(pub E, pub C);

#[inlined]
impl<T, E: Ending<T, ()>, C: Codec<T>> List<T> for Listed<E, C> {
    fn read_list<S: Source>(&self, source: &mut S) -> Outcome<Vec<T>> {
        self.0.read(source, &self.1, &Cell::new(()))
    }

    fn write_list<S: Sink>(&self, items: &[T], sink: &mut S) -> Outcome<()> {
        self.0.write(items, sink, &self.1, &Cell::new(()))
    }
}
