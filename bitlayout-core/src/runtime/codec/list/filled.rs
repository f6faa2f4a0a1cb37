//! A list that ends where only the `fill` of its region is left.

use alloc::vec::Vec;
use core::cell::Cell;

use super::elements::{push_next, read_exactly, write_delimited, write_unmarked};
use super::listed::Ending;
use crate::ErrorKind;
use crate::runtime::codec::{Codec, check_whole_bytes};
use crate::runtime::{Outcome, Segment, Sink, Source};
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
    fn read<C: Codec<T>, S: Source>(&self, source: &mut S, element: &C, _state: &Cell<X>) -> Outcome<Vec<T>> {
        source.before_fill(self.0, |bits| Covering(bits, element))
    }

    #[inline]
    fn write<C: Codec<T>, S: Sink>(&self, items: &[T], sink: &mut S, element: &C, _state: &Cell<X>) -> Outcome<()> {
        let Some((last, others)) = items.split_last() else { return Ok(()) };
        // A trial may have no bytes to look back on.
        if sink.is_trial() {
            return write_unmarked(items, sink, element);
        }
        let start = sink.offset();
        sink.hold();
        write_unmarked(others, sink, element)?;
        let last_start = sink.offset();
        let outcome = write_delimited(last, sink, element).and_then(|()| {
            let (bytes, is_fill) =
                (last_start - (last_start - start) % 8..sink.offset(), |bytes: &[u8]| bits_before(self.0, bytes) == 0);
            // A list that ends inside a byte is refused by its region.
            if (bytes.end - start).is_multiple_of(8) && sink.recall(bytes, is_fill)? == Some(true) {
                let reason = format_args!("the last element would read back as fill");
                return Err(sink.fail(last_start, ErrorKind::Inconsistent, reason));
            }
            Ok(())
        });
        sink.leave(Segment::Index(others.len()), outcome)?;
        sink.release()
    }
}

/// As many elements as start within a number of bits.
struct Covering<'a, C>(u64, &'a C);

impl<T, C: Codec<T>> Codec<Vec<T>> for Covering<'_, C> {
    fn size(&self) -> Size {
        Size::INDIRECT
    }

    #[inline]
    fn read<S: Source>(&self, source: &mut S) -> Outcome<Vec<T>> {
        let (start, bits, element) = (source.offset(), self.0, self.1);
        let whole = element.size().fixed_bits().and_then(|each| bits.checked_div(each as u64));
        let mut items = read_exactly(source, whole.unwrap_or(0), element)?;
        while source.offset() - start < bits {
            push_next(source, &mut items, element)?;
        }
        check_whole_bytes(start, source).map(|_| items)
    }

    fn write<S: Sink>(&self, items: &Vec<T>, sink: &mut S) -> Outcome<()> {
        write_unmarked(items, sink, self.1)
    }
}
