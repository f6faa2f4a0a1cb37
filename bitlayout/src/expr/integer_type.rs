//! The integer type that a [`Number`](super::Number) inherits from its operands.

use bitlayout_derive::inlined;

use super::exact::Exact;

/// The width and signedness of an integer type. In arithmetic, only `!`, `as` and a constant's `<<` depend on it.
#[derive(Clone, Copy)]
pub struct IntegerType {
    pub(super) bits: u32,
    pub(super) is_signed: bool,
}

#[inlined]
impl IntegerType {
    /// The type of an unsuffixed literal, which adopts that of the other operand.
    pub const NONE: Self = Self::new(0, true);

    /// The type with this width and signedness.
    pub const fn new(bits: u32, is_signed: bool) -> Self {
        Self { bits, is_signed }
    }

    /// The type of a value.
    pub const fn of<T: Exact>(_value: &T) -> Self {
        T::TYPE
    }

    /// The wider of two types, or the signed one if they are equally wide.
    pub(super) const fn wider(self, other: Self) -> Self {
        if self.bits > other.bits || self.bits == other.bits && self.is_signed { self } else { other }
    }
}
