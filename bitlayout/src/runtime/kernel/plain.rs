//! Integers that are stored as the numbers that they are.

use bitlayout_derive::inlined;

use super::lane::in_lanes;
use crate::runtime::integer::Integer;

/// Their width, which is 1 to 64 and at most that of their type, and the values that are allowed.
#[derive(Clone, Copy)]
pub struct Plain {
    pub(crate) bits: u32,
    is_signed: bool,
    /// In two's complement.
    least: u64,
    /// How far the greatest is above that.
    span: u64,
}

#[inlined]
impl Plain {
    /// All that fit `bits`.
    pub(crate) const fn of<T: Integer>(bits: u32) -> Option<Self> {
        if bits == 0 || bits > 64 || bits > T::BITS {
            return None;
        }
        let least = if T::SIGNED { u64::MAX << (bits - 1) } else { 0 };
        Some(Self { bits, is_signed: T::SIGNED, least, span: u64::MAX >> (64 - bits) })
    }

    /// Only those from `least` to `most`, unless that leaves none.
    pub(crate) fn within(self, least: i128, most: i128) -> Option<Self> {
        let own = if self.is_signed { (self.least as i64).into() } else { i128::from(self.least) };
        let (least, most) = (least.max(own), most.min(own + i128::from(self.span)));
        if least > most {
            return None;
        }
        Some(Self { least: least as u64, span: (most - least) as u64, ..self })
    }

    /// Whether some bits are no value.
    pub(crate) fn is_ranged(self) -> bool {
        self.span != u64::MAX >> (64 - self.bits)
    }

    /// For a value that fits 64 bits.
    pub(super) fn allows(self, wide: u128) -> bool {
        (wide as u64).wrapping_sub(self.least) <= self.span
    }

    /// With no early exit, and in lanes as narrow as the type.
    pub(super) fn allows_all<T: Integer>(self, items: &[T]) -> bool {
        in_lanes!(T, Lane, {
            let least = if T::SIGNED { self.least as i64 as Lane } else { self.least as Lane };
            let (span, mut all) = (self.span as Lane, 0);
            // An `or` is quicker, and will do where the bound is all ones.
            if span & span.wrapping_add(1) == 0 {
                for item in items {
                    all |= (item.to_wide() as Lane).wrapping_sub(least);
                }
            } else {
                for item in items {
                    all = (item.to_wide() as Lane).wrapping_sub(least).max(all);
                }
            }
            all <= span
        })
    }
}
