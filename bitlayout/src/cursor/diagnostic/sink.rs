//! The diagnostic encoder.

use core::fmt;
use core::ops::Range;

use super::diagnosis::Diagnosis;
use super::history::History;
use super::layer::{LayerOrigin, NestedFormat, OrderChange, cannot_borrow, not_whole_bytes};
use super::task::{ValueToWrite, WriteTask};
use super::transfer::{TransferError, WriteBits, WriteBytes};
use crate::bits::{Mapping, Order, Word, mask, swap_bytes};
use crate::cursor::buffer::TerminatorMatcher;
use crate::cursor::erased::{ErasedSink, SinkKind};
use crate::cursor::measuring::measure_with_plan;
use crate::error::ErrorKind;
use crate::protocol::{Abort, Codec, Cursor, CursorResult, InlinedBody, ListItems, Measured, Sink, SizePlan, Wire};
use crate::schema::{PathSegment, Schema};

/// The diagnostic implementation of [`Sink`].
pub(crate) struct DiagnosticSink<'a> {
    writer: &'a mut dyn WriteBits,
    order: Order,
    origin: LayerOrigin<'a>,
    diagnosis: &'a Diagnosis,
    pending: Word,
    written: u64,
    /// The offset at which the innermost region starts, or 0.
    region_start: u64,
    plan: Option<SizePlan>,
    /// The bits that are recorded for a checksum. They reach the writer only when the recording stops.
    history: History,
}

impl<'a> DiagnosticSink<'a> {
    /// A cursor whose first bit goes to position `start` of the output.
    pub(crate) fn new(writer: &'a mut dyn WriteBits, order: Order, start: u64, diagnosis: &'a Diagnosis) -> Self {
        super::run_count::count_one();
        // Offsets start at the byte boundary, so that they tell how full the last byte is.
        Self { written: start % 8, ..Self::layer(writer, order, LayerOrigin::root(start / 8 * 8, &[]), diagnosis) }
    }

    fn layer(writer: &'a mut dyn WriteBits, order: Order, origin: LayerOrigin<'a>, diagnosis: &'a Diagnosis) -> Self {
        let (pending, history) = (Word::default(), History::new(order));
        Self { writer, order, origin, diagnosis, pending, written: 0, region_start: 0, plan: None, history }
    }

    /// Fills the last byte with zeros.
    pub(crate) fn pad(&mut self) -> CursorResult<()> {
        self.put(0, (self.written.wrapping_neg() % 8) as u32)
    }

    fn try_put(&mut self, value: u128, bits: u32) -> Result<(), TransferError> {
        let word = Word::new(value, bits);
        if !self.history.push(self.written, word) {
            self.flush()?;
            self.forward(word)?;
        }
        self.written += u64::from(bits);
        Ok(())
    }

    /// Forwards the recorded bits to the writer.
    fn flush(&mut self) -> Result<(), TransferError> {
        let Range { start, end } = self.history.offsets;
        (start..end).step_by(8).try_for_each(|at| self.forward(self.history.get(at, (end - at).min(8) as u32)))?;
        self.history.offsets.start = end;
        Ok(())
    }

    fn forward(&mut self, mut word: Word) -> Result<(), TransferError> {
        while let part @ 1.. = word.bits.min(8) {
            self.pending.push(word.pop(part, self.order).unwrap_or(0), part, self.order);
            self.writer.write_bits(&mut self.pending, self.order)?;
            // An `msb` pop leaves the popped bits in place, above the ones that count.
            self.pending.value &= mask(self.pending.bits);
        }
        Ok(())
    }

    /// Runs `task` on a layer over an empty word, and returns the word's value.
    fn in_word(
        &mut self,
        order: Order,
        at: u64,
        mapping: Mapping,
        bits: u32,
        task: &dyn WriteTask,
    ) -> CursorResult<u128> {
        let mut word = Word::default();
        task.write(&mut DiagnosticSink::layer(&mut word, order, self.origin.inner(at, mapping, bits), self.diagnosis))?;
        Ok(word.value)
    }

    fn in_schema(&mut self, schema: &Schema, task: &dyn WriteTask) -> CursorResult<()> {
        let is_field = self.diagnosis.is_in_layout.replace(true);
        self.in_format(NestedFormat::of(schema), is_field, task)
    }

    /// Runs `task` in the bit order of `format`. If it `is_field`, a part with the other order must be whole bytes.
    fn in_format(&mut self, format: NestedFormat, is_field: bool, task: &dyn WriteTask) -> CursorResult<()> {
        match format.order_in(self.order) {
            (_, OrderChange::None) => task.write(self),
            (order, OrderChange::Word { swap, mapping }) => {
                let bits = format.size.min_bits() as u32;
                let value = self.in_word(order, self.written, mapping, bits, task)?;
                self.put(if swap { swap_bytes(value, bits) } else { value }, bits)
            }
            (order, OrderChange::Bytes) => {
                let (outer, start, diagnosis) = (self.origin, self.written, self.diagnosis);
                let plan = self.plan.clone();
                let mut bytes: &mut dyn WriteBytes = self;
                let mut layer =
                    DiagnosticSink::layer(&mut bytes, order, outer.inner(start, Mapping::Straight, 0), diagnosis);
                layer.plan = plan;
                task.write(&mut layer)?;
                if is_field && !layer.written.is_multiple_of(8) {
                    return Err(not_whole_bytes(&mut layer));
                }
                layer.pad()
            }
        }
    }
}

impl WriteBytes for DiagnosticSink<'_> {
    fn push_byte(&mut self, byte: u8) -> Result<(), TransferError> {
        self.try_put(byte.into(), 8)
    }
}

impl Cursor for DiagnosticSink<'_> {
    const FAST: bool = false;

    fn order(&self) -> Order {
        self.order
    }

    fn offset(&self) -> u64 {
        self.written
    }

    fn fail(&mut self, at: u64, kind: ErrorKind, reason: fmt::Arguments<'_>) -> Abort {
        self.diagnosis.fail(self.origin.locate(at), kind, reason)
    }

    fn prepend_path(&mut self, segment: PathSegment) {
        self.diagnosis.prepend_path(segment);
    }

    fn leave<T>(&mut self, segment: PathSegment, result: CursorResult<T>) -> CursorResult<T> {
        if result.is_err() {
            self.prepend_path(segment);
        }
        result
    }
}

impl Sink for DiagnosticSink<'_> {
    fn put(&mut self, value: u128, bits: u32) -> CursorResult<()> {
        self.try_put(value, bits).map_err(|error| error.report(self))
    }

    fn nested<T: Wire<In, X>, In: Copy, X: Copy>(&mut self, value: &T, ctx: (In, X)) -> CursorResult<()> {
        self.in_schema(T::__SCHEMA, &ValueToWrite(value, &InlinedBody(ctx)))
    }

    fn reordered<T, C: Codec<T>>(&mut self, order: Order, value: &T, codec: &C) -> CursorResult<()> {
        let (format, is_field) = (NestedFormat::reordering(codec.size(), order), self.diagnosis.is_in_layout.get());
        self.in_format(format, is_field, &ValueToWrite(value, codec))
    }

    fn join<T, C: Codec<T>>(&mut self, at: u64, mapping: Mapping, value: &T, codec: &C) -> CursorResult<u128> {
        self.in_word(self.order, at, mapping, 0, &ValueToWrite(value, codec))
    }

    fn is_trial(&self) -> bool {
        self.diagnosis.is_trial
    }

    fn starts_with<T, C: Codec<T>>(
        &mut self,
        items: impl ListItems<T>,
        terminator: &[u8],
        codec: &C,
    ) -> CursorResult<bool> {
        let (mut matcher, diagnosis) = (TerminatorMatcher::new(terminator), Diagnosis::for_writing(true));
        let mut bytes: &mut dyn WriteBytes = &mut matcher;
        let mut sink =
            DiagnosticSink { plan: self.plan.clone(), ..DiagnosticSink::new(&mut bytes, self.order, 0, &diagnosis) };
        let _ = SizePlan::visit_from(self.plan.as_ref(), None, || {
            TerminatorMatcher::feed(&mut sink, items, terminator, codec)
        });
        // There is no answer if an element does not encode. The real write reports that.
        Ok(matcher.is_match == Some(true))
    }

    fn padding(&self) -> u64 {
        self.region_start.wrapping_sub(self.written) % 8
    }

    fn check_position(&mut self) -> CursorResult<()> {
        // A trial run starts at an arbitrary bit, so its alignment says nothing.
        let is_straight = self.is_trial() || self.origin.outermost_offset(self.written / 8 * 8).is_some();
        if is_straight { Ok(()) } else { Err(cannot_borrow(self)) }
    }

    fn in_region<T, C: Codec<T>>(&mut self, value: &T, codec: &C) -> CursorResult<()> {
        let outer = core::mem::replace(&mut self.region_start, self.written);
        codec.write(value, self).map(|()| self.region_start = outer)
    }

    fn measure<T, C: Codec<T>>(&mut self, value: &T, codec: &C) -> Measured {
        measure_with_plan(self, value, codec)
    }

    fn plan(&self) -> Option<&SizePlan> {
        self.plan.as_ref()
    }

    fn planned<T, C: Codec<T>>(&mut self, plan: Option<&SizePlan>, value: &T, codec: &C) -> CursorResult<()> {
        let outer = core::mem::replace(&mut self.plan, plan.cloned());
        codec.write(value, self).map(|()| self.plan = outer)
    }

    fn start_recording(&mut self) {
        self.history.start(self.written);
    }

    fn stop_recording(&mut self) -> CursorResult<()> {
        if self.history.stop() { self.flush().map_err(|error| error.report(self)) } else { Ok(()) }
    }

    // If the bits were not kept this continues, because the error that stopped the fast cursor may lie further on.
    fn with_recorded<R>(&mut self, offsets: Range<u64>, read: impl FnOnce(&[u8]) -> R) -> CursorResult<Option<R>> {
        Ok(self.history.with_recorded(offsets, read).inspect_err(|_| self.diagnosis.lacks_checksum.set(true)).ok())
    }

    fn patch(&mut self, at: u64, word: Word) -> CursorResult<()> {
        if !self.history.patch(at, word) {
            self.diagnosis.lacks_checksum.set(true);
        }
        Ok(())
    }

    fn with_erased(
        &mut self,
        is_planned: bool,
        write: &mut dyn FnMut(ErasedSink<'_, '_>) -> CursorResult<()>,
    ) -> CursorResult<()> {
        let plan = self.plan.clone();
        self.plan.take_if(|_| !is_planned);
        write(ErasedSink(SinkKind::Diagnostic(self))).map(|()| self.plan = plan)
    }
}
