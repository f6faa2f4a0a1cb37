//! The careful encoder.

use core::fmt;
use core::ops::Range;

use super::Report;
use super::ends::{ByteDrain, Drain, Trouble};
use super::erased::{Fields, Writing};
use super::layer::{Crossing, Frame, Place, ragged, scrambled};
use super::tape::Tape;
use crate::ErrorKind;
use crate::runtime::Wire;
use crate::runtime::codec::{Codec, Items, Matcher};
use crate::runtime::lent::{AnySink, LentSink};
use crate::runtime::measure::Plan;
use crate::runtime::word::{Mapping, Word, swap_bytes};
use crate::runtime::{Cursor, Outcome, Segment, Sink, Stop};
use crate::schema::{Order, Schema};

pub(crate) struct CarefulSink<'a> {
    drain: &'a mut dyn Drain,
    order: Order,
    place: Place<'a>,
    report: &'a Report,
    pending: Word,
    written: u64,
    /// The offset at which the innermost region starts, or 0.
    region_start: u64,
    plan: Option<Plan>,
    /// The bits that are held back.
    tape: Tape,
}

impl<'a> CarefulSink<'a> {
    /// A cursor whose first bit goes to position `start` of the output.
    pub(crate) fn new(drain: &'a mut dyn Drain, order: Order, start: u64, report: &'a Report) -> Self {
        super::census::count_one();
        // Offsets then tell how far the last byte is filled.
        Self { written: start % 8, ..Self::layer(drain, order, Place::root(start / 8 * 8, &[]), report) }
    }

    fn layer(drain: &'a mut dyn Drain, order: Order, place: Place<'a>, report: &'a Report) -> Self {
        let (pending, tape) = (Word::default(), Tape::new(order));
        Self { drain, order, place, report, pending, written: 0, region_start: 0, plan: None, tape }
    }

    /// Fills the last byte with zeros.
    pub(crate) fn pad(&mut self) -> Outcome<()> {
        self.put(0, (self.written.wrapping_neg() % 8) as u32)
    }

    fn try_put(&mut self, value: u128, bits: u32) -> Result<(), Trouble> {
        let word = Word::new(value, bits);
        if !self.tape.push(self.written, word) {
            self.flush()?;
            self.pass_on(word)?;
        }
        self.written += u64::from(bits);
        Ok(())
    }

    /// Passes on what was held back.
    fn flush(&mut self) -> Result<(), Trouble> {
        let Range { start, end } = self.tape.offsets;
        (start..end).step_by(8).try_for_each(|at| self.pass_on(self.tape.get(at, (end - at).min(8) as u32)))?;
        self.tape.offsets.start = end;
        Ok(())
    }

    fn pass_on(&mut self, mut word: Word) -> Result<(), Trouble> {
        while let part @ 1.. = word.bits.min(8) {
            self.pending.push(word.pop(part, self.order).unwrap_or(0), part, self.order);
            self.drain.drain(&mut self.pending, self.order)?;
            // An `msb` pop leaves the popped bits in place, above the ones that count.
            self.pending.value &= crate::runtime::word::mask(self.pending.bits);
        }
        Ok(())
    }

    fn in_word(&mut self, order: Order, at: u64, mapping: Mapping, bits: u32, writing: &dyn Writing) -> Outcome<u128> {
        let mut word = Word::default();
        writing.write(&mut CarefulSink::layer(&mut word, order, self.place.inner(at, mapping, bits), self.report))?;
        Ok(word.value)
    }

    pub(crate) fn in_schema(&mut self, schema: &Schema, writing: &dyn Writing) -> Outcome<()> {
        let is_field = self.report.is_in_layout.replace(true);
        self.in_frame(Frame::of(schema), is_field, writing)
    }

    fn in_frame(&mut self, frame: Frame, is_field: bool, writing: &dyn Writing) -> Outcome<()> {
        match frame.meet(self.order) {
            (_, Crossing::None) => writing.write(self),
            (order, Crossing::Word { swap, mapping }) => {
                let bits = frame.size.min_bits() as u32;
                let value = self.in_word(order, self.written, mapping, bits, writing)?;
                self.put(if swap { swap_bytes(value, bits) } else { value }, bits)
            }
            (order, Crossing::Bytes) => {
                let (outer, start, report) = (self.place, self.written, self.report);
                let plan = self.plan.clone();
                let mut bytes: &mut dyn ByteDrain = self;
                let mut layer = CarefulSink::layer(&mut bytes, order, outer.inner(start, Mapping::Straight, 0), report);
                layer.plan = plan;
                writing.write(&mut layer)?;
                if is_field && !layer.written.is_multiple_of(8) {
                    return Err(ragged(&mut layer));
                }
                layer.pad()
            }
        }
    }
}

impl ByteDrain for CarefulSink<'_> {
    fn push_byte(&mut self, byte: u8) -> Result<(), Trouble> {
        self.try_put(byte.into(), 8)
    }
}

impl Cursor for CarefulSink<'_> {
    const FAST: bool = false;

    fn order(&self) -> Order {
        self.order
    }

    fn offset(&self) -> u64 {
        self.written
    }

    fn fail(&mut self, at: u64, kind: ErrorKind, reason: fmt::Arguments<'_>) -> Stop {
        self.report.fail(self.place.locate(at), kind, reason)
    }

    fn blame(&mut self, segment: Segment) {
        self.report.unwind(segment);
    }

    fn leave<T>(&mut self, segment: Segment, outcome: Outcome<T>) -> Outcome<T> {
        if outcome.is_err() {
            self.blame(segment);
        }
        outcome
    }
}

impl Sink for CarefulSink<'_> {
    fn put(&mut self, value: u128, bits: u32) -> Outcome<()> {
        self.try_put(value, bits).map_err(|trouble| trouble.report(self))
    }

    fn nested<T: Wire<L, X>, L: Copy, X: Copy>(&mut self, value: &T, ctx: (L, X)) -> Outcome<()> {
        self.in_schema(T::__SCHEMA, &Fields(value, ctx))
    }

    fn reordered<T, C: Codec<T>>(&mut self, order: Order, value: &T, codec: &C) -> Outcome<()> {
        let (frame, is_field) = (Frame::reordering(codec.size(), order), self.report.is_in_layout.get());
        self.in_frame(frame, is_field, &|sink: &mut CarefulSink<'_>| codec.write(value, sink))
    }

    fn join<T, C: Codec<T>>(&mut self, value: &T, codec: &C) -> Outcome<u128> {
        self.join_at(self.written, Mapping::Straight, value, codec)
    }

    fn join_at<T, C: Codec<T>>(&mut self, at: u64, mapping: Mapping, value: &T, codec: &C) -> Outcome<u128> {
        self.in_word(self.order, at, mapping, 0, &|sink: &mut CarefulSink<'_>| codec.write(value, sink))
    }

    fn is_trial(&self) -> bool {
        self.report.is_trial
    }

    fn starts_with<T, C: Codec<T>>(&mut self, items: impl Items<T>, terminator: &[u8], codec: &C) -> Outcome<bool> {
        let (mut matcher, report) = (Matcher::new(terminator), Report::for_trial());
        let mut bytes: &mut dyn ByteDrain = &mut matcher;
        let mut sink = CarefulSink { plan: self.plan.clone(), ..CarefulSink::new(&mut bytes, self.order, 0, &report) };
        let _ = Plan::detour(self.plan.as_ref(), None, || Matcher::feed(&mut sink, items, terminator, codec));
        // No verdict means that an element does not encode, which writing it will report.
        Ok(matcher.verdict == Some(true))
    }

    fn padding(&self) -> u64 {
        self.region_start.wrapping_sub(self.written) % 8
    }

    fn check_spot(&mut self) -> Outcome<()> {
        // A trial starts at no particular bit.
        let is_straight = self.is_trial() || self.place.outermost_offset(self.written / 8 * 8).is_some();
        if is_straight { Ok(()) } else { Err(scrambled(self)) }
    }

    fn in_region<T, C: Codec<T>>(&mut self, value: &T, codec: &C) -> Outcome<()> {
        let outer = core::mem::replace(&mut self.region_start, self.written);
        codec.write(value, self).map(|()| self.region_start = outer)
    }

    fn plan(&self) -> Option<&Plan> {
        self.plan.as_ref()
    }

    fn planned<T, C: Codec<T>>(&mut self, plan: Option<&Plan>, value: &T, codec: &C) -> Outcome<()> {
        let outer = core::mem::replace(&mut self.plan, plan.cloned());
        codec.write(value, self).map(|()| self.plan = outer)
    }

    fn hold(&mut self) {
        self.tape.start(self.written);
    }

    fn release(&mut self) -> Outcome<()> {
        if self.tape.stop() { self.flush().map_err(|trouble| trouble.report(self)) } else { Ok(()) }
    }

    // Without the bits it goes on, as what has stopped the fast cursor may be yet to come.
    fn recall<R>(&mut self, offsets: Range<u64>, read: impl FnOnce(&[u8]) -> R) -> Outcome<Option<R>> {
        Ok(self.tape.recall(offsets, read).inspect_err(|_| self.report.lacks_checksum.set(true)).ok())
    }

    fn patch(&mut self, at: u64, word: Word) -> Outcome<()> {
        if !self.tape.patch(at, word) {
            self.report.lacks_checksum.set(true);
        }
        Ok(())
    }

    fn lend(&mut self, is_planned: bool, write: &mut dyn FnMut(LentSink<'_, '_>) -> Outcome<()>) -> Outcome<()> {
        let plan = self.plan.clone();
        self.plan.take_if(|_| !is_planned);
        write(LentSink(AnySink::Careful(self))).map(|()| self.plan = plan)
    }
}
