//! A list that ends where only the `fill` of its region is left.

use core::borrow::Borrow;
use core::cell::Cell;
use core::marker::PhantomData;

use bitlayout_derive::inlined;

use super::gather::Gather;
use super::items::{Items, write_delimited};
use super::listed::Ending;
use crate::ErrorKind;
use crate::runtime::codec::{Codec, check_whole_bytes};
use crate::runtime::kernel::Integers;
use crate::runtime::{Outcome, Segment, Sink, Source, Stop};
use crate::schema::Size;

/// The number of bits in `bytes` before the run of `fill` that they end in.
#[inline]
pub(crate) fn bits_before(fill: u8, bytes: &[u8]) -> u64 {
    bytes.iter().rposition(|&byte| byte != fill).map_or(0, |last| last as u64 + 1) * 8
}

#[derive(Clone, Copy)]
pub struct Filled(pub u8);

impl<T, X: Copy> Ending<T, X> for Filled {
    #[inline]
    fn read<G: Gather<T>, C: Codec<T>, S: Source>(&self, source: &mut S, element: &C, _state: &Cell<X>) -> Outcome<G> {
        source.before_fill(self.0, |bits| Covering(bits, element, PhantomData))
    }

    #[inlined]
    fn write<I: Items<T>, C: Codec<T>, S: Sink>(
        &self,
        items: I,
        sink: &mut S,
        element: &C,
        _state: &Cell<X>,
    ) -> Outcome<()> {
        let (Some(others), mut left) = (items.len().checked_sub(1), items) else { return Ok(()) };
        // A trial may have no bytes to look back on.
        if sink.is_trial() {
            return left.put_unmarked(usize::MAX, sink, element);
        }
        let start = sink.offset();
        sink.hold();
        if let (true, Some(bits @ 1..)) = (S::FAST && !S::COUNTS, element.size().fixed_bits())
            && bits.is_multiple_of(8)
        {
            left.put_all(sink, element)?;
            // To load what was just copied is to wait for the copy.
            let code = element.plain().zip(items.last()).and_then(|(plain, last)| C::integers().encode(last, plain));
            let is_fill = match code {
                Some(code) => Some(code == u64::from_ne_bytes([self.0; 8]) >> (64 - bits)),
                None => sink.recall(
                    sink.offset() - bits as u64..sink.offset(),
                    #[inline(always)]
                    |bytes| bits_before(self.0, bytes) == 0,
                )?,
            };
            return match is_fill {
                Some(true) => Err(sink.fail_here(ErrorKind::Inconsistent, format_args!(""))),
                _ => Ok(()),
            };
        }
        left.put_unmarked(others, sink, element)?;
        let last = left.next_at(others, sink)?.ok_or(Stop)?;
        let last_start = sink.offset();
        let outcome = write_delimited(last.borrow(), sink, element).and_then(
            #[cfg_attr(not(debug_assertions), inline(always))]
            |()| {
                let (bytes, is_fill) = (last_start - (last_start - start) % 8..sink.offset(), |bytes: &[u8]| {
                    bits_before(self.0, bytes) == 0
                });
                // A list that ends inside a byte is refused by its region.
                if (bytes.end - start).is_multiple_of(8) && sink.recall(bytes, is_fill)? == Some(true) {
                    let reason = format_args!("the last element would read back as fill");
                    return Err(sink.fail(last_start, ErrorKind::Inconsistent, reason));
                }
                Ok(())
            },
        );
        sink.leave(Segment::Index(others), outcome)?;
        sink.release()
    }
}

/// As many elements as start within a number of bits.
struct Covering<'a, T, C>(u64, &'a C, PhantomData<T>);

impl<T, G: Gather<T>, C: Codec<T>> Codec<G> for Covering<'_, T, C> {
    fn size(&self) -> Size {
        Size::INDIRECT
    }

    #[inline]
    fn read<S: Source>(&self, source: &mut S) -> Outcome<G> {
        let (start, bits, element) = (source.offset(), self.0, self.1);
        let whole = element.size().fixed_bits().and_then(|each| bits.checked_div(each as u64));
        let mut items: G = G::exactly(source, whole.unwrap_or(0), element)?;
        while source.offset() - start < bits {
            items.push_next(source, element)?;
        }
        check_whole_bytes(start, source).map(|_| items)
    }

    fn write<S: Sink>(&self, _items: &G, _sink: &mut S) -> Outcome<()> {
        unreachable!("`Filled` writes the elements itself")
    }
}
