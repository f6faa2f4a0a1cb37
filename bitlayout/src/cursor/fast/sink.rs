//! The fast encoder.

use core::fmt;
use core::ops::Range;

use bitlayout_derive::inlined;

use super::batching::BatchingOutput;
use super::output::{ByteOutput, FastOutput};
use super::sink_bytes::is_staged;
use super::source::copy_or;
use super::strategy::{is_msb, is_word};
use crate::bits::{Mapping, Order, ShiftedCopy, Word, load, narrow_mask};
use crate::cursor::buffer::TerminatorMatcher;
use crate::cursor::erased::{ErasedSink, SinkKind};
use crate::cursor::measuring::measure_with_plan;
use crate::error::ErrorKind;
use crate::protocol::{
    Abort, AbortCause, Body, Codec, Cursor, CursorResult, ListItems, Measured, Sink, SizePlan, Wire, put_one_by_one,
};
use crate::schema::convert;

/// The fast implementation of [`Sink`], over the output `O` in the bit order `MSB`.
pub(crate) struct FastSink<'a, O, const MSB: bool> {
    pub(super) output: &'a mut O,
    pub(super) cause: &'a mut AbortCause,
    pub(super) plan: Option<&'a SizePlan>,
}

#[inlined]
impl<'a, O: FastOutput, const MSB: bool> FastSink<'a, O, MSB> {
    pub(crate) fn new(output: &'a mut O, cause: &'a mut AbortCause) -> Self {
        Self { output, cause, plan: None }
    }

    /// A sink that takes the sizes of regions from `plan`.
    pub(crate) fn with_plan(plan: Option<&'a SizePlan>, output: &'a mut O, cause: &'a mut AbortCause) -> Self {
        Self { output, cause, plan }
    }

    /// Joins the fields of a small layout in an integer, and then writes that with one store.
    fn in_word<T: Wire<In, X>, In: Copy, X: Copy>(&mut self, value: &T, ctx: (In, X)) -> CursorResult<()> {
        let word = if const { is_msb(T::__SCHEMA, MSB) } {
            join::<T, _, true>(value, self.cause, &Body(ctx))
        } else {
            join::<T, _, false>(value, self.cause, &Body(ctx))
        }?;
        self.put(convert(word, T::__SCHEMA, self.order()), const { T::__SCHEMA.size.min_bits() as u32 })
    }
}

/// The integer that `value` packs to.
#[inlined]
pub(crate) fn join<T, C: Codec<T>, const MSB: bool>(
    value: &T,
    cause: &mut AbortCause,
    codec: &C,
) -> CursorResult<u128> {
    let mut word = Word::default();
    codec.write(value, &mut FastSink::<Word, MSB>::new(&mut word, cause))?;
    Ok(word.value)
}

#[inlined]
impl<O: FastOutput, const MSB: bool> Cursor for FastSink<'_, O, MSB> {
    const FAST: bool = true;
    const IS_WORD: bool = O::IS_WORD;

    fn order(&self) -> Order {
        Order::from_msb(MSB)
    }

    fn offset(&self) -> u64 {
        self.output.offset()
    }

    fn fail(&mut self, _at: u64, kind: ErrorKind, _reason: fmt::Arguments<'_>) -> Abort {
        self.cause.note(kind);
        Abort
    }

    fn abort(&mut self, cause: AbortCause) -> Abort {
        *self.cause = cause;
        Abort
    }
}

#[inlined]
impl<O: FastOutput, const MSB: bool> Sink for FastSink<'_, O, MSB> {
    fn put(&mut self, value: u128, bits: u32) -> CursorResult<()> {
        self.output.put::<MSB>(value, bits)
    }

    fn put_varying(&mut self, value: u128, bits: u32) -> CursorResult<()> {
        self.output.put_varying::<MSB>(value, bits)
    }

    fn require(&mut self, bits: usize) -> CursorResult<()> {
        self.output.require(bits)
    }

    fn nested<T: Wire<In, X>, In: Copy, X: Copy>(&mut self, value: &T, ctx: (In, X)) -> CursorResult<()> {
        if const { is_word(T::__SCHEMA, MSB) } {
            self.in_word(value, ctx)
        } else if let Err(Abort) = self.require(const { T::__SCHEMA.size.min_bits() }) {
            Err(Abort)
        } else if const { O::GROWS && !T::__IS_OUTLINED && T::__SCHEMA.size.is_fixed() && T::__SCHEMA.size.is_whole_bytes() }
            && !self.output.is_shifted_later()
            && (self.output.is_aligned() || const { is_staged(T::__SCHEMA.size) })
        {
            self.in_window(value, ctx)
        } else if const { is_msb(T::__SCHEMA, MSB) != MSB } {
            self.in_other_order(value, &Body(ctx))
        } else {
            value.__call_write(self, ctx)
        }
    }

    fn outlined<T, C: Codec<T>>(&mut self, value: &T, codec: C) -> CursorResult<()> {
        // Passed as a separate argument, the output is known not to alias the bytes that are written.
        #[inline]
        fn write<T, C: Codec<T>, O: FastOutput, const MSB: bool>(
            output: &mut O,
            cause: &mut AbortCause,
            plan: Option<&SizePlan>,
            bit_offset: u32,
            value: &T,
            codec: C,
        ) -> CursorResult<()> {
            output.restate_bit_offset(bit_offset);
            codec.write(value, &mut FastSink::<O, MSB>::with_plan(plan, output, cause))
        }

        let bit_offset = self.output.known_bit_offset();
        write::<T, C, O, MSB>(self.output, self.cause, self.plan, bit_offset, value, codec)
    }

    fn reordered<T, C: Codec<T>>(&mut self, order: Order, value: &T, codec: &C) -> CursorResult<()> {
        if order == self.order() { codec.write(value, self) } else { self.in_other_order(value, codec) }
    }

    fn join<T, C: Codec<T>>(&mut self, _at: u64, _mapping: Mapping, value: &T, codec: &C) -> CursorResult<u128> {
        join::<T, C, MSB>(value, self.cause, codec)
    }

    fn is_trial(&self) -> bool {
        self.output.is_trial()
    }

    fn starts_with<T, C: Codec<T>>(
        &mut self,
        items: impl ListItems<T>,
        terminator: &[u8],
        codec: &C,
    ) -> CursorResult<bool> {
        let mut trial = ByteOutput::new(TerminatorMatcher::new(terminator));
        let mut cause = AbortCause::default();
        let mut sink = FastSink::<_, MSB>::with_plan(self.plan, &mut trial, &mut cause);
        let _ = SizePlan::visit_from(self.plan, None, || TerminatorMatcher::feed(&mut sink, items, terminator, codec));
        trial.buffer.is_match.ok_or_else(|| self.abort(AbortCause::NoFastPath))
    }

    fn check_position(&mut self) -> CursorResult<()> {
        if self.output.is_shifted_later() { Err(self.abort(AbortCause::NoFastPath)) } else { Ok(()) }
    }

    fn in_region<T, C: Codec<T>>(&mut self, value: &T, codec: &C) -> CursorResult<()> {
        let outer = self.output.swap_region_bit_offset((self.offset() % 8) as u8);
        codec.write(value, self)?;
        self.output.swap_region_bit_offset(outer);
        Ok(())
    }

    fn padding(&self) -> u64 {
        u64::from(self.output.region_bit_offset()).wrapping_sub(self.offset()) % 8
    }

    fn put_repeated(&mut self, byte: u8, mut bits: u64) -> CursorResult<()> {
        if bits >= 8 {
            if !self.output.is_aligned() {
                self.put(byte.into(), 8)?;
                bits -= 8;
            }
            if let Ok(len) = usize::try_from(bits / 8)
                && self.output.repeat::<MSB>(byte, len).is_some()
            {
                bits %= 8;
            }
        }
        let word = u64::from_ne_bytes([byte; 8]);
        while let part @ 1.. = bits.min(56) as u32 {
            self.put_varying((word & narrow_mask(part)).into(), part)?;
            bits -= u64::from(part);
        }
        Ok(())
    }

    fn measure<T, C: Codec<T>>(&mut self, value: &T, codec: &C) -> Measured {
        measure_with_plan(self, value, codec)
    }

    fn plan(&self) -> Option<&SizePlan> {
        self.plan
    }

    fn planned<T, C: Codec<T>>(&mut self, plan: Option<&SizePlan>, value: &T, codec: &C) -> CursorResult<()> {
        codec.write(value, &mut FastSink::<O, MSB>::with_plan(plan, self.output, self.cause))
    }

    fn with_recorded<R>(&mut self, offsets: Range<u64>, read: impl FnOnce(&[u8]) -> R) -> CursorResult<Option<R>> {
        let (start, bit_offset) = ((offsets.start / 8) as usize, (offsets.start % 8) as u32);
        let len = ((offsets.end - offsets.start) / 8) as usize;
        if bit_offset == 0 {
            let Some(bytes) = self.output.written_bytes() else { return Err(self.abort(AbortCause::NoFastPath)) };
            return bytes.get(start..start + len).map(read).map(Some).ok_or(Abort);
        }
        let mut copy = ShiftedCopy::Nothing;
        let Some(bytes) = self.recorded_shifted(&mut copy, start, bit_offset, len) else {
            return Err(self.abort(AbortCause::NoFastPath));
        };
        Ok(Some(read(bytes)))
    }

    fn reserve(&mut self, bits: u32) -> CursorResult<()> {
        if self.output.written_bytes().is_some() { self.put(0, bits) } else { Err(self.abort(AbortCause::NoFastPath)) }
    }

    fn patch(&mut self, at: u64, word: Word) -> CursorResult<()> {
        self.overwrite(at, word)
    }

    fn with_erased(
        &mut self,
        is_planned: bool,
        write: &mut dyn FnMut(ErasedSink<'_, '_>) -> CursorResult<()>,
    ) -> CursorResult<()> {
        let (order, output) = (self.order(), self.output.erased());
        write(ErasedSink(SinkKind::Fast { output, cause: self.cause, plan: self.plan.filter(|_| is_planned), order }))
    }

    fn put_numbers<T, C: Codec<T>>(&mut self, items: &[T], codec: &C) -> CursorResult<()> {
        let mut output = BatchingOutput::new(self.output);
        put_one_by_one(&mut FastSink::<_, MSB>::new(&mut output, self.cause), items, codec)?;
        output.finish::<MSB>()
    }

    fn put_each<T, C: Codec<T>>(&mut self, items: &[T], codec: &C) -> CursorResult<()> {
        // Passed as an argument, the items are known not to change, so each one's variant is looked up only once.
        #[inline]
        fn write<T, C: Codec<T>, O: FastOutput, const MSB: bool>(
            output: &mut O,
            cause: &mut AbortCause,
            plan: Option<&SizePlan>,
            bit_offset: u32,
            items: &[T],
            codec: &C,
        ) -> CursorResult<()> {
            output.restate_bit_offset(bit_offset);
            let mut moved = output.move_out();
            let mut sink = FastSink::<O, MSB>::with_plan(plan, copy_or(&mut moved, output), cause);
            let result = put_one_by_one(&mut sink, items, codec);
            output.move_back(moved);
            result
        }

        if const { O::GROWS && !C::MAY_BE_SMALL } {
            let bit_offset = self.output.known_bit_offset();
            write::<T, C, O, MSB>(self.output, self.cause, self.plan, bit_offset, items, codec)
        } else {
            put_one_by_one(self, items, codec)
        }
    }

    fn put_byte_array(&mut self, bytes: &[u8]) -> CursorResult<()> {
        if self.output.is_aligned() || bytes.len() > 16 {
            return self.put_bytes(bytes);
        }
        for part in bytes.chunks(4) {
            self.put(load::<MSB>(part).into(), 8 * part.len() as u32)?;
        }
        Ok(())
    }

    fn put_bytes(&mut self, bytes: &[u8]) -> CursorResult<()> {
        if let Some(result) = self.output.append::<MSB>(bytes) {
            return result;
        }
        for &byte in bytes {
            self.put(byte.into(), 8)?;
        }
        Ok(())
    }

    fn put_list<T, C: Codec<T>>(&mut self, items: &[T], codec: &C) -> CursorResult<()> {
        if const { C::IS_ALWAYS_PLAIN } {
            self.put_whole_integers(items, codec, C::integers())
        } else {
            self.put_all(items, codec)
        }
    }

    fn put_all<T, C: Codec<T>>(&mut self, items: &[T], codec: &C) -> CursorResult<()> {
        if const { C::MAY_BE_SMALL && !O::IS_WORD } {
            self.put_bulk(items, codec, C::integers())
        } else {
            codec.write_each(items, self)
        }
    }
}
