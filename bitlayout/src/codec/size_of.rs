//! Adds up `size_of(a..=b)` from the sizes of its fields and the padding between them.

use bitlayout_derive::inlined;

use crate::error::ErrorKind;
use crate::protocol::{Codec, CursorResult, InnerSizes, Measured, Sink, SizePlan, Source};
use crate::schema::Size;

/// A running offset in a layout, and the offset at which the measured range starts.
#[derive(Clone, Copy)]
pub struct SizeSum {
    start: u64,
    end: u64,
}

#[inlined]
impl SizeSum {
    /// The start of the layout.
    pub const START: Self = Self { start: 0, end: 0 };

    /// Moves on by `bits`.
    pub fn then(self, bits: u64) -> Self {
        Self { end: self.end.saturating_add(bits), ..self }
    }

    /// An expression's result as a size. An invalid one counts as 0, since writing its field will fail.
    pub fn count(quantity: Option<i128>) -> u64 {
        quantity.and_then(|count| u64::try_from(count).ok()).unwrap_or(0)
    }

    /// Moves on to a multiple of `bits`.
    pub fn aligned(self, bits: u64) -> Self {
        Self { end: self.end.div_ceil(bits).saturating_mul(bits), ..self }
    }

    /// Starts the range at the current offset.
    pub fn opened(self) -> Self {
        Self { start: self.end, ..self }
    }

    /// The size of the range.
    pub fn bits(self) -> u64 {
        self.end - self.start
    }
}

/// The measured size of a value, and its codec. Writing follows the size plan, and checks that the size was right.
pub struct AsMeasured<'a, C>(pub &'a Measured, pub C);

#[inlined]
impl<T, C: Codec<T>> Codec<T> for AsMeasured<'_, C> {
    fn size(&self) -> Size {
        self.1.size()
    }

    fn read<S: Source>(&self, source: &mut S) -> CursorResult<T> {
        self.1.read(source)
    }

    fn write<S: Sink>(&self, value: &T, sink: &mut S) -> CursorResult<()> {
        let (start, Measured { bits, inside }) = (sink.offset(), self.0);
        if S::MEASURING {
            return sink.put_repeated(0, *bits);
        }
        let (plan, place) = match inside {
            InnerSizes::Nowhere => (None, None),
            InnerSizes::Own(plan) => (Some(plan.clone()), Some(0)),
            InnerSizes::At(place) => (sink.plan().cloned(), Some(*place)),
        };
        SizePlan::visit_from(
            plan.as_ref(),
            place,
            #[inline(always)]
            || sink.planned(plan.as_ref(), value, &self.1),
        )?;
        let written = sink.offset() - start;
        if written == *bits {
            return Ok(());
        }
        let reason = format_args!("it takes {written} bits, but took {bits} when it was measured");
        Err(sink.fail(start, ErrorKind::Inconsistent, reason))
    }
}
