//! What an exact number remembers of the types that it came from.

use bitlayout_derive::inlined;

use super::exact::Exact;

/// The width and sign of the widest operand. Only `!`, `as` and a constant's `<<` depend on it.
#[derive(Clone, Copy)]
pub struct IntegerType {
    pub(super) bits: u32,
    pub(super) is_signed: bool,
}

#[inlined]
impl IntegerType {
    /// That of a literal, which takes its neighbour's.
    pub const NONE: Self = Self::new(0, true);

    pub const fn new(bits: u32, is_signed: bool) -> Self {
        Self { bits, is_signed }
    }

    pub const fn of<T: Exact>(_value: &T) -> Self {
        T::TYPE
    }

    pub(super) const fn wider(self, other: Self) -> Self {
        if self.bits > other.bits || self.bits == other.bits && self.is_signed { self } else { other }
    }
}
