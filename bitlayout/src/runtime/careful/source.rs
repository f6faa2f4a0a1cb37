//! The careful decoder.

use core::fmt;
use core::ops::Range;

use super::Report;
use super::ends::{ByteFeed, Supply, Trouble};
use super::erased::{Reading, Slot};
use super::layer::{Crossing, Frame, Place, ragged, scrambled};
use super::lookahead::Lookahead;
use super::tape::Tape;
use crate::ErrorKind;
use crate::runtime::Wire;
use crate::runtime::checksum::NEEDS_ALLOCATOR;
use crate::runtime::codec::Codec;
use crate::runtime::lent::{AnySource, LentSource};
use crate::runtime::wire::Spot;
use crate::runtime::word::{Mapping, Word, swap_bytes};
use crate::runtime::{Cursor, Outcome, Segment, Source, Stop};
use crate::schema::{Order, Schema};

pub(crate) struct CarefulSource<'a> {
    supply: &'a mut dyn Supply,
    order: Order,
    place: Place<'a>,
    report: &'a Report,
    ahead: Lookahead,
    taken: u64,
    /// The offset at which the innermost region of known length ends.
    end: Option<u64>,
    tape: Tape,
}

impl<'a> CarefulSource<'a> {
    /// A cursor whose first bit is at position `start` of the input, which is `input` if it is a slice.
    pub(crate) fn new(
        supply: &'a mut dyn Supply,
        order: Order,
        start: u64,
        input: &'a [u8],
        report: &'a Report,
    ) -> Self {
        super::census::count_one();
        Self::layer(supply, order, Place::root(start, input), report)
    }

    fn layer(supply: &'a mut dyn Supply, order: Order, place: Place<'a>, report: &'a Report) -> Self {
        Self { supply, order, place, report, ahead: Lookahead::new(order), taken: 0, end: None, tape: Tape::new(order) }
    }

    fn look_ahead(&mut self, bits: u32) -> Result<(), Trouble> {
        let wanted = self.taken + u64::from(bits);
        if self.end.is_some_and(|end| wanted > end) {
            return Err(Trouble::RegionEnded);
        }
        while let missing @ 1.. = wanted.saturating_sub(self.ahead.end) {
            let pulled = self.supply.pull(missing.min(8) as u32, self.order);
            self.ahead.push(
                pulled
                    .map_err(|trouble| if self.end.is_some() && trouble.is_end() { Trouble::Cut } else { trouble })?,
            );
        }
        Ok(())
    }

    fn try_take(&mut self, bits: u32) -> Result<u128, Trouble> {
        self.look_ahead(bits)?;
        let value = self.ahead.get(self.taken, bits);
        self.tape.push(self.taken, Word::new(value, bits));
        self.taken += u64::from(bits);
        Ok(value)
    }

    fn bits_bound(&self) -> (u64, Trouble) {
        if let Some(end) = self.end {
            return (end - self.taken, Trouble::RegionEnded);
        }
        let (bits, trouble) = self.supply.bound();
        (bits.saturating_add(self.ahead.end - self.taken), trouble)
    }

    /// Refuses `bits` that cannot be there. `what` claims them.
    fn claim(&mut self, bits: u128, what: fmt::Arguments<'_>) -> Outcome<()> {
        let (bound, trouble) = self.bits_bound();
        if bits <= bound.into() {
            return Ok(());
        }
        let room = match trouble {
            Trouble::Ended => "the rest of the input",
            Trouble::RegionEnded => "the rest of the region",
            _ => "the limit on record size",
        };
        Err(self.fail_here(trouble.describe().0, format_args!("{what} cannot fit {room}")))
    }

    /// Ends the input after `len` bytes, or with `None` where it ends already.
    pub(crate) fn fence(&mut self, len: Option<u64>) -> Outcome<()> {
        if let Some(len) = len {
            self.claim(u128::from(len) * 8, format_args!("a region of {len} byte{}", if len == 1 { "" } else { "s" }))?;
            self.end = Some(self.taken.saturating_add(len * 8));
        }
        self.report.is_fenced.set(true);
        Ok(())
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
        if frame.size.may_recurse() && depth.replace(outer + 1) >= *max_depth {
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

    fn blame(&mut self, segment: Segment) {
        self.report.unwind(segment);
        #[cfg(feature = "alloc")]
        if let Some(trace) = &self.report.trace {
            trace.borrow_mut().blame(segment);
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

    #[cfg(feature = "alloc")]
    fn observe_place(&mut self, offsets: Range<u64>, bits: u32) {
        if let Some(trace) = &self.report.trace {
            trace.borrow_mut().place(offsets, bits.into());
        }
    }
}

impl Source for CarefulSource<'_> {
    type Mark = ();

    fn take(&mut self, bits: u32) -> Outcome<u128> {
        let value = self.try_take(bits).map_err(|trouble| {
            self.lacked(self.taken, bits.into());
            trouble.report(self)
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
        if bits as u64 > bound { Err(trouble.report(self)) } else { Ok(()) }
    }

    fn lacked(&mut self, start: u64, bits: u64) {
        self.report.needed.update(|needed| needed.max(self.place.locate(start).saturating_add(bits)));
    }

    fn admit(&mut self, count: u64, bits: usize) -> Outcome<bool> {
        self.claim(u128::from(count) * bits as u128, format_args!("a count of {count}")).map(|()| false)
    }

    fn admit_empty(&mut self) -> Outcome<()> {
        self.report.count_empty_element(self.place.locate(self.taken))
    }

    fn has(&mut self, bits: u32) -> Outcome<bool> {
        match self.look_ahead(bits) {
            Ok(()) => Ok(true),
            Err(trouble) if trouble.is_end() => Ok(false),
            Err(trouble) => Err(trouble.report(self)),
        }
    }

    fn take_terminator(&mut self, terminator: &[u8]) -> Outcome<bool> {
        // This never looks past the record: whatever comes next, a terminator is still to come.
        for (index, &byte) in terminator.iter().enumerate() {
            match self.look_ahead(index as u32 * 8 + 8) {
                Ok(()) if self.ahead.get(self.taken + index as u64 * 8, 8) == byte.into() => {}
                Ok(()) => return Ok(false),
                Err(trouble) if trouble.is_end() => {
                    self.lacked(self.taken, terminator.len() as u64 * 8);
                    let what = if trouble == Trouble::Ended { "input" } else { "region" };
                    return Err(
                        self.fail_here(trouble.describe().0, format_args!("the {what} ends before the terminator"))
                    );
                }
                Err(trouble) => return Err(trouble.report(self)),
            }
        }
        let marker = Segment::Marker("terminator");
        self.enter(marker);
        let is_taken = terminator.iter().all(|_| self.try_take(8).is_ok());
        self.leave(marker, Ok(is_taken))
    }

    fn nested<T: Wire<L, X>, L: Copy, X: Copy>(&mut self, ctx: (L, X)) -> Outcome<T> {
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

    fn fenced<T, C: Codec<T>>(&mut self, len: Option<u64>, codec: &C) -> Outcome<T> {
        let (end, is_fenced) = (self.end, self.is_fenced());
        self.fence(len)?;
        let value = codec.read(self)?;
        self.end = end;
        self.report.is_fenced.set(is_fenced);
        Ok(value)
    }

    fn is_at_fence(&self) -> bool {
        self.end == Some(self.taken)
    }

    fn is_fenced(&self) -> bool {
        self.report.is_fenced.get()
    }

    /// It cannot look that far ahead, so it takes the rest of the region and reads from a copy.
    #[cfg(feature = "alloc")]
    fn before_fill<T, C: Codec<T>>(&mut self, fill: u8, make: impl FnOnce(u64) -> C) -> Outcome<T> {
        let (start, mut copy) = (self.taken, alloc::vec::Vec::new());
        while self.has(8)? {
            copy.push(self.try_take(8).map_err(|trouble| trouble.report(self))? as u8);
        }
        let codec = make(crate::runtime::codec::bits_before(fill, &copy));
        let mut bytes: &mut dyn ByteFeed = &mut &copy[..];
        let mut layer =
            CarefulSource::layer(&mut bytes, self.order, self.place.inner(start, Mapping::Straight, 0), self.report);
        layer.end = Some(copy.len() as u64 * 8);
        codec.read(&mut layer)
    }

    /// With no allocator the input is a slice, where it can look ahead.
    #[cfg(not(feature = "alloc"))]
    fn before_fill<T, C: Codec<T>>(&mut self, fill: u8, make: impl FnOnce(u64) -> C) -> Outcome<T> {
        match self.place.bytes(self.taken..self.taken + self.bits_left()) {
            Some(ahead) => make(crate::runtime::codec::bits_before(fill, ahead)).read(self),
            None => Err(crate::runtime::codec::inside_a_byte(self, self.taken)),
        }
    }

    fn spot(&mut self) -> Outcome<Spot> {
        let (skew, end) = (self.taken % 8, self.taken.saturating_add(self.bits_left()));
        // A region that starts inside a byte ends inside one.
        let ahead = self.place.bytes(self.taken - skew..end.next_multiple_of(8)).ok_or_else(|| scrambled(self))?;
        let depth_left = self.report.max_depth.saturating_sub(self.report.depth.get());
        Ok(Spot::new(ahead, skew as u32, self.is_fenced(), self.order, depth_left))
    }

    fn pass(&mut self, count: u64, bits: usize) -> Outcome<()> {
        self.admit(count, bits)?;
        let end = self.taken + count * bits as u64;
        while let left @ 1.. = end - self.taken {
            self.try_take(left.min(64) as u32).map_err(|trouble| trouble.report(self))?;
        }
        Ok(())
    }

    fn bits_left(&self) -> u64 {
        self.bits_bound().0
    }

    #[cfg(feature = "alloc")]
    fn is_watched(&self) -> bool {
        self.report.trace.is_some()
    }

    fn record(&mut self) {
        self.tape.start(self.taken);
    }

    fn forget(&mut self) {
        self.tape.stop();
    }

    fn recall<R>(&mut self, (): (), offsets: Range<u64>, read: impl FnOnce(&[u8]) -> R) -> Outcome<R> {
        let recalled = self.tape.recall(offsets.clone(), read);
        let recalled = recalled.or_else(|read| self.place.bytes(offsets.clone()).map(read).ok_or(Stop));
        recalled.map_err(|Stop| self.fail(offsets.start, ErrorKind::LimitExceeded, format_args!("{NEEDS_ALLOCATOR}")))
    }

    fn lend(&mut self, read: &mut dyn FnMut(LentSource<'_, '_>) -> Outcome<()>) -> Outcome<()> {
        read(LentSource(AnySource::Careful(self)))
    }
}
