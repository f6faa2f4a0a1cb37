//! A list whose last element says that it is the last.

use alloc::vec::Vec;
use core::cell::Cell;

use bitlayout_inlined::inlined;

use super::elements::push_next;
use super::listed::Ending;
use crate::ErrorKind;
use crate::runtime::codec::{Codec, evaluated};
use crate::runtime::read_back::read_back;
use crate::runtime::{Outcome, Segment, Sink, Source};

#[derive(Clone, Copy)]
pub struct Until<F> {
    /// Of an element, and the state after it.
    is_last: F,
    /// That function looks at a part of the element that the encoder works out.
    sees_computed: bool,
}

#[inlined]
impl<F> Until<F> {
    pub fn new<T, X>(sees_computed: bool, is_last: F) -> Self
    where
        F: Fn(&T, X) -> Option<bool>,
    {
        Self { is_last, sees_computed }
    }
}

impl<T, X: Copy, F: Fn(&T, X) -> Option<bool>> Ending<T, X> for Until<F> {
    #[inline]
    fn read<C: Codec<T>, S: Source>(&self, source: &mut S, element: &C, state: &Cell<X>) -> Outcome<Vec<T>> {
        let mut items = Vec::new();
        loop {
            push_next(source, &mut items, element)?;
            if evaluated(items.last().and_then(|item| (self.is_last)(item, state.get())), "until", source)? {
                return Ok(items);
            }
        }
    }

    #[inline]
    fn write<C: Codec<T>, S: Sink>(&self, items: &[T], sink: &mut S, element: &C, state: &Cell<X>) -> Outcome<()> {
        if S::COUNTS || sink.is_trial() {
            return sink.put_all(items, element);
        } else if items.is_empty() {
            let reason = format_args!("the list is empty, and needs a last element for which `until` holds");
            return Err(sink.fail_here(ErrorKind::Inconsistent, reason));
        }
        for (index, item) in items.iter().enumerate() {
            let (start, before) = (sink.offset(), state.get());
            let fresh = self.sees_computed.then(|| read_back(sink, item, element, &|| state.set(before))).flatten();
            let outcome = element.write(item, sink).and_then(|()| {
                let is_last = evaluated((self.is_last)(fresh.as_ref().unwrap_or(item), state.get()), "until", sink)?;
                let reason = match (is_last, index + 1 == items.len()) {
                    (true, false) => "`until` holds for this element, so those after it would not read back",
                    (false, true) => "`until` does not hold for the last element",
                    _ => return Ok(()),
                };
                Err(sink.fail(start, ErrorKind::Inconsistent, format_args!("{reason}")))
            });
            sink.leave(Segment::Index(index), outcome)?;
        }
        Ok(())
    }
}
