//! What the ways to end a list have in common.

use alloc::vec::Vec;

use bitlayout_inlined::inlined;

use crate::ErrorKind;
use crate::runtime::codec::{Codec, write_or_count};
use crate::runtime::{Outcome, Segment, Sink, Source, Stop};

#[inlined]
pub(super) fn push_next<T, C: Codec<T>, S: Source>(source: &mut S, items: &mut Vec<T>, codec: &C) -> Outcome<()> {
    let (start, segment) = (source.offset(), Segment::Index(items.len()));
    source.enter(segment);
    let outcome = codec.read(source);
    items.push(source.leave(segment, outcome)?);
    if codec.size().min_bits() == 0 && source.offset() == start { source.admit_empty() } else { Ok(()) }
}

#[inlined]
pub(super) fn read_exactly<T, C: Codec<T>, S: Source>(source: &mut S, count: u64, codec: &C) -> Outcome<Vec<T>> {
    let size = codec.size();
    let mut items = Vec::new();
    // Elements that hold lists of their own could each reserve for the same input again.
    if source.admit(count, size.min_bits())? && (C::IS_NUMBER || size.is_fixed() && !size.needs_bytes) {
        items = Vec::with_capacity(count as usize);
        if codec.filler().is_some() {
            items.extend((0..count as usize).map(|_| codec.filler().expect("a codec always has a filler, or never")));
            source.fill(&mut items, codec)?;
            return Ok(items);
        }
    }
    let start = source.offset();
    for _ in 0..count {
        if push_next(source, &mut items, codec).is_err() {
            source.lacked(start, count.saturating_mul(size.min_bits() as u64));
            return Err(Stop);
        }
    }
    Ok(items)
}

/// Writes an element whose end only its bits can mark.
#[inlined]
pub(super) fn write_delimited<T, C: Codec<T>, S: Sink>(item: &T, sink: &mut S, codec: &C) -> Outcome<()> {
    let start = sink.offset();
    write_or_count(item, sink, codec)?;
    if !S::COUNTS && codec.size().min_bits() == 0 && sink.offset() == start {
        return Err(sink
            .fail_here(ErrorKind::Inconsistent, format_args!("the element takes no bits, so it would not read back")));
    }
    Ok(())
}

/// Writes elements that only the end of the input or of a region will mark.
#[inlined]
pub(super) fn write_unmarked<T, C: Codec<T>, S: Sink>(items: &[T], sink: &mut S, codec: &C) -> Outcome<()> {
    if S::COUNTS || codec.size().min_bits() > 0 {
        return sink.put_all(items, codec);
    }
    for (index, item) in items.iter().enumerate() {
        let outcome = write_delimited(item, sink, codec);
        sink.leave(Segment::Index(index), outcome)?;
    }
    Ok(())
}
