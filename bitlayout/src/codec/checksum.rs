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

/// Calls the user's checksum function. A function of the wrong type gives one compile error, here.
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
    /// A checksum by `function` of the bits at the offsets `over`.
    pub fn new(function: F, over: Range<u64>) -> Self {
        Self { function, over }
    }

    fn whole_bytes(&self) -> ComputedValue<()> {
        let bits = self.over.end - self.over.start;
        if bits.is_multiple_of(8) { Ok(()) } else { Err(ComputeError::NotWholeBytes(bits)) }
    }

    // No closure here takes the cursor. One that was not inlined would link the diagnostic cursor into a `terse-errors`
    // build.
    fn compare<S: Source>(&self, source: &mut S, mark: S::Mark, place: Range<u64>, stored: Number) -> CursorResult<()> {
        if let Err(cause) = self.whole_bytes() {
            return Err(cause.report("checksum", place.start, source));
        }
        let (Self { function, over }, order) = (self, source.order());
        let sum = match over.contains(&place.start) {
            true => {
                let hole = place.start - over.start..place.end - over.start;
                source.with_recorded(
                    mark,
                    over.clone(),
                    #[cfg_attr(not(debug_assertions), inline(always))]
                    |bytes| with_hole(bytes, hole, order, function),
                )?
            }
            false => Some(source.with_recorded(mark, over.clone(), function)?),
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

    /// The checksum of bytes that have been written. `is_inside` says that the checksum field lies among them. The
    /// result is 0 for a sink that keeps no bytes.
    pub fn of_written<T: Numeric, S: Sink>(&self, sink: &mut S, is_inside: bool) -> CursorResult<ComputedValue<T>> {
        if let Err(cause) = self.whole_bytes() {
            return Ok(Err(cause));
        } else if is_inside && (self.over.end - self.over.start) / 8 > ScratchBuffer::MAX_BYTES as u64 {
            return Ok(Err(ComputeError::TooLong));
        }
        let sum = sink.with_recorded(self.over.clone(), &self.function)?;
        Ok(sum.unwrap_or_default().fit())
    }
}

/// Calls `read` with a copy of `bytes` in which the bits at `hole` are zero. `None` if there is no space for the copy.
#[inlined]
fn with_hole<R>(bytes: &[u8], hole: Range<u64>, order: Order, read: impl Fn(&[u8]) -> R) -> Option<R> {
    let zeros = Word::new(0, (hole.end - hole.start) as u32);
    // Most such ranges are short headers, for which an allocation would take longer than the checksum.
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
    copy.written_bytes().map(change)
}

#[inlined]
impl FieldList {
    /// Compares the `stored` checksum in field `index`, which was read from the offsets `place`, with the computed one.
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
        self.in_field(source, index, result)
    }

    /// Writes zeros for the checksum in field `index`, whose range is not all written yet.
    pub fn reserve<T, C: Codec<T>, S: Sink>(self, sink: &mut S, index: usize, codec: C) -> CursorResult<()> {
        let result = sink.reserve(codec.size().min_bits() as u32);
        self.in_field(sink, index, result)
    }

    /// Writes the checksum `sum` over the zeros that were reserved at the offset `at`.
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
        self.in_field(sink, index, result)
    }
}
