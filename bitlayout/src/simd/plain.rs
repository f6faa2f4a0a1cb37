//! Describes integers that are stored as plain binary or two's complement, which is what the kernels convert.

use bitlayout_derive::inlined;

use super::lane::in_lanes;
use crate::bits::Integer;

/// The width of a stored integer, which is 1 to 64 bits and at most that of its type, and its allowed values.
#[derive(Clone, Copy)]
pub struct PlainInteger {
    pub(crate) bits: u32,
    is_signed: bool,
    /// The least allowed value, in two's complement.
    min: u64,
    /// The greatest allowed value minus the least.
    span: u64,
}

#[inlined]
impl PlainInteger {
    /// Allows every `T` that fits `bits`. Returns `None` if the kernels do not support that width.
    pub(crate) const fn of<T: Integer>(bits: u32) -> Option<Self> {
        if bits == 0 || bits > 64 || bits > T::BITS {
            return None;
        }
        let min = if T::SIGNED { u64::MAX << (bits - 1) } else { 0 };
        Some(Self { bits, is_signed: T::SIGNED, min, span: u64::MAX >> (64 - bits) })
    }

    /// Restricts the allowed values to `min..=max`. Returns `None` if that leaves none.
    pub(crate) fn within(self, min: i128, max: i128) -> Option<Self> {
        let own = if self.is_signed { (self.min as i64).into() } else { i128::from(self.min) };
        let (min, max) = (min.max(own), max.min(own + i128::from(self.span)));
        if min > max {
            return None;
        }
        Some(Self { min: min as u64, span: (max - min) as u64, ..self })
    }

    /// Whether some bit patterns are not allowed, so that decoding needs a range check.
    pub(crate) fn is_ranged(self) -> bool {
        self.span != u64::MAX >> (64 - self.bits)
    }

    /// Whether a value, which must fit 64 bits, is allowed.
    pub(super) fn allows(self, wide: u128) -> bool {
        (wide as u64).wrapping_sub(self.min) <= self.span
    }

    /// Whether every item is allowed. The loops have no early exit and use narrow lanes, so that they auto-vectorise.
    pub(super) fn allows_all<T: Integer>(self, items: &[T]) -> bool {
        in_lanes!(T, Lane, {
            let min = if T::SIGNED { self.min as i64 as Lane } else { self.min as Lane };
            let (span, mut all) = (self.span as Lane, 0);
            // A bitwise OR is faster than `max`, and is enough when the bound is all ones.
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
