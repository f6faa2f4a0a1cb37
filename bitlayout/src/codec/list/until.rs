//! The `until` attribute: a list that ends with the first element for which a condition holds.

use core::borrow::Borrow;
use core::cell::Cell;

use bitlayout_derive::inlined;

use super::collect::Collect;
use super::plain::ListEnding;
use crate::codec::read_back::{ReadBack, read_back};
use crate::error::ErrorKind;
use crate::protocol::{Codec, CursorResult, ListItems, Sink, Source, evaluated_at};
use crate::schema::PathSegment;

/// Ends a list by a condition on each element.
#[derive(Clone, Copy)]
pub struct Until<F> {
    /// The condition. It takes an element, the state after it, and a [`ReadBack`] for an element that borrows.
    is_last: F,
    /// Whether the condition uses a part of the element that the encoder computes.
    sees_computed: bool,
}

#[inlined]
impl<F> Until<F> {
    /// An ending from its condition. The bound here lets the compiler infer the types of the closure's parameters.
    pub fn new<T, X>(sees_computed: bool, is_last: F) -> Self
    where
        F: Fn(&T, X, &mut ReadBack<X>) -> Option<bool>,
    {
        Self { is_last, sees_computed }
    }
}

impl<T, X: Copy, F: Fn(&T, X, &mut ReadBack<X>) -> Option<bool>> ListEnding<T, X> for Until<F> {
    #[inline]
    fn read<G: Collect<T>, C: Codec<T>, S: Source>(
        &self,
        source: &mut S,
        element: &C,
        state: &Cell<X>,
    ) -> CursorResult<G> {
        let mut items: G = G::empty(source)?;
        loop {
            let start = source.offset();
            let item = items.read_next(source, element)?;
            let is_last = (self.is_last)(&item, state.get(), &mut { ReadBack::NEVER });
            items.push(item);
            if evaluated_at(is_last, "until", start, source)? {
                return Ok(items);
            }
        }
    }

    #[inline]
    fn write<I: ListItems<T>, C: Codec<T>, S: Sink>(
        &self,
        items: I,
        sink: &mut S,
        element: &C,
        state: &Cell<X>,
    ) -> CursorResult<()> {
        if S::MEASURING || sink.is_trial() {
            return items.put_all(sink, element);
        } else if items.is_empty() {
            let reason = format_args!("the list is empty, and needs a last element for which `until` holds");
            return Err(sink.fail_here(ErrorKind::Inconsistent, reason));
        }
        let mut left = items;
        for index in 0.. {
            let Some(item) = left.next_at(index, sink)? else { break };
            let (item, start, before) = (item.borrow(), sink.offset(), state.get());
            let fresh =
                if self.sees_computed { read_back(sink, item, element, &|| state.set(before)) } else { Ok(None) };
            let (fresh, mut read_back_state) =
                (sink.leave(PathSegment::Index(index), fresh)?, ReadBack::new(sink, before));
            let result = element.write(item, sink).and_then(|()| {
                let is_last = (self.is_last)(fresh.as_ref().unwrap_or(item), state.get(), &mut read_back_state);
                read_back_state.finish(sink)?;
                let is_last = evaluated_at(is_last, "until", start, sink)?;
                let reason = match (is_last, left.is_empty()) {
                    (true, false) => "`until` holds for this element, so those after it would not read back",
                    (false, true) => "`until` does not hold for the last element",
                    _ => return Ok(()),
                };
                Err(sink.fail(start, ErrorKind::Inconsistent, format_args!("{reason}")))
            });
            sink.leave(PathSegment::Index(index), result)?;
        }
        Ok(())
    }
}
