//! A list in which each element depends on those before it: `state` and `next`.

use core::cell::Cell;

use bitlayout_derive::inlined;

use super::collect::Collect;
use super::plain::{ListCodec, ListEnding};
use crate::codec::read_back::{ReadBack, read_back};
use crate::protocol::{Codec, Cursor, CursorResult, ListItems, Sink, Source, evaluated, evaluated_at};
use crate::schema::Size;

/// A list whose elements each get a codec from the state that the elements before them left.
#[derive(Clone, Copy)]
pub struct StatefulList<E, X, M, N> {
    ending: E,
    /// The state before the first element.
    first: Option<X>,
    /// Makes the codec of an element from the state before it.
    make: M,
    /// Computes the state after an element.
    next: N,
    /// Whether the width of an element depends on the state.
    has_widths: bool,
    /// Whether `next` uses a part of the element that the encoder computes.
    sees_computed: bool,
}

#[inlined]
impl<E, X, M, N> StatefulList<E, X, M, N> {
    /// A list from its parts. The bounds here let the compiler infer the types of the closures' parameters.
    pub fn new<T, C>(ending: E, first: Option<X>, [has_widths, sees_computed]: [bool; 2], make: M, next: N) -> Self
    where
        X: Copy,
        M: Fn(X) -> C,
        N: Fn(&T, X, &mut ReadBack<X>) -> Option<X>,
    {
        Self { ending, first, make, next, has_widths, sees_computed }
    }

    /// The size of an element. It is never fixed, so that no bulk path skips the state.
    fn size_of_each<T, C: Codec<T>>(&self) -> Size
    where
        X: Copy,
        M: Fn(X) -> C,
    {
        let min = self.first.filter(|_| !self.has_widths).map(|first| (self.make)(first).size());
        Size::varying(min.map_or(0, Size::min_bits), 1)
    }

    fn start(&self, cursor: &mut impl Cursor) -> CursorResult<NextElement<'_, E, X, M, N>>
    where
        X: Copy,
    {
        Ok(NextElement { list: self, state: Cell::new(evaluated(self.first, "state", cursor)?) })
    }
}

#[inlined]
impl<T, E, X, C, M, N> ListCodec<T> for StatefulList<E, X, M, N>
where
    E: ListEnding<T, X>,
    X: Copy,
    C: Codec<T>,
    M: Fn(X) -> C,
    N: Fn(&T, X, &mut ReadBack<X>) -> Option<X>,
{
    fn element_size(&self) -> Size {
        self.size_of_each()
    }

    fn read_list<G: Collect<T>, S: Source>(&self, source: &mut S) -> CursorResult<G> {
        let element = self.start(source)?;
        self.ending.read(source, &element, &element.state)
    }

    fn write_list<I: ListItems<T>, S: Sink>(&self, items: I, sink: &mut S) -> CursorResult<()> {
        let element = self.start(sink)?;
        self.ending.write(items, sink, &element, &element.state)
    }
}

/// The codec of the next element, which advances the state each time it is used.
struct NextElement<'a, E, X, M, N> {
    list: &'a StatefulList<E, X, M, N>,
    state: Cell<X>,
}

#[inlined]
impl<T, E, X: Copy, C: Codec<T>, M: Fn(X) -> C, N: Fn(&T, X, &mut ReadBack<X>) -> Option<X>> Codec<T>
    for NextElement<'_, E, X, M, N>
{
    const MAY_BE_SMALL: bool = false;

    fn size(&self) -> Size {
        self.list.size_of_each()
    }

    fn read<S: Source>(&self, source: &mut S) -> CursorResult<T> {
        let start = source.offset();
        let item = (self.list.make)(self.state.get()).read(source)?;
        let next = (self.list.next)(&item, self.state.get(), &mut { ReadBack::NEVER });
        self.state.set(evaluated_at(next, "next", start, source)?);
        Ok(item)
    }

    fn write<S: Sink>(&self, item: &T, sink: &mut S) -> CursorResult<()> {
        let (start, codec) = (sink.offset(), (self.list.make)(self.state.get()));
        let fresh = if self.list.sees_computed { read_back(sink, item, &codec, &|| ())? } else { None };
        let mut read_back_state = ReadBack::new(sink, self.state.get());
        codec.write(item, sink)?;
        let next = (self.list.next)(fresh.as_ref().unwrap_or(item), self.state.get(), &mut read_back_state);
        read_back_state.finish(sink)?;
        self.state.set(evaluated_at(next, "next", start, sink)?);
        Ok(())
    }
}
