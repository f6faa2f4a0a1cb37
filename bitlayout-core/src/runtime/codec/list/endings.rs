//! The ends that are told by the bits around a list: `count`, `prefix`, `terminator` and `rest`.

use alloc::vec::Vec;
use core::cell::Cell;

use bitlayout_inlined::inlined;

use super::elements::{push_next, read_exactly, write_delimited, write_unmarked};
use super::listed::Ending;
use crate::ErrorKind;
use crate::runtime::codec::{Codec, Length, as_count, evaluated};
use crate::runtime::{Outcome, Segment, Sink, Source, reentry};

#[derive(Clone, Copy)]
pub struct Counted(pub Option<i128>);

impl<T, X: Copy> Ending<T, X> for Counted {
    #[inline]
    fn read<C: Codec<T>, S: Source>(&self, source: &mut S, element: &C, _state: &Cell<X>) -> Outcome<Vec<T>> {
        let count = as_count(evaluated(self.0, "count", source)?, "count", source.offset(), source)?;
        read_exactly(source, count, element)
    }

    #[inline]
    fn write<C: Codec<T>, S: Sink>(&self, items: &[T], sink: &mut S, element: &C, _state: &Cell<X>) -> Outcome<()> {
        if !S::COUNTS {
            let (count, len) = (evaluated(self.0, "count", sink)?, items.len());
            if count != len as i128 {
                let reason = format_args!("the length is {len}, but `count` is {count}");
                return Err(sink.fail_here(ErrorKind::Inconsistent, reason));
            }
        }
        sink.put_all(items, element)
    }
}

#[derive(Clone, Copy)]
pub struct Prefixed<L>(pub L);

#[inlined]
impl<T, X: Copy, L: Length> Ending<T, X> for Prefixed<L> {
    // Inlined so that the prefix is a constant, as with a terminator.
    fn read<C: Codec<T>, S: Source>(&self, source: &mut S, element: &C, _state: &Cell<X>) -> Outcome<Vec<T>> {
        let count = self.0.read(source)?;
        read_exactly(source, count, element)
    }

    fn write<C: Codec<T>, S: Sink>(&self, items: &[T], sink: &mut S, element: &C, _state: &Cell<X>) -> Outcome<()> {
        self.0.write(items.len() as u64, sink)?;
        sink.put_all(items, element)
    }
}

#[derive(Clone, Copy)]
pub struct Terminated(pub &'static [u8]);

impl Terminated {
    /// The elements that can be counted first, and so read together.
    #[inlined]
    fn read_at_hand<T, C: Codec<T>, S: Source>(self, source: &mut S, element: &C) -> Outcome<Vec<T>> {
        match element.size().fixed_bits().and_then(|bits| source.count_until(self.0, bits)) {
            Some(count) => read_exactly(source, count as u64, element),
            None => Ok(Vec::new()),
        }
    }
}

#[inlined]
impl<T, X: Copy> Ending<T, X> for Terminated {
    // Inlined so that the terminator is a constant. A type that contains itself recurses through
    // the call in `Source::apart`, which is not forced inline.
    fn read<C: Codec<T>, S: Source>(&self, source: &mut S, element: &C, _state: &Cell<X>) -> Outcome<Vec<T>> {
        let mut items = self.read_at_hand(source, element)?;
        while !source.take_terminator(self.0)? {
            push_next(source, &mut items, element)?;
            if S::WAITS {
                items.append(&mut self.read_at_hand(source, element)?);
            }
        }
        Ok(items)
    }

    fn write<C: Codec<T>, S: Sink>(&self, items: &[T], sink: &mut S, element: &C, state: &Cell<X>) -> Outcome<()> {
        if S::COUNTS {
            return sink.put_all(items, element).and_then(|()| sink.put_bytes(self.0));
        }
        sink.require(element.size().min_bits().saturating_mul(items.len()).saturating_add(self.0.len() * 8))?;
        let is_trial = sink.is_trial() || reentry::is_in_trial();
        for (index, item) in items.iter().enumerate() {
            let before = state.get();
            let outcome = if !is_trial && sink.starts_with(&items[index..], self.0, element)? {
                Err(sink
                    .fail_here(ErrorKind::Inconsistent, format_args!("the element would read back as the terminator")))
            } else {
                state.set(before);
                write_delimited(item, sink, element)
            };
            sink.leave(Segment::Index(index), outcome)?;
        }
        sink.put_bytes(self.0)
    }
}

#[derive(Clone, Copy)]
pub struct Rest;

#[inlined]
impl Rest {
    /// Fewer bits than this at the end are the padding of the last byte, and no element.
    fn least_bits<T>(element: &impl Codec<T>) -> u32 {
        element.size().min_bits().clamp(1, 8) as u32
    }

    /// As for a terminated list.
    fn read_at_hand<T, C: Codec<T>, S: Source>(source: &mut S, element: &C) -> Outcome<Vec<T>> {
        let known = element.size().fixed_bits().and_then(|bits| source.count_left(bits));
        read_exactly(source, known.unwrap_or(0), element)
    }
}

impl<T, X: Copy> Ending<T, X> for Rest {
    #[inline]
    fn read<C: Codec<T>, S: Source>(&self, source: &mut S, element: &C, _state: &Cell<X>) -> Outcome<Vec<T>> {
        let mut items = Self::read_at_hand(source, element)?;
        while source.has(Self::least_bits(element))? {
            push_next(source, &mut items, element)?;
            if S::WAITS {
                items.append(&mut Self::read_at_hand(source, element)?);
            }
        }
        Ok(items)
    }

    #[inline]
    fn write<C: Codec<T>, S: Sink>(&self, items: &[T], sink: &mut S, element: &C, _state: &Cell<X>) -> Outcome<()> {
        write_unmarked(items, sink, element)?;
        let padding = sink.padding();
        if padding >= Self::least_bits(element).into() {
            let reason = format_args!("the {padding} bits that pad the last byte would read back as an element");
            return Err(sink.fail_here(ErrorKind::Inconsistent, reason));
        }
        Ok(())
    }
}
