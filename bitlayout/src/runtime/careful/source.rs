//! The careful decoder.

use core::fmt;

use super::Report;
use super::ends::{ByteFeed, Supply, Trouble};
use super::erased::{Reading, Slot};
use super::layer::{Crossing, Frame, Place, ragged};
use super::lookahead::Lookahead;
use crate::runtime::codec::Codec;
use crate::runtime::word::{Mapping, Word, swap_bytes};
use crate::runtime::{Cursor, Outcome, Segment, Source, Stop};
use crate::schema::{Order, Schema};
use crate::{BitLayoutWith, ErrorKind};

pub(crate) struct CarefulSource<'a> {
    supply: &'a mut dyn Supply,
    order: Order,
    place: Place<'a>,
    report: &'a Report,
    ahead: Lookahead,
    taken: u64,
}

impl<'a> CarefulSource<'a> {
    /// A cursor whose first bit is at position `start` of the input.
    pub(crate) fn new(supply: &'a mut dyn Supply, order: Order, start: u64, report: &'a Report) -> Self {
        Self::layer(supply, order, Place::root(start), report)
    }

    fn layer(supply: &'a mut dyn Supply, order: Order, place: Place<'a>, report: &'a Report) -> Self {
        Self { supply, order, place, report, ahead: Lookahead::new(order), taken: 0 }
    }

    fn look_ahead(&mut self, bits: u32) -> Result<(), Trouble> {
        while let missing @ 1.. = (self.taken + u64::from(bits)).saturating_sub(self.ahead.end) {
            self.ahead.push(self.supply.pull(missing.min(8) as u32, self.order)?);
        }
        Ok(())
    }

    fn try_take(&mut self, bits: u32) -> Result<u128, Trouble> {
        self.look_ahead(bits)?;
        let value = self.ahead.get(self.taken, bits);
        self.taken += u64::from(bits);
        Ok(value)
    }

    fn trouble(&mut self, trouble: Trouble) -> Stop {
        let (kind, reason) = trouble.describe();
        self.fail_here(kind, format_args!("{reason}"))
    }

    fn bits_bound(&self) -> (u64, Trouble) {
        let (bits, trouble) = self.supply.bound();
        (bits.saturating_add(self.ahead.end - self.taken), trouble)
    }

    fn in_word(
        &mut self,
        mut word: Word,
        order: Order,
        at: u64,
        mapping: Mapping,
        reading: &mut dyn Reading,
    ) -> Outcome<()> {
        let place = self.place.inner(at, mapping, word.bits);
        reading.read(&mut CarefulSource::layer(&mut word, order, place, self.report))
    }

    fn in_frame(&mut self, frame: Frame, is_field: bool, reading: &mut dyn Reading) -> Outcome<()> {
        let start = self.taken;
        match frame.meet(self.order) {
            (_, Crossing::None) => reading.read(self),
            (order, Crossing::Word { swap, mapping }) => {
                let bits = frame.size.min_bits() as u32;
                let value = self.take(bits)?;
                let word = Word::new(if swap { swap_bytes(value, bits) } else { value }, bits);
                self.in_word(word, order, start, mapping, reading)
            }
            (order, Crossing::Bytes) => {
                let (outer, report) = (self.place, self.report);
                let mut bytes: &mut dyn ByteFeed = self;
                let mut layer =
                    CarefulSource::layer(&mut bytes, order, outer.inner(start, Mapping::Straight, 0), report);
                reading.read(&mut layer)?;
                if is_field && !layer.taken.is_multiple_of(8) { Err(ragged(&mut layer)) } else { Ok(()) }
            }
        }
    }

    pub(crate) fn in_schema(&mut self, schema: &Schema, reading: &mut dyn Reading) -> Outcome<()> {
        let frame = Frame::of(schema);
        let Report { depth, max_depth, .. } = self.report;
        let outer = depth.get();
        if !frame.size.is_fixed() && depth.replace(outer + 1) >= *max_depth {
            let reason = format_args!("layouts are nested deeper than the limit of {max_depth}");
            return Err(self.fail_here(ErrorKind::LimitExceeded, reason));
        }
        let (start, bits, is_field) = (self.taken, frame.size.min_bits(), self.report.is_in_layout.replace(true));
        self.require(bits)?;
        self.in_frame(frame, is_field, reading).inspect_err(|_| self.lacked(start, bits as u64))?;
        depth.set(outer);
        Ok(())
    }

    fn close(&mut self, segment: Segment, ok: bool) {
        if !ok {
            self.report.unwind(segment);
            self.report.needed.update(|needed| needed.saturating_add(segment.bits_after() as u64));
        }
        #[cfg(feature = "alloc")]
        if let Some(trace) = &self.report.trace {
            trace.borrow_mut().leave(self.taken, ok, |offset| self.place.locate(offset));
        }
    }
}

impl ByteFeed for CarefulSource<'_> {
    fn next_byte(&mut self) -> Result<u8, Trouble> {
        self.try_take(8).map(|byte| byte as u8)
    }

    fn bound(&self) -> (u64, Trouble) {
        let (bits, trouble) = self.bits_bound();
        (bits / 8, trouble)
    }
}

impl Cursor for CarefulSource<'_> {
    const FAST: bool = false;

    fn order(&self) -> Order {
        self.order
    }

    fn offset(&self) -> u64 {
        self.taken
    }

    fn fail(&mut self, at: u64, kind: ErrorKind, reason: fmt::Arguments<'_>) -> Stop {
        self.report.fail(self.place.locate(at), kind, reason)
    }

    #[cfg(feature = "alloc")]
    fn enter(&mut self, segment: Segment) {
        if let Some(trace) = &self.report.trace {
            trace.borrow_mut().enter(segment, self.taken);
        }
    }

    fn leave<T>(&mut self, segment: Segment, outcome: Outcome<T>) -> Outcome<T> {
        self.close(segment, outcome.is_ok());
        outcome
    }

    #[cfg(feature = "alloc")]
    fn observe(&mut self, value: fmt::Arguments<'_>) {
        if let Some(trace) = &self.report.trace {
            trace.borrow_mut().observe(value);
        }
    }
}

impl Source for CarefulSource<'_> {
    fn take(&mut self, bits: u32) -> Outcome<u128> {
        let value = self.try_take(bits).map_err(|trouble| {
            self.lacked(self.taken, bits.into());
            self.trouble(trouble)
        })?;
        #[cfg(feature = "alloc")]
        if let Some(trace) = &self.report.trace {
            trace.borrow_mut().record_bits(value, bits);
        }
        Ok(value)
    }

    /// A limit is known before the bits come, so a stream need not wait for them.
    fn require(&mut self, bits: usize) -> Outcome<()> {
        if self.bits_bound().1 == Trouble::TooLarge { self.insist(bits) } else { Ok(()) }
    }

    fn insist(&mut self, bits: usize) -> Outcome<()> {
        let (bound, trouble) = self.bits_bound();
        if bits as u64 > bound { Err(self.trouble(trouble)) } else { Ok(()) }
    }

    fn lacked(&mut self, start: u64, bits: u64) {
        self.report.needed.update(|needed| needed.max(self.place.locate(start).saturating_add(bits)));
    }

    fn admit(&mut self, count: u64, bits: usize) -> Outcome<bool> {
        let (bound, trouble) = self.bits_bound();
        if u128::from(count) * bits as u128 <= bound.into() {
            return Ok(false);
        }
        let room = if trouble == Trouble::Ended { "the rest of the input" } else { "the limit on record size" };
        Err(self.fail_here(trouble.describe().0, format_args!("a count of {count} cannot fit {room}")))
    }

    fn admit_empty(&mut self) -> Outcome<()> {
        self.report.count_empty_element(self.place.locate(self.taken))
    }

    fn has(&mut self, bits: u32) -> Outcome<bool> {
        match self.look_ahead(bits) {
            Ok(()) => Ok(true),
            Err(Trouble::Ended) => Ok(false),
            Err(trouble) => Err(self.trouble(trouble)),
        }
    }

    fn take_terminator(&mut self, terminator: &[u8]) -> Outcome<bool> {
        // This never looks past the record: whatever comes next, a terminator is still to come.
        for (index, &byte) in terminator.iter().enumerate() {
            match self.look_ahead(index as u32 * 8 + 8) {
                Ok(()) if self.ahead.get(self.taken + index as u64 * 8, 8) == byte.into() => {}
                Ok(()) => return Ok(false),
                Err(Trouble::Ended) => {
                    self.lacked(self.taken, terminator.len() as u64 * 8);
                    return Err(
                        self.fail_here(ErrorKind::Truncated, format_args!("the input ends before the terminator"))
                    );
                }
                Err(trouble) => return Err(self.trouble(trouble)),
            }
        }
        let marker = Segment::Marker("terminator");
        self.enter(marker);
        self.taken += terminator.len() as u64 * 8;
        self.leave(marker, Ok(true))
    }

    fn nested<T: BitLayoutWith<X>, X: Copy>(&mut self, ctx: X) -> Outcome<T> {
        let mut slot = Slot { value: None, ctx };
        self.in_schema(T::__SCHEMA, &mut slot)?;
        slot.value.ok_or(Stop)
    }

    fn reordered<T, C: Codec<T>>(&mut self, order: Order, codec: &C) -> Outcome<T> {
        let mut value = None;
        let (frame, is_field) = (Frame::reordering(codec.size(), order), self.report.is_in_layout.get());
        self.in_frame(frame, is_field, &mut |source: &mut CarefulSource<'_>| {
            value = Some(codec.read(source)?);
            Ok(())
        })?;
        value.ok_or(Stop)
    }

    fn split<T, C: Codec<T>>(&mut self, mut word: Word, at: u64, mapping: Mapping, codec: &C) -> Outcome<T> {
        let place = self.place.inner(at, mapping, word.bits);
        codec.read(&mut CarefulSource::layer(&mut word, self.order, place, self.report))
    }
}
