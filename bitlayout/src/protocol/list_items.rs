//! The elements of a list that is being written.

use core::borrow::Borrow;

use bitlayout_derive::inlined;

use super::abort::CursorResult;
use super::codec::{Codec, write_or_count};
use super::sink::Sink;
use crate::error::ErrorKind;
use crate::schema::PathSegment;

/// The elements that are still to be written: a slice, or a [`List`](crate::List) that decodes them as it goes.
#[inlined]
pub trait ListItems<T>: Copy {
    /// An element, borrowed or owned.
    type Item: Borrow<T>;

    /// The number of elements left.
    fn len(&self) -> usize;

    /// Whether no element is left.
    fn is_empty(&self) -> bool;

    /// The last element, if it can be had without decoding.
    fn last(&self) -> Option<&T> {
        None
    }

    /// Takes the next element. An error in decoding it is reported to `sink`.
    fn next<S: Sink>(&mut self, sink: &mut S) -> CursorResult<Option<Self::Item>>;

    /// Writes the next `max` elements, or all if there are fewer.
    fn put_first<C: Codec<T>, S: Sink>(&mut self, max: usize, sink: &mut S, codec: &C) -> CursorResult<()>;

    /// Writes all the elements that are left.
    fn put_all<C: Codec<T>, S: Sink>(mut self, sink: &mut S, codec: &C) -> CursorResult<()> {
        self.put_first(usize::MAX, sink, codec)
    }

    /// Like [`next`](Self::next), and adds `index` to the path of an error.
    fn next_at<S: Sink>(&mut self, index: usize, sink: &mut S) -> CursorResult<Option<Self::Item>> {
        let item = self.next(sink);
        sink.leave(PathSegment::Index(index), item)
    }

    /// Like [`put_first`](Self::put_first), for a list that ends with the input or the region. Each element must take
    /// some bits, or it would not be read back.
    fn put_unmarked<C: Codec<T>, S: Sink>(&mut self, max: usize, sink: &mut S, codec: &C) -> CursorResult<()> {
        if S::MEASURING || codec.size().min_bits() > 0 {
            return self.put_first(max, sink, codec);
        }
        for index in 0..max {
            let Some(item) = self.next_at(index, sink)? else { break };
            let result = write_delimited(item.borrow(), sink, codec);
            sink.leave(PathSegment::Index(index), result)?;
        }
        Ok(())
    }
}

#[inlined]
impl<'a, T> ListItems<T> for &'a [T] {
    type Item = &'a T;

    fn len(&self) -> usize {
        <[T]>::len(self)
    }

    fn is_empty(&self) -> bool {
        <[T]>::is_empty(self)
    }

    fn last(&self) -> Option<&T> {
        <[T]>::last(self)
    }

    fn next<S: Sink>(&mut self, _sink: &mut S) -> CursorResult<Option<&'a T>> {
        Ok(self.split_off_first())
    }

    fn put_first<C: Codec<T>, S: Sink>(&mut self, max: usize, sink: &mut S, codec: &C) -> CursorResult<()> {
        let (first, rest) = self.split_at(max.min(<[T]>::len(self)));
        *self = rest;
        sink.put_list(first, codec)
    }

    fn put_all<C: Codec<T>, S: Sink>(self, sink: &mut S, codec: &C) -> CursorResult<()> {
        sink.put_list(self, codec)
    }
}

/// Writes an element of a list that has no count, and fails if the element takes no bits.
#[inlined]
pub(crate) fn write_delimited<T, C: Codec<T>, S: Sink>(item: &T, sink: &mut S, codec: &C) -> CursorResult<()> {
    let start = sink.offset();
    write_or_count(item, sink, codec)?;
    if !S::MEASURING && codec.size().min_bits() == 0 && sink.offset() == start {
        return Err(sink
            .fail_here(ErrorKind::Inconsistent, format_args!("the element takes no bits, so it would not read back")));
    }
    Ok(())
}
