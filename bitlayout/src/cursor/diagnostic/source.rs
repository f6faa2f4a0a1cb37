//! The diagnostic decoder.

use core::fmt;
use core::ops::Range;

use super::diagnosis::Diagnosis;
use super::history::History;
use super::layer::{LayerOrigin, NestedFormat, OrderChange, cannot_borrow, not_whole_bytes};
use super::lookahead::Lookahead;
use super::task::{ReadTask, ValueToRead};
use super::transfer::{ReadBits, ReadBytes, TransferError};
use crate::bits::{Mapping, Order, Word, bits_before, swap_bytes};
use crate::cursor::erased::{ErasedSource, SourceKind};
use crate::error::ErrorKind;
use crate::protocol::{
    Abort, Codec, Cursor, CursorResult, InlinedBody, InputPosition, NEEDS_ALLOCATOR, Source, Wire, read_element,
};
use crate::schema::{PathSegment, Schema};

/// The diagnostic implementation of [`Source`].
pub(crate) struct DiagnosticSource<'a> {
    reader: &'a mut dyn ReadBits,
    order: Order,
    origin: LayerOrigin<'a>,
    diagnosis: &'a Diagnosis,
    ahead: Lookahead,
    taken: u64,
    /// The offset at which the innermost region of known length ends.
    end: Option<u64>,
    history: History,
}

impl<'a> DiagnosticSource<'a> {
    /// A cursor whose first bit is at position `start` of the input, which is `input` if it is a slice.
    pub(crate) fn new(
        reader: &'a mut dyn ReadBits,
        order: Order,
        start: u64,
        input: &'a [u8],
        diagnosis: &'a Diagnosis,
    ) -> Self {
        super::run_count::count_one();
        Self::layer(reader, order, LayerOrigin::root(start, input), diagnosis)
    }

    fn layer(reader: &'a mut dyn ReadBits, order: Order, origin: LayerOrigin<'a>, diagnosis: &'a Diagnosis) -> Self {
        Self {
            reader,
            order,
            origin,
            diagnosis,
            ahead: Lookahead::new(order),
            taken: 0,
            end: None,
            history: History::new(order),
        }
    }

    /// Reads until the next `bits` are in the lookahead buffer.
    fn look_ahead(&mut self, bits: u32) -> Result<(), TransferError> {
        let wanted = self.taken + u64::from(bits);
        if self.end.is_some_and(|end| wanted > end) {
            return Err(TransferError::RegionEnded);
        }
        while let missing @ 1.. = wanted.saturating_sub(self.ahead.end) {
            let pulled = self.reader.read_bits(missing.min(8) as u32, self.order);
            self.ahead.push(pulled.map_err(|error| {
                if self.end.is_some() && error.is_end() { TransferError::EndedInRegion } else { error }
            })?);
        }
        Ok(())
    }

    fn try_take(&mut self, bits: u32) -> Result<u128, TransferError> {
        self.look_ahead(bits)?;
        let value = self.ahead.get(self.taken, bits);
        self.history.push(self.taken, Word::new(value, bits));
        self.taken += u64::from(bits);
        Ok(value)
    }

    /// The most bits that can follow, and the error that reading past them gives.
    fn bits_bound(&self) -> (u64, TransferError) {
        if let Some(end) = self.end {
            return (end - self.taken, TransferError::RegionEnded);
        }
        let (bits, error) = self.reader.bound();
        (bits.saturating_add(self.ahead.end - self.taken), error)
    }

    /// Fails if `bits` cannot follow. `what` names the thing that needs them, for the message.
    fn claim(&mut self, bits: u128, what: fmt::Arguments<'_>) -> CursorResult<()> {
        let (bound, error) = self.bits_bound();
        if bits <= bound.into() {
            return Ok(());
        }
        let space = match error {
            TransferError::Ended => "the rest of the input",
            TransferError::RegionEnded => "the rest of the region",
            _ => "the limit on record size",
        };
        Err(self.fail_here(error.describe().0, format_args!("{what} cannot fit {space}")))
    }

    /// Starts a region of `len` bytes, or with `None` one that takes the rest of the input.
    pub(crate) fn set_limit(&mut self, len: Option<u64>) -> CursorResult<()> {
        if let Some(len) = len {
            self.claim(u128::from(len) * 8, format_args!("a region of {len} byte{}", if len == 1 { "" } else { "s" }))?;
            self.end = Some(self.taken.saturating_add(len * 8));
        }
        self.diagnosis.is_limited.set(true);
        Ok(())
    }

    /// Runs `task` on a layer over `word`.
    fn in_word(
        &mut self,
        mut word: Word,
        order: Order,
        at: u64,
        mapping: Mapping,
        task: &mut dyn ReadTask,
    ) -> CursorResult<()> {
        let origin = self.origin.inner(at, mapping, word.bits);
        task.read(&mut DiagnosticSource::layer(&mut word, order, origin, self.diagnosis))
    }

    /// Runs `task` in the bit order of `format`. If it `is_field`, a part with the other order must be whole bytes.
    fn in_format(&mut self, format: NestedFormat, is_field: bool, task: &mut dyn ReadTask) -> CursorResult<()> {
        let start = self.taken;
        match format.order_in(self.order) {
            (_, OrderChange::None) => task.read(self),
            (order, OrderChange::Word { swap, mapping }) => {
                let bits = format.size.min_bits() as u32;
                let value = self.take(bits)?;
                let word = Word::new(if swap { swap_bytes(value, bits) } else { value }, bits);
                self.in_word(word, order, start, mapping, task)
            }
            (order, OrderChange::Bytes) => {
                let (outer, diagnosis) = (self.origin, self.diagnosis);
                let mut bytes: &mut dyn ReadBytes = self;
                let mut layer =
                    DiagnosticSource::layer(&mut bytes, order, outer.inner(start, Mapping::Straight, 0), diagnosis);
                task.read(&mut layer)?;
                if is_field && !layer.taken.is_multiple_of(8) { Err(not_whole_bytes(&mut layer)) } else { Ok(()) }
            }
        }
    }

    /// Runs `task` as the fields of the layout `schema`, and checks the limit on depth.
    fn in_schema(&mut self, schema: &Schema, task: &mut dyn ReadTask) -> CursorResult<()> {
        let format = NestedFormat::of(schema);
        let Diagnosis { depth, max_depth, .. } = self.diagnosis;
        let outer = depth.get();
        if format.size.may_recurse() && depth.replace(outer + 1) >= *max_depth {
            let reason = format_args!("layouts are nested deeper than the limit of {max_depth}");
            return Err(self.fail_here(ErrorKind::LimitExceeded, reason));
        }
        let (start, bits, is_field) = (self.taken, format.size.min_bits(), self.diagnosis.is_in_layout.replace(true));
        self.require(bits)?;
        self.in_format(format, is_field, task).inspect_err(|_| self.note_needed_bits(start, bits as u64))?;
        depth.set(outer);
        Ok(())
    }

    fn close(&mut self, segment: PathSegment, ok: bool) {
        if !ok {
            self.diagnosis.prepend_path(segment);
            self.diagnosis.needed.update(|needed| needed.saturating_add(segment.bits_after() as u64));
        }
        #[cfg(feature = "alloc")]
        if let Some(trace) = &self.diagnosis.trace {
            trace.borrow_mut().leave(self.taken, ok, |offset| self.origin.locate(offset));
        }
    }
}

impl ReadBytes for DiagnosticSource<'_> {
    fn next_byte(&mut self) -> Result<u8, TransferError> {
        self.try_take(8).map(|byte| byte as u8)
    }

    fn bound(&self) -> (u64, TransferError) {
        let (bits, error) = self.bits_bound();
        (bits / 8, error)
    }
}

impl Cursor for DiagnosticSource<'_> {
    const FAST: bool = false;

    fn order(&self) -> Order {
        self.order
    }

    fn offset(&self) -> u64 {
        self.taken
    }

    fn fail(&mut self, at: u64, kind: ErrorKind, reason: fmt::Arguments<'_>) -> Abort {
        self.diagnosis.fail(self.origin.locate(at), kind, reason)
    }

    #[cfg(feature = "alloc")]
    fn enter(&mut self, segment: PathSegment) {
        if let Some(trace) = &self.diagnosis.trace {
            trace.borrow_mut().enter(segment, self.taken);
        }
    }

    fn prepend_path(&mut self, segment: PathSegment) {
        self.diagnosis.prepend_path(segment);
        #[cfg(feature = "alloc")]
        if let Some(trace) = &self.diagnosis.trace {
            trace.borrow_mut().mark_failed(segment);
        }
    }

    fn leave<T>(&mut self, segment: PathSegment, result: CursorResult<T>) -> CursorResult<T> {
        self.close(segment, result.is_ok());
        result
    }

    #[cfg(feature = "alloc")]
    fn trace_value(&mut self, value: fmt::Arguments<'_>) {
        if let Some(trace) = &self.diagnosis.trace {
            trace.borrow_mut().trace_value(value);
        }
    }

    #[cfg(feature = "alloc")]
    fn trace_bit_range(&mut self, offsets: Range<u64>, bits: u32) {
        if let Some(trace) = &self.diagnosis.trace {
            trace.borrow_mut().set_bit_range(offsets, bits.into());
        }
    }
}

impl Source for DiagnosticSource<'_> {
    type Mark = ();

    fn take(&mut self, bits: u32) -> CursorResult<u128> {
        let value = self.try_take(bits).map_err(|error| {
            self.note_needed_bits(self.taken, bits.into());
            error.report(self)
        })?;
        #[cfg(feature = "alloc")]
        if let Some(trace) = &self.diagnosis.trace {
            trace.borrow_mut().record_bits(value, bits);
        }
        Ok(value)
    }

    /// Checks only the limit on record size, which is known without waiting for a stream.
    fn require(&mut self, bits: usize) -> CursorResult<()> {
        if self.bits_bound().1 == TransferError::TooLarge { self.ensure_bits(bits) } else { Ok(()) }
    }

    fn ensure_bits(&mut self, bits: usize) -> CursorResult<()> {
        let (bound, error) = self.bits_bound();
        if bits as u64 > bound { Err(error.report(self)) } else { Ok(()) }
    }

    fn note_needed_bits(&mut self, start: u64, bits: u64) {
        self.diagnosis.needed.update(|needed| needed.max(self.origin.locate(start).saturating_add(bits)));
    }

    fn check_count(&mut self, count: u64, bits: usize) -> CursorResult<bool> {
        self.claim(u128::from(count) * bits as u128, format_args!("a count of {count}")).map(|()| false)
    }

    fn count_empty_element(&mut self) -> CursorResult<()> {
        self.diagnosis.count_empty_element(self.origin.locate(self.taken))
    }

    fn has(&mut self, bits: u32) -> CursorResult<bool> {
        match self.look_ahead(bits) {
            Ok(()) => Ok(true),
            Err(error) if error.is_end() => Ok(false),
            Err(error) => Err(error.report(self)),
        }
    }

    fn take_terminator(&mut self, terminator: &[u8]) -> CursorResult<bool> {
        // This never looks beyond the record, since a terminator is still to come.
        for (index, &byte) in terminator.iter().enumerate() {
            match self.look_ahead(index as u32 * 8 + 8) {
                Ok(()) if self.ahead.get(self.taken + index as u64 * 8, 8) == byte.into() => {}
                Ok(()) => return Ok(false),
                Err(error) if error.is_end() => {
                    self.note_needed_bits(self.taken, terminator.len() as u64 * 8);
                    let what = if error == TransferError::Ended { "input" } else { "region" };
                    return Err(
                        self.fail_here(error.describe().0, format_args!("the {what} ends before the terminator"))
                    );
                }
                Err(error) => return Err(error.report(self)),
            }
        }
        let marker = PathSegment::Marker("terminator");
        self.enter(marker);
        let is_taken = terminator.iter().all(|_| self.try_take(8).is_ok());
        self.leave(marker, Ok(is_taken))
    }

    fn nested<T: Wire<In, X>, In: Copy, X: Copy>(&mut self, ctx: (In, X)) -> CursorResult<T> {
        let mut task = ValueToRead(None, &InlinedBody(ctx));
        self.in_schema(T::__SCHEMA, &mut task)?;
        task.0.ok_or(Abort)
    }

    fn reordered<T, C: Codec<T>>(&mut self, order: Order, codec: &C) -> CursorResult<T> {
        let mut task = ValueToRead(None, codec);
        let (format, is_field) = (NestedFormat::reordering(codec.size(), order), self.diagnosis.is_in_layout.get());
        self.in_format(format, is_field, &mut task)?;
        task.0.ok_or(Abort)
    }

    fn split<T, C: Codec<T>>(&mut self, mut word: Word, at: u64, mapping: Mapping, codec: &C) -> CursorResult<T> {
        let origin = self.origin.inner(at, mapping, word.bits);
        codec.read(&mut DiagnosticSource::layer(&mut word, self.order, origin, self.diagnosis))
    }

    fn limited<T, C: Codec<T>>(&mut self, len: Option<u64>, codec: &C) -> CursorResult<T> {
        let (end, is_limited) = (self.end, self.is_limited());
        self.set_limit(len)?;
        let value = codec.read(self)?;
        self.end = end;
        self.diagnosis.is_limited.set(is_limited);
        Ok(value)
    }

    fn is_limited(&self) -> bool {
        self.diagnosis.is_limited.get()
    }

    /// The lookahead buffer is too small for a region, so this copies the rest of the region and reads from the copy.
    #[cfg(feature = "alloc")]
    fn before_fill<T, C: Codec<T>>(&mut self, fill: u8, make: impl FnOnce(u64) -> C) -> CursorResult<T> {
        let (start, mut copy) = (self.taken, alloc::vec::Vec::new());
        while self.has(8)? {
            copy.push(self.try_take(8).map_err(|error| error.report(self))? as u8);
        }
        let codec = make(bits_before(fill, &copy));
        let mut bytes: &mut dyn ReadBytes = &mut &copy[..];
        let mut layer = DiagnosticSource::layer(
            &mut bytes,
            self.order,
            self.origin.inner(start, Mapping::Straight, 0),
            self.diagnosis,
        );
        layer.end = Some(copy.len() as u64 * 8);
        codec.read(&mut layer)
    }

    /// Without an allocator the input is a slice, so this looks ahead in that.
    #[cfg(not(feature = "alloc"))]
    fn before_fill<T, C: Codec<T>>(&mut self, fill: u8, make: impl FnOnce(u64) -> C) -> CursorResult<T> {
        match self.origin.bytes(self.taken..self.taken + self.bits_left()) {
            Some(ahead) => make(bits_before(fill, ahead)).read(self),
            None => Err(crate::protocol::inside_a_byte(self, self.taken)),
        }
    }

    fn position(&mut self) -> CursorResult<InputPosition> {
        let (bit_offset, end) = (self.taken % 8, self.taken.saturating_add(self.bits_left()));
        // A region that starts inside a byte ends inside one.
        let ahead =
            self.origin.bytes(self.taken - bit_offset..end.next_multiple_of(8)).ok_or_else(|| cannot_borrow(self))?;
        let depth_left = self.diagnosis.max_depth.saturating_sub(self.diagnosis.depth.get());
        Ok(InputPosition::new(ahead, bit_offset as u32, self.is_limited(), self.order, depth_left))
    }

    fn skip_elements(&mut self, count: u64, bits: usize) -> CursorResult<()> {
        self.check_count(count, bits)?;
        let end = self.taken + count * bits as u64;
        while let left @ 1.. = end - self.taken {
            self.try_take(left.min(64) as u32).map_err(|error| error.report(self))?;
        }
        Ok(())
    }

    fn bits_left(&self) -> u64 {
        self.bits_bound().0
    }

    #[cfg(feature = "alloc")]
    fn is_tracing(&self) -> bool {
        self.diagnosis.trace.is_some()
    }

    fn take_bytes(&mut self, bytes: &mut [u8]) -> CursorResult<()> {
        for (index, byte) in bytes.iter_mut().enumerate() {
            *byte = read_element(self, index, |source| {
                source.take(8).inspect(|byte| source.trace_value(format_args!("{byte}")))
            })? as u8;
        }
        Ok(())
    }

    fn start_recording(&mut self) {
        self.history.start(self.taken);
    }

    fn stop_recording(&mut self) {
        self.history.stop();
    }

    fn with_recorded<R>(&mut self, (): (), offsets: Range<u64>, read: impl FnOnce(&[u8]) -> R) -> CursorResult<R> {
        let recorded = self.history.with_recorded(offsets.clone(), read);
        let recorded = recorded.or_else(|read| self.origin.bytes(offsets.clone()).map(read).ok_or(Abort));
        recorded.map_err(|Abort| self.fail(offsets.start, ErrorKind::LimitExceeded, format_args!("{NEEDS_ALLOCATOR}")))
    }

    fn with_erased(&mut self, read: &mut dyn FnMut(ErasedSource<'_, '_>) -> CursorResult<()>) -> CursorResult<()> {
        read(ErasedSource(SourceKind::Diagnostic(self)))
    }
}
