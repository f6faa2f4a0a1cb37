//! The fast encoder.

use core::fmt;
use core::ops::Range;

use bitlayout_inlined::inlined;

use super::bulk;
use super::gathering::Gathering;
use super::output::{Bytes, Output};
use super::words::{Entry, is_msb, is_word, store, tiles_bytes};
use crate::ErrorKind;
use crate::runtime::Wire;
use crate::runtime::codec::{self, Body, Codec, Items, Matcher};
use crate::runtime::lent::{AnySink, LentSink};
use crate::runtime::measure::Plan;
use crate::runtime::word::{Word, convert, overwrite};
use crate::runtime::{Cause, Cursor, Outcome, Sink, Stop};
use crate::schema::Order;

pub(crate) struct FastSink<'a, O, const MSB: bool> {
    output: &'a mut O,
    cause: &'a mut Cause,
    plan: Option<&'a Plan>,
}

#[inlined]
impl<'a, O: Output, const MSB: bool> FastSink<'a, O, MSB> {
    pub(crate) fn new(output: &'a mut O, cause: &'a mut Cause) -> Self {
        Self { output, cause, plan: None }
    }

    pub(crate) fn following(plan: Option<&'a Plan>, output: &'a mut O, cause: &'a mut Cause) -> Self {
        Self { output, cause, plan }
    }

    fn check_aligned(&mut self) -> Outcome<()> {
        if self.output.is_aligned() { Ok(()) } else { Err(self.stop(Cause::NoQuickWay)) }
    }

    /// Makes ready for a layout that is no word.
    fn descend(&mut self, entry: Entry) -> Outcome<()> {
        if entry.starts_aligned {
            self.check_aligned()?;
        }
        self.require(entry.min_bits)
    }

    fn in_word<T: Wire<L, X>, L: Copy, X: Copy>(&mut self, value: &T, ctx: (L, X)) -> Outcome<()> {
        let word = if const { is_msb(T::__SCHEMA, MSB) } {
            join::<T, _, true>(value, self.cause, &Body(ctx))
        } else {
            join::<T, _, false>(value, self.cause, &Body(ctx))
        }?;
        self.put(convert(word, T::__SCHEMA, self.order()), const { T::__SCHEMA.size.min_bits() as u32 })
    }

    fn in_other_order<T, C: Codec<T>>(&mut self, value: &T, codec: &C) -> Outcome<()> {
        self.check_aligned()?;
        if MSB {
            codec.write(value, &mut FastSink::<O, false>::following(self.plan, self.output, self.cause))
        } else {
            codec.write(value, &mut FastSink::<O, true>::following(self.plan, self.output, self.cause))
        }?;
        self.check_aligned()
    }
}

#[inlined]
fn join<T, C: Codec<T>, const MSB: bool>(value: &T, cause: &mut Cause, codec: &C) -> Outcome<u128> {
    let mut word = Word::default();
    codec.write(value, &mut FastSink::<Word, MSB>::new(&mut word, cause))?;
    Ok(word.value)
}

#[inlined]
impl<O: Output, const MSB: bool> Cursor for FastSink<'_, O, MSB> {
    const FAST: bool = true;

    fn order(&self) -> Order {
        Order::from_msb(MSB)
    }

    fn offset(&self) -> u64 {
        self.output.offset()
    }

    fn fail(&mut self, _at: u64, kind: ErrorKind, _reason: fmt::Arguments<'_>) -> Stop {
        self.cause.note(kind);
        Stop
    }

    fn stop(&mut self, cause: Cause) -> Stop {
        *self.cause = cause;
        Stop
    }
}

#[inlined]
impl<O: Output, const MSB: bool> Sink for FastSink<'_, O, MSB> {
    fn put(&mut self, value: u128, bits: u32) -> Outcome<()> {
        self.output.put::<MSB>(value, bits)
    }

    fn put_narrow(&mut self, value: u64, bits: u32) -> Outcome<()> {
        self.output.put_narrow::<MSB>(value, bits)
    }

    fn put_varying(&mut self, value: u128, bits: u32) -> Outcome<()> {
        self.output.put_varying::<MSB>(value, bits)
    }

    fn require(&mut self, bits: usize) -> Outcome<()> {
        self.output.require(bits)
    }

    fn nested<T: Wire<L, X>, L: Copy, X: Copy>(&mut self, value: &T, ctx: (L, X)) -> Outcome<()> {
        if const { is_word(T::__SCHEMA) } {
            self.in_word(value, ctx)
        } else if let Err(Stop) = self.descend(const { Entry::of(T::__SCHEMA) }) {
            Err(Stop)
        } else if const { is_msb(T::__SCHEMA, MSB) != MSB } {
            self.in_other_order(value, &Body(ctx))
        } else {
            value.__call_write(self, ctx)
        }
    }

    fn apart<T, C: Codec<T>>(&mut self, value: &T, codec: C) -> Outcome<()> {
        // As an argument of its own, the output is known not to be among the bytes that are written.
        #[inline]
        fn write<T, C: Codec<T>, O: Output, const MSB: bool>(
            output: &mut O,
            cause: &mut Cause,
            plan: Option<&Plan>,
            value: &T,
            codec: C,
        ) -> Outcome<()> {
            codec.write(value, &mut FastSink::<O, MSB>::following(plan, output, cause))
        }

        write::<T, C, O, MSB>(self.output, self.cause, self.plan, value, codec)
    }

    fn reordered<T, C: Codec<T>>(&mut self, order: Order, value: &T, codec: &C) -> Outcome<()> {
        if order == self.order() { codec.write(value, self) } else { self.in_other_order(value, codec) }
    }

    fn join<T, C: Codec<T>>(&mut self, value: &T, codec: &C) -> Outcome<u128> {
        join::<T, C, MSB>(value, self.cause, codec)
    }

    fn is_trial(&self) -> bool {
        self.output.is_trial()
    }

    fn starts_with<T, C: Codec<T>>(&mut self, items: impl Items<T>, terminator: &[u8], codec: &C) -> Outcome<bool> {
        let mut trial = Bytes::new(Matcher::new(terminator));
        let mut cause = Cause::default();
        let mut sink = FastSink::<_, MSB>::following(self.plan, &mut trial, &mut cause);
        let _ = Plan::detour(self.plan, None, || Matcher::feed(&mut sink, items, terminator, codec));
        trial.buffer.verdict.ok_or_else(|| self.stop(Cause::NoQuickWay))
    }

    fn check_spot(&mut self) -> Outcome<()> {
        if O::IS_WORD { Err(self.stop(Cause::NoQuickWay)) } else { Ok(()) }
    }

    fn in_region<T, C: Codec<T>>(&mut self, value: &T, codec: &C) -> Outcome<()> {
        self.check_aligned()?;
        codec.write(value, self)
    }

    fn plan(&self) -> Option<&Plan> {
        self.plan
    }

    fn planned<T, C: Codec<T>>(&mut self, plan: Option<&Plan>, value: &T, codec: &C) -> Outcome<()> {
        codec.write(value, &mut FastSink::<O, MSB>::following(plan, self.output, self.cause))
    }

    fn recall<R>(&mut self, offsets: Range<u64>, read: impl FnOnce(&[u8]) -> R) -> Outcome<Option<R>> {
        match self.output.kept() {
            Some(bytes) if offsets.start.is_multiple_of(8) => {
                bytes.get((offsets.start / 8) as usize..(offsets.end / 8) as usize).map(read).map(Some).ok_or(Stop)
            }
            _ => Err(self.stop(Cause::NoQuickWay)),
        }
    }

    fn reserve(&mut self, bits: u32) -> Outcome<()> {
        if self.output.kept().is_some() { self.put(0, bits) } else { Err(self.stop(Cause::NoQuickWay)) }
    }

    fn patch(&mut self, at: u64, word: Word) -> Outcome<()> {
        // Only bits that do not fill a byte are still pending.
        let is_aligned = self.output.is_aligned();
        match self.output.kept() {
            Some(bytes) if is_aligned || at + u64::from(word.bits) <= bytes.len() as u64 * 8 => {
                overwrite(bytes, at, word, Order::from_msb(MSB));
            }
            _ => return Err(self.stop(Cause::NoQuickWay)),
        }
        Ok(())
    }

    fn lend(&mut self, is_planned: bool, write: &mut dyn FnMut(LentSink<'_, '_>) -> Outcome<()>) -> Outcome<()> {
        let (order, output) = (self.order(), self.output.erased());
        write(LentSink(AnySink::Fast { output, cause: self.cause, plan: self.plan.filter(|_| is_planned), order }))
    }

    fn put_numbers<T, C: Codec<T>>(&mut self, items: &[T], codec: &C) -> Outcome<()> {
        let mut output = Gathering::new(self.output);
        codec::put_one_by_one(&mut FastSink::<_, MSB>::new(&mut output, self.cause), items, codec)?;
        output.finish::<MSB>()
    }

    fn put_bytes(&mut self, bytes: &[u8]) -> Outcome<()> {
        if let Some(outcome) = self.output.append(bytes) {
            return outcome;
        }
        for &byte in bytes {
            self.put_narrow(byte.into(), 8)?;
        }
        Ok(())
    }

    /// Gives the optimiser a counted loop without bounds checks, which it can vectorise.
    fn put_all<T, C: Codec<T>>(&mut self, items: &[T], codec: &C) -> Outcome<()> {
        let bits = codec.size().fixed_bits().unwrap_or(0);
        let total = bits * items.len();
        let claimed =
            if tiles_bytes(codec.size()) && total.is_multiple_of(8) { self.output.claim(total / 8) } else { None };
        let Some(bytes) = claimed else {
            return codec.write_each(items, self);
        };
        if let (4 | 8, Some(items)) = (bits, codec.plain(items)) {
            let packed = bulk::pack::<MSB>(items, bytes);
            return packed.inspect_err(|Stop| self.cause.note(ErrorKind::Overflow));
        } else if bits >= 8 {
            for (item, bytes) in items.iter().zip(bytes.chunks_exact_mut(bits / 8)) {
                store::<MSB>(join::<T, C, MSB>(item, self.cause, codec)? as u64, bytes);
            }
        } else {
            for (items, byte) in items.chunks_exact(8 / bits).zip(bytes) {
                let mut word = Word::default();
                for item in items {
                    codec.write(item, &mut FastSink::<Word, MSB>::new(&mut word, self.cause))?;
                }
                *byte = word.value as u8;
            }
        }
        Ok(())
    }
}
