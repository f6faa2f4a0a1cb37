//! Integers that are stored as the numbers that they are.

use bitlayout_derive::inlined;

use super::lane::in_lanes;
use crate::bits::Integer;

/// Their width, which is 1 to 64 and at most that of their type, and the values that are allowed.
#[derive(Clone, Copy)]
pub struct PlainInteger {
    pub(crate) bits: u32,
    is_signed: bool,
    /// In two's complement.
    min: u64,
    /// How far the greatest is above that.
    span: u64,
}

#[inlined]
impl PlainInteger {
    /// All that fit `bits`.
    pub(crate) const fn of<T: Integer>(bits: u32) -> Option<Self> {
        if bits == 0 || bits > 64 || bits > T::BITS {
            return None;
        }
        let min = if T::SIGNED { u64::MAX << (bits - 1) } else { 0 };
        Some(Self { bits, is_signed: T::SIGNED, min, span: u64::MAX >> (64 - bits) })
    }

    /// Only those from `min` to `max`, unless that leaves none.
    pub(crate) fn within(self, min: i128, max: i128) -> Option<Self> {
        let own = if self.is_signed { (self.min as i64).into() } else { i128::from(self.min) };
        let (min, max) = (min.max(own), max.min(own + i128::from(self.span)));
        if min > max {
            return None;
        }
        Some(Self { min: min as u64, span: (max - min) as u64, ..self })
    }

    /// Whether some bits are no value.
    pub(crate) fn is_ranged(self) -> bool {
        self.span != u64::MAX >> (64 - self.bits)
    }

    /// For a value that fits 64 bits.
    pub(super) fn allows(self, wide: u128) -> bool {
        (wide as u64).wrapping_sub(self.min) <= self.span
    }

    /// With no early exit, and in lanes as narrow as the type.
    pub(super) fn allows_all<T: Integer>(self, items: &[T]) -> bool {
        in_lanes!(T, Lane, {
            let min = if T::SIGNED { self.min as i64 as Lane } else { self.min as Lane };
            let (span, mut all) = (self.span as Lane, 0);
            // An `or` is quicker, and will do where the bound is all ones.
            if span & span.wrapping_add(1) == 0 {
                for item in items {
                    all |= (item.to_wide() as Lane).wrapping_sub(min);
                }
            } else {
                for item in items {
                    all = (item.to_wide() as Lane).wrapping_sub(min).max(all);
                }
            }
            all <= span
        })
    }
}
