//! The tags of a variant, as runs of numbers, and the sums that tell whether two can be confused.

use bitlayout_derive::inlined;

use super::types::{Schema, Variant};
use crate::bits::{Order, mask, swap_bytes};
use crate::expr::Number;

/// Consecutive tags in two's complement, so that a run from a negative one wraps round.
#[derive(Clone, Copy, Debug)]
pub struct TagRun {
    pub(crate) first: u64,
    /// How many follow the first.
    pub(crate) more: u64,
    /// The length of a byte string, of which `first` is the big-endian number; 0 for a number.
    pub(crate) letters: u32,
}

#[inlined]
impl TagRun {
    pub const fn numbers(first: Number, last: Number) -> Self {
        Self { first: first.wrapped() as u64, more: last.wrapped().wrapping_sub(first.wrapped()) as u64, letters: 0 }
    }

    pub const fn letters(big_endian: u64, len: u32) -> Self {
        Self { first: big_endian, more: 0, letters: len }
    }

    /// The first tag, where `order` is the one in which letters spell a number.
    pub const fn first_in(self, order: Order) -> u64 {
        if self.letters == 0 || order.is_msb() {
            self.first
        } else {
            swap_bytes(self.first as u128, self.letters * 8) as u64
        }
    }

    pub(crate) const fn has(self, tag: u64, bits: u32, order: Order) -> bool {
        tag.wrapping_sub(self.first_in(order)) & mask(bits) as u64 <= self.more
    }

    /// The first `len` bits that a decoder of `order` meets of these tags of `bits`.
    pub(crate) const fn starts(self, bits: u32, len: u32, order: Order, letter_order: Order) -> Self {
        let (first, more) = (self.first_in(letter_order) as u128 & mask(bits), self.more as u128);
        let later = bits - len;
        let (first, more) = if order.is_msb() {
            (first >> later, ((first & mask(later)) + more) >> later)
        } else {
            (first & mask(len), more)
        };
        Self { first: first as u64, more: if more < mask(len) { more } else { mask(len) } as u64, letters: 0 }
    }

    /// Whether two runs of numbers of `bits` have one in common.
    pub(crate) const fn meets(self, other: Self, bits: u32) -> bool {
        self.has(other.first, bits, Order::Msb) || other.has(self.first, bits, Order::Msb)
    }
}

#[inlined]
impl Variant {
    /// The width in which its tags are compared. One that comes from the context takes no bits.
    pub(crate) const fn tag_width(&self) -> u32 {
        if self.tag_bits == 0 { 64 } else { self.tag_bits as u32 }
    }

    /// Its run of tags with this number. The catch-all has none.
    pub(crate) const fn run(&self, index: usize) -> Option<TagRun> {
        match (self.runs, self.tag) {
            ([], Some(first)) if index == 0 => Some(TagRun { first, more: 0, letters: 0 }),
            (runs, _) if index < runs.len() => Some(runs[index]),
            _ => None,
        }
    }

    pub(crate) fn all_runs(&self) -> impl Iterator<Item = TagRun> {
        (0..).map_while(|index| self.run(index))
    }

    /// Whether one of its tags starts as `tag`, of `bits`, does, for as long as both go.
    pub(crate) fn agrees_with(&self, tag: u64, bits: u32, order: Order, letter_order: Order) -> bool {
        let (own, len) = (self.tag_width(), self.tag_width().min(bits));
        let start = TagRun { first: tag, more: 0, letters: 0 }.starts(bits, len, order, order);
        self.all_runs().any(|run| run.starts(own, len, order, letter_order).meets(start, len))
    }
}

/// The order in which the letters of a tag spell a number, in a container of `order`.
#[inlined]
pub const fn letter_order(schema: &Schema, order: Order) -> Order {
    if schema.order.is_some() { schema.integer_order() } else { order }
}

/// Whether `tag` is among those of a variant that has several.
#[inlined]
pub const fn has_tag<const N: usize>(runs: [TagRun; N], tag: u64, bits: u32, letter_order: Order) -> bool {
    let (mut found, mut index) = (false, 0);
    while index < N {
        (found, index) = (found | runs[index].has(tag, bits, letter_order), index + 1);
    }
    found
}
