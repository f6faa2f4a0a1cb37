//! A size that was found in advance, and the codec that holds a value to it.

use bitlayout_derive::inlined;

use super::{Counter, Plan};
use crate::ErrorKind;
use crate::runtime::codec::Codec;
use crate::runtime::{Outcome, Sink, Source};
use crate::schema::Size;

pub struct Measured {
    pub bits: u64,
    inside: Inside,
}

/// Where the sizes of its parts are.
enum Inside {
    Nowhere,
    Own(Plan),
    /// At this place in the cursor's plan.
    At(usize),
}

impl Measured {
    #[inlined]
    pub(super) fn alone(bits: u64) -> Self {
        Self { bits, inside: Inside::Nowhere }
    }
}

/// The size of `value`, for a cursor that writes.
#[inlined]
pub(crate) fn afresh<T, C: Codec<T>, S: Sink>(sink: &S, value: &T, codec: &C) -> Measured {
    if let Some(bits) = codec.size().fixed_bits() {
        return Measured::alone(bits as u64);
    }
    if let Some((bits, place)) = sink.plan().and_then(Plan::take) {
        return Measured { bits, inside: Inside::At(place) };
    }
    let (bits, plan) = Counter::run(sink.order(), sink.is_trial(), value, codec);
    Measured { bits, inside: plan.map_or(Inside::Nowhere, Inside::Own) }
}

/// The codec with which a value was measured, and the result.
pub struct AsMeasured<'a, C>(pub &'a Measured, pub C);

#[inlined]
impl<T, C: Codec<T>> Codec<T> for AsMeasured<'_, C> {
    fn size(&self) -> Size {
        self.1.size()
    }

    fn read<S: Source>(&self, source: &mut S) -> Outcome<T> {
        self.1.read(source)
    }

    fn write<S: Sink>(&self, value: &T, sink: &mut S) -> Outcome<()> {
        let (start, Measured { bits, inside }) = (sink.offset(), self.0);
        if S::COUNTS {
            return sink.put_repeated(0, *bits);
        }
        let (plan, place) = match inside {
            Inside::Nowhere => (None, None),
            Inside::Own(plan) => (Some(plan.clone()), Some(0)),
            Inside::At(place) => (sink.plan().cloned(), Some(*place)),
        };
        Plan::detour(
            plan.as_ref(),
            place,
            #[inline(always)]
            || sink.planned(plan.as_ref(), value, &self.1),
        )?;
        let written = sink.offset() - start;
        if written == *bits {
            return Ok(());
        }
        let reason = format_args!("it takes {written} bits, but took {bits} when its size was worked out");
        Err(sink.fail(start, ErrorKind::Inconsistent, reason))
    }
}
