//! Bit ranges within a word.

use bitlayout_derive::inlined;

use super::order::Order;
use super::word::mask;

/// Some adjacent bits of an integer.
#[derive(Clone, Copy, Debug)]
pub struct BitRange {
    pub(crate) low: u32,
    pub(crate) bits: u32,
}

#[inlined]
impl BitRange {
    /// With no bits if `last` is below `first`.
    pub const fn new(first: u32, last: u32) -> Self {
        Self { low: first, bits: last.saturating_add(1).saturating_sub(first) }
    }

    pub(crate) const fn mask(self) -> u128 {
        mask(self.bits).unbounded_shl(self.low)
    }

    /// The bits that are read before it, in a word of `total`.
    pub(crate) const fn offset(self, total: u32, order: Order) -> u32 {
        if order.is_msb() { total.saturating_sub(self.low.saturating_add(self.bits)) } else { self.low }
    }

    /// The first `bits` that are read of a word of `total`.
    pub(crate) const fn head(bits: u32, total: u32, order: Order) -> Self {
        Self { low: if order.is_msb() { total.saturating_sub(bits) } else { 0 }, bits }
    }
}

/// The pieces of a value, from its low end.
#[derive(Clone, Copy, Debug)]
pub struct Span(pub(crate) &'static [BitRange]);

#[inlined]
impl Span {
    pub(crate) const fn gather(self, word: u128) -> u128 {
        let (mut value, mut done, mut pieces) = (0, 0, self.0);
        while let [piece, rest @ ..] = pieces {
            (value, done, pieces) = (value | (word >> piece.low & mask(piece.bits)) << done, done + piece.bits, rest);
        }
        value
    }

    pub(crate) const fn scatter(self, value: u128) -> u128 {
        let (mut word, mut done, mut pieces) = (0, 0, self.0);
        while let [piece, rest @ ..] = pieces {
            (word, done, pieces) = (word | (value >> done & mask(piece.bits)) << piece.low, done + piece.bits, rest);
        }
        word
    }

    pub(crate) const fn mask(self) -> u128 {
        let (mut all, mut pieces) = (0, self.0);
        while let [piece, rest @ ..] = pieces {
            (all, pieces) = (all | piece.mask(), rest);
        }
        all
    }

    /// The offsets of the first of its bits to be read, and of the one after the last.
    pub(crate) const fn offsets(self, total: u32, order: Order) -> (u32, u32) {
        let (below, above) = (self.mask().trailing_zeros(), self.mask().leading_zeros());
        let all = BitRange { low: below, bits: 128u32.saturating_sub(below + above) };
        (all.offset(total, order), all.offset(total, order) + all.bits)
    }
}
