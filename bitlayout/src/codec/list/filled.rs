//! A list that ends where only the `fill` bytes of its region are left.

use core::borrow::Borrow;
use core::cell::Cell;
use core::marker::PhantomData;

use bitlayout_derive::inlined;

use super::collect::Collect;
use super::plain::ListEnding;
use crate::bits::bits_before;
use crate::codec::region::check_whole_bytes;
use crate::error::ErrorKind;
use crate::protocol::{Abort, Codec, CursorResult, ListItems, Sink, Source, write_delimited};
use crate::schema::{PathSegment, Size};
use crate::simd::Integers;

/// Ends a list before the trailing run of this byte.
#[derive(Clone, Copy)]
pub struct Filled(pub u8);

impl<T, X: Copy> ListEnding<T, X> for Filled {
    #[inline]
    fn read<G: Collect<T>, C: Codec<T>, S: Source>(
        &self,
        source: &mut S,
        element: &C,
        _state: &Cell<X>,
    ) -> CursorResult<G> {
        source.before_fill(self.0, |bits| ElementsWithin(bits, element, PhantomData))
    }

    #[inlined]
    fn write<I: ListItems<T>, C: Codec<T>, S: Sink>(
        &self,
        items: I,
        sink: &mut S,
        element: &C,
        _state: &Cell<X>,
    ) -> CursorResult<()> {
        let (Some(others), mut left) = (items.len().checked_sub(1), items) else { return Ok(()) };
        // A trial run may keep no bytes to read back.
        if sink.is_trial() {
            return left.put_unmarked(usize::MAX, sink, element);
        }
        let start = sink.offset();
        sink.start_recording();
        if let (true, Some(bits @ 1..)) = (S::FAST && !S::MEASURING, element.size().fixed_bits())
            && bits.is_multiple_of(8)
        {
            left.put_all(sink, element)?;
            // Loading bytes that were just copied stalls on the copy, so the last element is encoded again if that is
            // cheap.
            let code = element.plain().zip(items.last()).and_then(|(plain, last)| C::integers().encode(last, plain));
            let is_fill = match code {
                Some(code) => Some(code == u64::from_ne_bytes([self.0; 8]) >> (64 - bits)),
                None => sink.with_recorded(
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
        let last = left.next_at(others, sink)?.ok_or(Abort)?;
        let last_start = sink.offset();
        let result = write_delimited(last.borrow(), sink, element).and_then(
            #[cfg_attr(not(debug_assertions), inline(always))]
            |()| {
                let (bytes, is_fill) = (last_start - (last_start - start) % 8..sink.offset(), |bytes: &[u8]| {
                    bits_before(self.0, bytes) == 0
                });
                // A list that ends inside a byte is an error that its region reports.
                if (bytes.end - start).is_multiple_of(8) && sink.with_recorded(bytes, is_fill)? == Some(true) {
                    let reason = format_args!("the last element would read back as fill");
                    return Err(sink.fail(last_start, ErrorKind::Inconsistent, reason));
                }
                Ok(())
            },
        );
        sink.leave(PathSegment::Index(others), result)?;
        sink.stop_recording()
    }
}

/// Reads as many elements as start within this number of bits.
struct ElementsWithin<'a, T, C>(u64, &'a C, PhantomData<T>);

impl<T, G: Collect<T>, C: Codec<T>> Codec<G> for ElementsWithin<'_, T, C> {
    fn size(&self) -> Size {
        Size::INDIRECT
    }

    #[inline]
    fn read<S: Source>(&self, source: &mut S) -> CursorResult<G> {
        let (start, bits, element) = (source.offset(), self.0, self.1);
        let whole = element.size().fixed_bits().and_then(|each| bits.checked_div(each as u64));
        let mut items: G = G::exactly(source, whole.unwrap_or(0), element)?;
        while source.offset() - start < bits {
            items.push_next(source, element)?;
        }
        check_whole_bytes(start, source).map(|_| items)
    }

    fn write<S: Sink>(&self, _items: &G, _sink: &mut S) -> CursorResult<()> {
        unreachable!("`Filled` writes the elements itself")
    }
}
