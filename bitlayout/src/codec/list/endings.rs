//! The four simple ways to end a list: `count`, `prefix`, `terminator` and `rest`.

use core::borrow::Borrow;
use core::cell::Cell;

use bitlayout_derive::inlined;

use super::collect::Collect;
use super::plain::ListEnding;
use crate::bits::find_terminator;
use crate::codec::length::{Length, as_count};
use crate::codec::reentry;
use crate::error::ErrorKind;
use crate::protocol::{Codec, CursorResult, ListItems, Sink, Source, evaluated, write_delimited};
use crate::schema::{PathSegment, Size};

/// `count`: an expression gives the number of elements.
#[derive(Clone, Copy)]
pub struct Counted(pub Option<i128>);

#[inlined]
impl<T, X: Copy> ListEnding<T, X> for Counted {
    // Inlined so that the width of an element is a constant.
    fn read<G: Collect<T>, C: Codec<T>, S: Source>(
        &self,
        source: &mut S,
        element: &C,
        _state: &Cell<X>,
    ) -> CursorResult<G> {
        let count = as_count(evaluated(self.0, "count", source)?, "count", source.offset(), source)?;
        G::exactly(source, count, element)
    }

    fn write<I: ListItems<T>, C: Codec<T>, S: Sink>(
        &self,
        items: I,
        sink: &mut S,
        element: &C,
        _state: &Cell<X>,
    ) -> CursorResult<()> {
        if !S::MEASURING {
            let (count, len) = (evaluated(self.0, "count", sink)?, items.len());
            if count != len as i128 {
                let reason = format_args!("the length is {len}, but `count` is {count}");
                return Err(sink.fail_here(ErrorKind::Inconsistent, reason));
            }
        }
        items.put_all(sink, element)
    }
}

/// `prefix`: the number of elements is stored before them.
#[derive(Clone, Copy)]
pub struct Prefixed<L>(pub L);

#[inlined]
impl<T, X: Copy, L: Length> ListEnding<T, X> for Prefixed<L> {
    // Inlined so that the width of the prefix is a constant.
    fn read<G: Collect<T>, C: Codec<T>, S: Source>(
        &self,
        source: &mut S,
        element: &C,
        _state: &Cell<X>,
    ) -> CursorResult<G> {
        let count = self.0.read(source)?;
        G::exactly(source, count, element)
    }

    fn write<I: ListItems<T>, C: Codec<T>, S: Sink>(
        &self,
        items: I,
        sink: &mut S,
        element: &C,
        _state: &Cell<X>,
    ) -> CursorResult<()> {
        self.0.write(items.len() as u64, sink)?;
        items.put_all(sink, element)
    }
}

/// `terminator`: these bytes follow the last element.
#[derive(Clone, Copy)]
pub struct Terminated(pub &'static [u8]);

impl Terminated {
    /// Reads in bulk the elements that a search for the terminator can count.
    #[inlined]
    fn read_available<T, G: Collect<T>, C: Codec<T>, S: Source>(self, source: &mut S, element: &C) -> CursorResult<G> {
        match element.size().fixed_bits().and_then(|bits| source.count_until(self.0, bits)) {
            Some(count) => G::exactly(source, count as u64, element),
            None => G::empty(source),
        }
    }

    /// Writes elements of `stride` bytes and the terminator, and then checks that a decoder would not find a terminator
    /// sooner.
    #[inlined]
    fn write_then_search<T, C: Codec<T>, S: Sink>(
        self,
        items: impl ListItems<T>,
        sink: &mut S,
        element: &C,
        stride: usize,
        is_trial: bool,
    ) -> CursorResult<()> {
        let (start, len) = (sink.offset(), items.len());
        items.put_all(sink, element)?;
        sink.put_byte_array(self.0)?;
        if is_trial {
            return Ok(());
        }
        let found = sink.with_recorded(
            start..sink.offset(),
            #[inline(always)]
            |bytes| find_terminator(bytes, self.0, stride),
        )?;
        if found == Some(Ok(len)) { Ok(()) } else { Err(sink.fail_here(ErrorKind::Inconsistent, format_args!(""))) }
    }
}

#[inlined]
impl<T, X: Copy> ListEnding<T, X> for Terminated {
    // Inlined so that the terminator is a constant. A type that contains itself recurses through
    // the call in `Source::outlined`, which is not forced inline.
    fn read<G: Collect<T>, C: Codec<T>, S: Source>(
        &self,
        source: &mut S,
        element: &C,
        _state: &Cell<X>,
    ) -> CursorResult<G> {
        let mut items: G = self.read_available(source, element)?;
        while !source.take_terminator(self.0)? {
            items.push_next(source, element)?;
            if S::WAITS {
                items.append(self.read_available(source, element)?);
            }
        }
        Ok(items)
    }

    fn write<I: ListItems<T>, C: Codec<T>, S: Sink>(
        &self,
        items: I,
        sink: &mut S,
        element: &C,
        state: &Cell<X>,
    ) -> CursorResult<()> {
        if S::MEASURING {
            return items.put_all(sink, element).and_then(|()| sink.put_bytes(self.0));
        }
        sink.require(element.size().min_bits().saturating_mul(items.len()).saturating_add(self.0.len() * 8))?;
        let is_trial = sink.is_trial() || reentry::is_in_trial();
        if let (true, Some(bits @ 1..)) = (S::FAST, element.size().fixed_bits())
            && bits.is_multiple_of(8)
        {
            return self.write_then_search(items, sink, element, bits / 8, is_trial);
        }
        let mut left = items;
        for index in 0.. {
            let (onward, before) = (left, state.get());
            let Some(item) = left.next_at(index, sink)? else { break };
            let result = if !is_trial && sink.starts_with(onward, self.0, element)? {
                Err(sink
                    .fail_here(ErrorKind::Inconsistent, format_args!("the element would read back as the terminator")))
            } else {
                state.set(before);
                write_delimited(item.borrow(), sink, element)
            };
            sink.leave(PathSegment::Index(index), result)?;
        }
        sink.put_byte_array(self.0)
    }
}

/// The fewest bits at the end of the input that are an element. Fewer are the padding of the last byte.
#[inlined]
pub(crate) fn min_element_bits(element: Size) -> u32 {
    element.min_bits().clamp(1, 8) as u32
}

/// `rest`: the elements continue to the end of the input or the region.
#[derive(Clone, Copy)]
pub struct Rest;

#[inlined]
impl Rest {
    /// Reads in bulk the elements of a fixed size that are known to be in the input.
    fn read_available<T, G: Collect<T>, C: Codec<T>, S: Source>(source: &mut S, element: &C) -> CursorResult<G> {
        let known = element
            .size()
            .fixed_bits()
            .filter(|_| S::FAST && !S::IS_WORD)
            .and_then(|bits| source.bits_left().checked_div(bits as u64));
        G::exactly(source, known.unwrap_or(0), element)
    }
}

impl<T, X: Copy> ListEnding<T, X> for Rest {
    #[inline]
    fn read<G: Collect<T>, C: Codec<T>, S: Source>(
        &self,
        source: &mut S,
        element: &C,
        _state: &Cell<X>,
    ) -> CursorResult<G> {
        if let Some(items) = G::skip_rest(source, min_element_bits(element.size()), element)? {
            return Ok(items);
        }
        let mut items: G = Self::read_available(source, element)?;
        while source.has(min_element_bits(element.size()))? {
            items.push_next(source, element)?;
            if S::WAITS {
                items.append(Self::read_available(source, element)?);
            }
        }
        Ok(items)
    }

    // A real call would take the address of the output, and its bit offset would no longer be a constant in the caller.
    #[inlined]
    fn write<I: ListItems<T>, C: Codec<T>, S: Sink>(
        &self,
        items: I,
        sink: &mut S,
        element: &C,
        _state: &Cell<X>,
    ) -> CursorResult<()> {
        { items }.put_unmarked(usize::MAX, sink, element)?;
        let padding = sink.padding();
        if padding >= min_element_bits(element.size()).into() {
            let reason = format_args!("the {padding} bits that pad the last byte would read back as an element");
            return Err(sink.fail_here(ErrorKind::Inconsistent, reason));
        }
        Ok(())
    }
}
