//! Reading and writing the elements of an array or a list one by one.

use bitlayout_derive::inlined;

use super::abort::CursorResult;
use super::codec::Codec;
use super::sink::Sink;
use super::source::Source;
use crate::schema::PathSegment;

/// Runs `read` as element `index`, so that errors and dumps name the index.
#[inlined]
pub(crate) fn read_element<T, S: Source>(
    source: &mut S,
    index: usize,
    read: impl FnOnce(&mut S) -> CursorResult<T>,
) -> CursorResult<T> {
    source.enter(PathSegment::Index(index));
    let result = read(source);
    source.leave(PathSegment::Index(index), result)
}

/// Overwrites each of `items` with an element from `source`.
#[inlined]
pub(crate) fn fill_one_by_one<T, C: Codec<T>, S: Source>(
    source: &mut S,
    items: &mut [T],
    codec: &C,
) -> CursorResult<()> {
    for (index, item) in items.iter_mut().enumerate() {
        source.enter(PathSegment::Index(index));
        let result = codec.read(source);
        *item = source.leave(PathSegment::Index(index), result)?;
    }
    Ok(())
}

/// Writes each of `items`.
#[inlined]
pub(crate) fn put_one_by_one<T, C: Codec<T>, S: Sink>(sink: &mut S, items: &[T], codec: &C) -> CursorResult<()> {
    for (index, item) in items.iter().enumerate() {
        let result = codec.write(item, sink);
        sink.leave(PathSegment::Index(index), result)?;
    }
    Ok(())
}
