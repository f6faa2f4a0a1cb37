//! The sink that counts bits and writes nothing.

use core::fmt;
use core::ops::Range;

use bitlayout_derive::inlined;

use super::erased::{ErasedSink, SinkKind};
use crate::bits::{Mapping, Order, Word};
use crate::error::ErrorKind;
use crate::protocol::{
    Abort, Body, Codec, Cursor, CursorResult, InnerSizes, ListItems, Measured, Sink, SizePlan, SizePlanBuilder, Wire,
    write_or_count,
};

/// Finds the size of a value, so that a length can be written before it.
///
/// It continues past an invalid value, which leaves the error to the writing cursor, as that knows the position. It
/// does not look inside a value of fixed size.
pub(crate) struct MeasuringSink {
    bits: u64,
    order: Order,
    is_trial: bool,
    builder: SizePlanBuilder,
}

#[inlined]
impl MeasuringSink {
    /// Returns the size of `value`, and the sizes of the regions inside it.
    pub(super) fn run<T, C: Codec<T>>(order: Order, is_trial: bool, value: &T, codec: &C) -> (u64, Option<SizePlan>) {
        let mut sink = Self { bits: 0, order, is_trial, builder: SizePlanBuilder::default() };
        sink.add(value, codec);
        (sink.bits, sink.builder.finish())
    }

    fn add<T, C: Codec<T>>(&mut self, value: &T, codec: &C) {
        let _ = write_or_count(value, self, codec);
    }
}

#[inlined]
impl Cursor for MeasuringSink {
    const FAST: bool = true;
    const MEASURING: bool = true;

    fn order(&self) -> Order {
        self.order
    }

    fn offset(&self) -> u64 {
        self.bits
    }

    fn fail(&mut self, _at: u64, _kind: ErrorKind, _reason: fmt::Arguments<'_>) -> Abort {
        Abort
    }
}

#[inlined]
impl Sink for MeasuringSink {
    fn put(&mut self, _value: u128, bits: u32) -> CursorResult<()> {
        self.put_repeated(0, bits.into())
    }

    fn put_repeated(&mut self, _byte: u8, bits: u64) -> CursorResult<()> {
        self.bits = self.bits.saturating_add(bits);
        Ok(())
    }

    fn put_bytes(&mut self, bytes: &[u8]) -> CursorResult<()> {
        self.put_repeated(0, bytes.len() as u64 * 8)
    }

    fn put_all<T, C: Codec<T>>(&mut self, items: &[T], codec: &C) -> CursorResult<()> {
        if let Some(bits) = codec.size().fixed_bits() {
            return self.put_repeated(0, (bits as u64).saturating_mul(items.len() as u64));
        }
        items.iter().for_each(|item| self.add(item, codec));
        Ok(())
    }

    fn nested<T: Wire<In, X>, In: Copy, X: Copy>(&mut self, value: &T, ctx: (In, X)) -> CursorResult<()> {
        self.reordered(T::__SCHEMA.order.unwrap_or(self.order), value, &Body(ctx))
    }

    fn reordered<T, C: Codec<T>>(&mut self, order: Order, value: &T, codec: &C) -> CursorResult<()> {
        let outer = core::mem::replace(&mut self.order, order);
        self.add(value, codec);
        self.order = outer;
        Ok(())
    }

    fn join<T, C: Codec<T>>(&mut self, _at: u64, _mapping: Mapping, _value: &T, _codec: &C) -> CursorResult<u128> {
        Ok(0)
    }

    fn is_trial(&self) -> bool {
        self.is_trial
    }

    fn starts_with<T, C: Codec<T>>(
        &mut self,
        _items: impl ListItems<T>,
        _terminator: &[u8],
        _codec: &C,
    ) -> CursorResult<bool> {
        Ok(false)
    }

    fn check_position(&mut self) -> CursorResult<()> {
        Ok(())
    }

    fn padding(&self) -> u64 {
        0
    }

    fn in_region<T, C: Codec<T>>(&mut self, value: &T, codec: &C) -> CursorResult<()> {
        write_or_count(value, self, codec)
    }

    fn measure<T, C: Codec<T>>(&mut self, value: &T, codec: &C) -> Measured {
        if let Some(bits) = codec.size().fixed_bits() {
            return Measured::alone(bits as u64);
        }
        let (entry, outer) = (self.builder.open(), core::mem::take(&mut self.bits));
        self.add(value, codec);
        let bits = core::mem::replace(&mut self.bits, outer);
        self.builder.close(entry, bits);
        Measured::alone(bits)
    }

    fn plan(&self) -> Option<&SizePlan> {
        None
    }

    fn planned<T, C: Codec<T>>(&mut self, _plan: Option<&SizePlan>, value: &T, codec: &C) -> CursorResult<()> {
        codec.write(value, self)
    }

    fn with_recorded<R>(&mut self, _offsets: Range<u64>, _read: impl FnOnce(&[u8]) -> R) -> CursorResult<Option<R>> {
        Ok(None)
    }

    fn patch(&mut self, _at: u64, _word: Word) -> CursorResult<()> {
        Ok(())
    }

    fn with_erased(
        &mut self,
        _is_planned: bool,
        write: &mut dyn FnMut(ErasedSink<'_, '_>) -> CursorResult<()>,
    ) -> CursorResult<()> {
        write(ErasedSink(SinkKind::Measuring(self)))
    }
}

/// Implements [`Sink::measure`] for a sink that writes: from the fixed size, from the sink's plan, or by measuring.
#[inlined]
pub(crate) fn measure_with_plan<T, C: Codec<T>, S: Sink>(sink: &S, value: &T, codec: &C) -> Measured {
    if let Some(bits) = codec.size().fixed_bits() {
        return Measured::alone(bits as u64);
    }
    if let Some((bits, place)) = sink.plan().and_then(SizePlan::take) {
        return Measured { bits, inside: InnerSizes::At(place) };
    }
    let (bits, plan) = MeasuringSink::run(sink.order(), sink.is_trial(), value, codec);
    Measured { bits, inside: plan.map_or(InnerSizes::Nowhere, InnerSizes::Own) }
}
