//! Bit ranges within a word.

use bitlayout_derive::inlined;

use super::order::Order;
use super::word::mask;

/// A range of adjacent bits in an integer, numbered from the least significant.
#[derive(Clone, Copy, Debug)]
pub struct BitRange {
    pub(crate) low: u32,
    pub(crate) bits: u32,
}

#[inlined]
impl BitRange {
    /// The bits `first..=last`. The range is empty if `last` is below `first`.
    pub const fn new(first: u32, last: u32) -> Self {
        Self { low: first, bits: last.saturating_add(1).saturating_sub(first) }
    }

    pub(crate) const fn mask(self) -> u128 {
        mask(self.bits).unbounded_shl(self.low)
    }

    /// The number of bits that are read before the range, in a word of `total` bits.
    pub(crate) const fn offset(self, total: u32, order: Order) -> u32 {
        if order.is_msb() { total.saturating_sub(self.low.saturating_add(self.bits)) } else { self.low }
    }

    /// The first `bits` bits to be read from a word of `total` bits.
    pub(crate) const fn head(bits: u32, total: u32, order: Order) -> Self {
        Self { low: if order.is_msb() { total.saturating_sub(bits) } else { 0 }, bits }
    }
}

/// The bit ranges that hold a field with a `span` attribute, starting with its least significant bits.
#[derive(Clone, Copy, Debug)]
pub struct Span(pub(crate) &'static [BitRange]);

#[inlined]
impl Span {
    /// Extracts the field's value from `word`.
    pub(crate) const fn gather(self, word: u128) -> u128 {
        let (mut value, mut done, mut pieces) = (0, 0, self.0);
        while let [piece, rest @ ..] = pieces {
            (value, done, pieces) = (value | (word >> piece.low & mask(piece.bits)) << done, done + piece.bits, rest);
        }
        value
    }

    /// Moves the bits of `value` to their places in an otherwise zero word.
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

    /// The offsets, in reading order, of the span's first bit and of the bit after its last.
    pub(crate) const fn offsets(self, total: u32, order: Order) -> (u32, u32) {
        let (below, above) = (self.mask().trailing_zeros(), self.mask().leading_zeros());
        let all = BitRange { low: below, bits: 128u32.saturating_sub(below + above) };
        (all.offset(total, order), all.offset(total, order) + all.bits)
    }
}
