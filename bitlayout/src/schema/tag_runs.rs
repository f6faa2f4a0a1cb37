//! The tags of a variant as ranges of numbers, and the arithmetic that tells whether two variants' tags overlap.

use bitlayout_derive::inlined;

use super::types::{Schema, Variant};
use crate::bits::{Order, mask, swap_bytes};
use crate::expr::Number;

/// A range of consecutive tags. They are in two's complement, so a range that starts below zero wraps around.
#[derive(Clone, Copy, Debug)]
pub struct TagRun {
    pub(crate) first: u64,
    /// The number of tags after the first.
    pub(crate) more: u64,
    /// The length of a byte string tag, whose big-endian value is `first`; 0 for a numeric tag.
    pub(crate) letters: u32,
}

#[inlined]
impl TagRun {
    /// The tags `first..=last`.
    pub const fn numbers(first: Number, last: Number) -> Self {
        Self { first: first.wrapped() as u64, more: last.wrapped().wrapping_sub(first.wrapped()) as u64, letters: 0 }
    }

    /// A byte string tag of `len` bytes, given as a big-endian number.
    pub const fn letters(big_endian: u64, len: u32) -> Self {
        Self { first: big_endian, more: 0, letters: len }
    }

    /// The first tag as a number. A byte string is read in `order`.
    pub const fn first_in(self, order: Order) -> u64 {
        if self.letters == 0 || order.is_msb() {
            self.first
        } else {
            swap_bytes(self.first as u128, self.letters * 8) as u64
        }
    }

    /// Whether the range contains `tag`, compared in `bits` bits.
    pub(crate) const fn has(self, tag: u64, bits: u32, order: Order) -> bool {
        tag.wrapping_sub(self.first_in(order)) & mask(bits) as u64 <= self.more
    }

    /// The range of the prefixes of `len` bits that a decoder of `order` reads from these tags of `bits` bits.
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

    /// Whether two ranges of numeric tags of `bits` bits overlap.
    pub(crate) const fn meets(self, other: Self, bits: u32) -> bool {
        self.has(other.first, bits, Order::Msb) || other.has(self.first, bits, Order::Msb)
    }
}

#[inlined]
impl Variant {
    /// The width in which the variant's tags are compared: 64 for a tag from the context, which takes no bits.
    pub(crate) const fn tag_width(&self) -> u32 {
        if self.tag_bits == 0 { 64 } else { self.tag_bits as u32 }
    }

    /// The variant's range of tags at `index`. The catch-all has none.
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

    /// Whether one of the variant's tags matches `tag`, of `bits` bits, over the length of the shorter of the two.
    pub(crate) fn agrees_with(&self, tag: u64, bits: u32, order: Order, letter_order: Order) -> bool {
        let (own, len) = (self.tag_width(), self.tag_width().min(bits));
        let start = TagRun { first: tag, more: 0, letters: 0 }.starts(bits, len, order, order);
        self.all_runs().any(|run| run.starts(own, len, order, letter_order).meets(start, len))
    }
}

/// The order in which a byte string tag is read as a number, in a container of `order`.
#[inlined]
pub const fn letter_order(schema: &Schema, order: Order) -> Order {
    if schema.order.is_some() { schema.integer_order() } else { order }
}

/// Whether any of `runs` contains `tag`.
#[inlined]
pub const fn has_tag<const N: usize>(runs: [TagRun; N], tag: u64, bits: u32, letter_order: Order) -> bool {
    let (mut found, mut index) = (false, 0);
    while index < N {
        (found, index) = (found | runs[index].has(tag, bits, letter_order), index + 1);
    }
    found
}
