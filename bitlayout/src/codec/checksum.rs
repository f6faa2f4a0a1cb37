//! The `checksum` attribute.

use core::ops::Range;

use bitlayout_derive::inlined;

use super::computed::{ComputeError, ComputedValue, Fit};
use super::field_list::FieldList;
use crate::bits::{Mapping, Order, Word, overwrite};
use crate::cursor::{Buffer, ScratchBuffer};
use crate::error::ErrorKind;
use crate::expr::{Exact, Number, Numeric};
use crate::protocol::{Codec, CursorResult, NEEDS_ALLOCATOR, Sink, Source};

/// Calls the user's function. One of the wrong type is blamed here, and once.
#[inlined]
pub fn checksum_of<R: Exact>(function: impl Fn(&[u8]) -> R, bytes: &[u8]) -> Number {
    function(bytes).number()
}

/// A checksum's function, and the offsets of the bits that it covers.
pub struct Checksum<F> {
    function: F,
    over: Range<u64>,
}

#[inlined]
impl<F: Fn(&[u8]) -> Number> Checksum<F> {
    pub fn new(function: F, over: Range<u64>) -> Self {
        Self { function, over }
    }

    fn whole_bytes(&self) -> ComputedValue<()> {
        let bits = self.over.end - self.over.start;
        if bits.is_multiple_of(8) { Ok(()) } else { Err(ComputeError::NotWholeBytes(bits)) }
    }

    // No closure here takes the cursor: one that stayed out of line would bring the careful one into a small build.
    fn compare<S: Source>(&self, source: &mut S, mark: S::Mark, place: Range<u64>, stored: Number) -> CursorResult<()> {
        if let Err(cause) = self.whole_bytes() {
            return Err(cause.report("checksum", place.start, source));
        }
        let (Self { function, over }, order) = (self, source.order());
        let sum = match over.contains(&place.start) {
            true => {
                let hole = place.start - over.start..place.end - over.start;
                source.recall(
                    mark,
                    over.clone(),
                    #[cfg_attr(not(debug_assertions), inline(always))]
                    |bytes| with_hole(bytes, hole, order, function),
                )?
            }
            false => Some(source.recall(mark, over.clone(), function)?),
        };
        match sum {
            Some(sum) if sum == stored => Ok(()),
            Some(sum) => {
                let (stored, sum) = (stored.wrapped(), sum.wrapped());
                let reason = format_args!("the checksum is {stored:#x}, but the bytes give {sum:#x}");
                Err(source.fail(place.start, ErrorKind::InvalidValue, reason))
            }
            None => Err(source.fail(place.start, ErrorKind::LimitExceeded, format_args!("{NEEDS_ALLOCATOR}"))),
        }
    }

    /// That of what has been written, which it may be inside. It is 0 if the run has no use for it.
    pub fn of_written<T: Numeric, S: Sink>(&self, sink: &mut S, is_inside: bool) -> CursorResult<ComputedValue<T>> {
        if let Err(cause) = self.whole_bytes() {
            return Ok(Err(cause));
        } else if is_inside && (self.over.end - self.over.start) / 8 > ScratchBuffer::MAX_BYTES as u64 {
            return Ok(Err(ComputeError::TooLong));
        }
        let sum = sink.recall(self.over.clone(), &self.function)?;
        Ok(sum.unwrap_or_default().fit())
    }
}

/// Shows `read` a copy of `bytes` with zeros in the bits of `hole`. `None` if there is no room for it.
#[inlined]
fn with_hole<R>(bytes: &[u8], hole: Range<u64>, order: Order, read: impl Fn(&[u8]) -> R) -> Option<R> {
    let zeros = Word::new(0, (hole.end - hole.start) as u32);
    // Most are headers, for which the heap would take longer than the sum.
    let mut small = [0; 64];
    match small.get_mut(..bytes.len()) {
        Some(copy) => {
            copy.copy_from_slice(bytes);
            overwrite(copy, hole.start, zeros, order);
            Some(read(copy))
        }
        None => with_large_copy(bytes, |copy| {
            overwrite(copy, hole.start, zeros, order);
            read(copy)
        }),
    }
}

#[inline(never)]
fn with_large_copy<R>(bytes: &[u8], change: impl FnOnce(&mut [u8]) -> R) -> Option<R> {
    let mut copy = &mut ScratchBuffer::new();
    copy.append(bytes).ok()?;
    copy.kept().map(change)
}

#[inlined]
impl FieldList {
    /// Compares the `stored` value of field `index`, which was read from `place`, with the true one.
    pub fn verify<T: Numeric, F: Fn(&[u8]) -> Number, S: Source>(
        self,
        source: &mut S,
        index: usize,
        mark: S::Mark,
        checksum: Checksum<F>,
        (place, stored): (Range<u64>, Option<&T>),
    ) -> CursorResult<()> {
        let Some(stored) = stored.map(T::to_number) else { return Ok(()) };
        let result = checksum.compare(source, mark, place, stored);
        self.blaming(source, index, result)
    }

    /// Leaves room for field `index`, whose bytes are not all written yet.
    pub fn reserve<T, C: Codec<T>, S: Sink>(self, sink: &mut S, index: usize, codec: C) -> CursorResult<()> {
        let result = sink.reserve(codec.size().min_bits() as u32);
        self.blaming(sink, index, result)
    }

    /// Fills the room that was left at the offset `at`.
    pub fn patch<T, C: Codec<T>, S: Sink>(
        self,
        sink: &mut S,
        index: usize,
        codec: C,
        at: u64,
        sum: ComputedValue<T>,
    ) -> CursorResult<()> {
        if S::MEASURING {
            return Ok(());
        }
        let result = match sum.map(
            #[cfg_attr(not(debug_assertions), inline(always))]
            |sum| sink.join(sink.offset(), Mapping::Straight, &sum, &codec),
        ) {
            Ok(Ok(word)) => sink.patch(at, Word::new(word, codec.size().min_bits() as u32)),
            Ok(Err(abort)) => Err(abort),
            Err(cause) => Err(cause.report("checksum", at, sink)),
        };
        self.blaming(sink, index, result)
    }
}
