//! An output that collects many short integers in a register, and forwards them 32 bits at a time.

use bitlayout_derive::inlined;

use super::output::FastOutput;
use crate::bits::{Order, Word, narrow_mask};
use crate::protocol::CursorResult;

/// Wraps an output for the length of a list. [`finish`](Self::finish) must be called at the end.
pub(super) struct BatchingOutput<'a, O> {
    output: &'a mut O,
    /// The accumulator, which holds fewer than 32 `bits`. In `msb` order, forwarded bits remain above those.
    gathered: u64,
    bits: u32,
}

#[inlined]
impl<'a, O: FastOutput> BatchingOutput<'a, O> {
    pub(super) fn new(output: &'a mut O) -> Self {
        Self { output, gathered: 0, bits: 0 }
    }

    /// Forwards the bits that are still in the accumulator.
    pub(super) fn finish<const MSB: bool>(self) -> CursorResult<()> {
        self.output.put_varying::<MSB>((self.gathered & narrow_mask(self.bits % 32)).into(), self.bits % 32)
    }

    /// Puts at most 32 bits.
    fn put_short<const MSB: bool>(&mut self, value: u64, bits: u32) -> CursorResult<()> {
        self.gathered = if MSB { self.gathered << bits | value } else { self.gathered | value << self.bits };
        self.bits += bits;
        if self.bits < 32 {
            return Ok(());
        }
        self.bits -= 32;
        let full = if MSB { self.gathered >> self.bits } else { self.gathered } as u32;
        if !MSB {
            self.gathered >>= 32;
        }
        self.output.put::<MSB>(full.into(), 32)
    }
}

#[inlined]
impl<O: FastOutput> FastOutput for BatchingOutput<'_, O> {
    fn put<const MSB: bool>(&mut self, value: u128, bits: u32) -> CursorResult<()> {
        if bits <= 32 {
            return self.put_short::<MSB>(value as u64, bits);
        }
        if bits <= 64 {
            let (high, low) = ((value as u64 >> 32, bits - 32), (u64::from(value as u32), 32));
            let (first, second) = if MSB { (high, low) } else { (low, high) };
            self.put_short::<MSB>(first.0, first.1)?;
            return self.put_short::<MSB>(second.0, second.1);
        }
        let mut word = Word::new(value, bits);
        while let part @ 1.. = word.bits.min(32) {
            self.put_short::<MSB>(word.pop(part, Order::from_msb(MSB)).unwrap_or(0) as u64, part)?;
        }
        Ok(())
    }

    fn offset(&self) -> u64 {
        self.output.offset() + u64::from(self.bits)
    }

    fn is_aligned(&self) -> bool {
        false
    }
}
