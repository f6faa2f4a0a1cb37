//! The cursor that only adds up bits.

use core::fmt;
use core::ops::Range;

use bitlayout_derive::inlined;

use super::plan::Draft;
use super::{Measured, Plan};
use crate::ErrorKind;
use crate::runtime::Wire;
use crate::runtime::codec::{self, Body, Codec, Items};
use crate::runtime::lent::{AnySink, LentSink};
use crate::runtime::word::Word;
use crate::runtime::{Cursor, Outcome, Sink, Stop};
use crate::schema::Order;

/// It goes on past a bad value, so that the cursor that writes gets to it and can say where it is.
/// It does not look into what has a fixed size.
pub(crate) struct Counter {
    bits: u64,
    order: Order,
    is_trial: bool,
    draft: Draft,
}

#[inlined]
impl Counter {
    pub(super) fn run<T, C: Codec<T>>(order: Order, is_trial: bool, value: &T, codec: &C) -> (u64, Option<Plan>) {
        let mut counter = Self { bits: 0, order, is_trial, draft: Draft::default() };
        counter.add(value, codec);
        (counter.bits, counter.draft.finish())
    }

    fn add<T, C: Codec<T>>(&mut self, value: &T, codec: &C) {
        let _ = codec::write_or_count(value, self, codec);
    }
}

#[inlined]
impl Cursor for Counter {
    const FAST: bool = true;
    const COUNTS: bool = true;

    fn order(&self) -> Order {
        self.order
    }

    fn offset(&self) -> u64 {
        self.bits
    }

    fn fail(&mut self, _at: u64, _kind: ErrorKind, _reason: fmt::Arguments<'_>) -> Stop {
        Stop
    }
}

#[inlined]
impl Sink for Counter {
    fn put(&mut self, _value: u128, bits: u32) -> Outcome<()> {
        self.put_repeated(0, bits.into())
    }

    fn put_repeated(&mut self, _byte: u8, bits: u64) -> Outcome<()> {
        self.bits = self.bits.saturating_add(bits);
        Ok(())
    }

    fn put_bytes(&mut self, bytes: &[u8]) -> Outcome<()> {
        self.put_repeated(0, bytes.len() as u64 * 8)
    }

    fn put_all<T, C: Codec<T>>(&mut self, items: &[T], codec: &C) -> Outcome<()> {
        if let Some(bits) = codec.size().fixed_bits() {
            return self.put_repeated(0, (bits as u64).saturating_mul(items.len() as u64));
        }
        items.iter().for_each(|item| self.add(item, codec));
        Ok(())
    }

    fn nested<T: Wire<L, X>, L: Copy, X: Copy>(&mut self, value: &T, ctx: (L, X)) -> Outcome<()> {
        self.reordered(T::__SCHEMA.order.unwrap_or(self.order), value, &Body(ctx))
    }

    fn reordered<T, C: Codec<T>>(&mut self, order: Order, value: &T, codec: &C) -> Outcome<()> {
        let outer = core::mem::replace(&mut self.order, order);
        self.add(value, codec);
        self.order = outer;
        Ok(())
    }

    fn join<T, C: Codec<T>>(&mut self, _value: &T, _codec: &C) -> Outcome<u128> {
        Ok(0)
    }

    fn is_trial(&self) -> bool {
        self.is_trial
    }

    fn starts_with<T, C: Codec<T>>(&mut self, _items: impl Items<T>, _terminator: &[u8], _codec: &C) -> Outcome<bool> {
        Ok(false)
    }

    fn check_spot(&mut self) -> Outcome<()> {
        Ok(())
    }

    fn padding(&self) -> u64 {
        0
    }

    fn in_region<T, C: Codec<T>>(&mut self, value: &T, codec: &C) -> Outcome<()> {
        codec::write_or_count(value, self, codec)
    }

    fn measure<T, C: Codec<T>>(&mut self, value: &T, codec: &C) -> Measured {
        if let Some(bits) = codec.size().fixed_bits() {
            return Measured::alone(bits as u64);
        }
        let (note, outer) = (self.draft.open(), core::mem::take(&mut self.bits));
        self.add(value, codec);
        let bits = core::mem::replace(&mut self.bits, outer);
        self.draft.close(note, bits);
        Measured::alone(bits)
    }

    fn plan(&self) -> Option<&Plan> {
        None
    }

    fn planned<T, C: Codec<T>>(&mut self, _plan: Option<&Plan>, value: &T, codec: &C) -> Outcome<()> {
        codec.write(value, self)
    }

    fn recall<R>(&mut self, _offsets: Range<u64>, _read: impl FnOnce(&[u8]) -> R) -> Outcome<Option<R>> {
        Ok(None)
    }

    fn patch(&mut self, _at: u64, _word: Word) -> Outcome<()> {
        Ok(())
    }

    fn lend(&mut self, _is_planned: bool, write: &mut dyn FnMut(LentSink<'_, '_>) -> Outcome<()>) -> Outcome<()> {
        write(LentSink(AnySink::Counter(self)))
    }
}
