//! Where a list's elements go as they are read: into a `Vec`, or nowhere if the list is zero-copy.

use bitlayout_derive::inlined;

use crate::protocol::{Abort, Codec, CursorResult, InputPosition, Source};
use crate::schema::PathSegment;

/// A collection that a list is read into.
#[inlined]
pub trait Collect<T>: Sized {
    /// A collection with no elements, which starts at the position of `source`.
    fn empty<S: Source>(source: &mut S) -> CursorResult<Self>;

    /// The number of elements.
    fn len(&self) -> usize;

    /// Adds an element.
    fn push(&mut self, item: T);

    /// Adds the elements of `more`, which followed these in the input.
    fn append(&mut self, more: Self);

    /// Reads exactly `count` elements.
    fn exactly<C: Codec<T>, S: Source>(source: &mut S, count: u64, codec: &C) -> CursorResult<Self>;

    /// Takes all elements up to the end without decoding them, or returns `None` if they must be decoded. Fewer than
    /// `min_element_bits` at the end are padding.
    fn skip_rest<C: Codec<T>, S: Source>(
        _source: &mut S,
        _min_element_bits: u32,
        _codec: &C,
    ) -> CursorResult<Option<Self>> {
        Ok(None)
    }

    /// Reads the next element, and does not add it.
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

    /// Reads the next element, and adds it.
    fn push_next<C: Codec<T>, S: Source>(&mut self, source: &mut S, codec: &C) -> CursorResult<()> {
        let item = self.read_next(source, codec)?;
        self.push(item);
        Ok(())
    }

    /// Reads and adds `count` elements, one by one.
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

/// The position and the count of elements that stay in the input. They are decoded only if there is no other way to
/// find their end.
pub struct InPlaceElements {
    pub(crate) start: InputPosition,
    pub(crate) count: usize,
    /// Whether the elements continue to the end of the input or the region, and were not counted.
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

    fn push(&mut self, _item: T) {
        self.count += 1;
    }

    fn append(&mut self, more: Self) {
        self.count += more.count;
    }

    fn exactly<C: Codec<T>, S: Source>(source: &mut S, count: u64, codec: &C) -> CursorResult<Self> {
        let (empty, size) = (<Self as Collect<T>>::empty(source)?, codec.size());
        if let (Some(bits @ 1..), Ok(len), false) = (size.fixed_bits(), count.try_into(), source.is_tracing()) {
            source.skip_elements(count, bits)?;
            return Ok(Self { count: len, ..empty });
        }
        source.check_count(count, size.min_bits())?;
        empty.push_each(source, count, codec)
    }

    fn skip_rest<C: Codec<T>, S: Source>(
        source: &mut S,
        min_element_bits: u32,
        codec: &C,
    ) -> CursorResult<Option<Self>> {
        let left = source.bits_left();
        match codec.size().fixed_bits() {
            _ if source.is_tracing() => Ok(None),
            Some(bits @ 1..) if left % (bits as u64) < min_element_bits.into() => {
                Self::exactly(source, left / bits as u64, codec).map(Some)
            }
            // Two cases fall through to decoding: a last element of fixed size that is cut short, which is an error,
            // and a region that ends inside a byte, which an `InputPosition` cannot express.
            None if let empty = <Self as Collect<T>>::empty(source)?
                && (u64::from(empty.start.bit_offset) + left).is_multiple_of(8) =>
            {
                source.skip_elements(left, 1)?;
                Ok(Some(Self { is_open: true, ..empty }))
            }
            _ => Ok(None),
        }
    }
}
