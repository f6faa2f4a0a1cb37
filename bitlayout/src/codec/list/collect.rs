//! What becomes of the elements that a list reads.

use bitlayout_derive::inlined;

use crate::protocol::{Abort, Codec, CursorResult, InputPosition, Source};
use crate::schema::PathSegment;

#[inlined]
pub trait Collect<T>: Sized {
    /// With no element yet.
    fn empty<S: Source>(source: &mut S) -> CursorResult<Self>;

    fn len(&self) -> usize;

    fn keep(&mut self, item: T);

    /// Adds those that came next.
    fn append(&mut self, more: Self);

    fn exactly<C: Codec<T>, S: Source>(source: &mut S, count: u64, codec: &C) -> CursorResult<Self>;

    /// All up to the end, if it need not read them. Fewer than `min_element_bits` there are padding.
    fn unread<C: Codec<T>, S: Source>(
        _source: &mut S,
        _min_element_bits: u32,
        _codec: &C,
    ) -> CursorResult<Option<Self>> {
        Ok(None)
    }

    /// Reads the element that is to be kept next.
    fn read_next<C: Codec<T>, S: Source>(&self, source: &mut S, codec: &C) -> CursorResult<T> {
        let (start, segment) = (source.offset(), PathSegment::Index(self.len()));
        source.enter(segment);
        let result = codec.read(source);
        let item = source.leave(segment, result)?;
        if codec.size().min_bits() == 0 && source.offset() == start {
            source.count_empty_element()?;
        }
        Ok(item)
    }

    fn push_next<C: Codec<T>, S: Source>(&mut self, source: &mut S, codec: &C) -> CursorResult<()> {
        let item = self.read_next(source, codec)?;
        self.keep(item);
        Ok(())
    }

    fn push_each<C: Codec<T>, S: Source>(mut self, source: &mut S, count: u64, codec: &C) -> CursorResult<Self> {
        let (start, bits) = (source.offset(), codec.size().min_bits());
        for _ in 0..count {
            if self.push_next(source, codec).is_err() {
                source.note_needed_bits(start, count.saturating_mul(bits as u64));
                return Err(Abort);
            }
        }
        Ok(self)
    }
}

/// Elements that stay in the input. They are read only if there is no other way to find their end.
pub struct InPlaceElements {
    pub(crate) start: InputPosition,
    pub(crate) count: usize,
    /// They go on to the end, and were not counted.
    pub(crate) is_open: bool,
}

#[inlined]
impl<T> Collect<T> for InPlaceElements {
    fn empty<S: Source>(source: &mut S) -> CursorResult<Self> {
        Ok(Self { start: source.position()?, count: 0, is_open: false })
    }

    fn len(&self) -> usize {
        self.count
    }

    fn keep(&mut self, _item: T) {
        self.count += 1;
    }

    fn append(&mut self, more: Self) {
        self.count += more.count;
    }

    fn exactly<C: Codec<T>, S: Source>(source: &mut S, count: u64, codec: &C) -> CursorResult<Self> {
        let (empty, size) = (<Self as Collect<T>>::empty(source)?, codec.size());
        if let (Some(bits @ 1..), Ok(len), false) = (size.fixed_bits(), count.try_into(), source.is_tracing()) {
            source.pass(count, bits)?;
            return Ok(Self { count: len, ..empty });
        }
        source.check_count(count, size.min_bits())?;
        empty.push_each(source, count, codec)
    }

    fn unread<C: Codec<T>, S: Source>(source: &mut S, min_element_bits: u32, codec: &C) -> CursorResult<Option<Self>> {
        let left = source.bits_left();
        match codec.size().fixed_bits() {
            _ if source.is_tracing() => Ok(None),
            Some(bits @ 1..) if left % (bits as u64) < min_element_bits.into() => {
                Self::exactly(source, left / bits as u64, codec).map(Some)
            }
            // One of a fixed size that is cut short is an error of the list, and a region that ends inside a byte has
            // no end that a `InputPosition` can tell.
            None if let empty = <Self as Collect<T>>::empty(source)?
                && (u64::from(empty.start.bit_offset) + left).is_multiple_of(8) =>
            {
                source.pass(left, 1)?;
                Ok(Some(Self { is_open: true, ..empty }))
            }
            _ => Ok(None),
        }
    }
}
