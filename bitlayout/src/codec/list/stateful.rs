//! A list in which each element depends on those before it: `state` and `next`.

use core::cell::Cell;

use bitlayout_derive::inlined;

use super::collect::Collect;
use super::plain::{ListCodec, ListEnding};
use crate::codec::read_back::{ReadBack, read_back};
use crate::protocol::{Codec, Cursor, CursorResult, ListItems, Sink, Source, evaluated, evaluated_at};
use crate::schema::Size;

#[derive(Clone, Copy)]
pub struct StatefulList<E, X, M, N> {
    ending: E,
    first: Option<X>,
    /// Makes the codec of an element from the state before it.
    make: M,
    next: N,
    /// The width of an element depends on the state.
    has_widths: bool,
    /// `next` looks at a part of the element that the encoder works out.
    sees_computed: bool,
}

#[inlined]
impl<E, X, M, N> StatefulList<E, X, M, N> {
    pub fn new<T, C>(ending: E, first: Option<X>, [has_widths, sees_computed]: [bool; 2], make: M, next: N) -> Self
    where
        X: Copy,
        M: Fn(X) -> C,
        N: Fn(&T, X, &mut ReadBack<X>) -> Option<X>,
    {
        Self { ending, first, make, next, has_widths, sees_computed }
    }

    /// Never fixed, so that the elements go one by one.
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

/// The codec of whichever element comes next.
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
        let mut again = ReadBack::new(sink, self.state.get());
        codec.write(item, sink)?;
        let next = (self.list.next)(fresh.as_ref().unwrap_or(item), self.state.get(), &mut again);
        again.finish(sink)?;
        self.state.set(evaluated_at(next, "next", start, sink)?);
        Ok(())
    }
}
