//! The last byte of an output, while it is not full.

use super::order::Order;
use super::word::Word;

/// The bits of a last byte that is not full.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct PartialByte {
    /// The bits, at the low end in either bit order.
    pub(crate) value: u8,
    /// The number of bits, from 0 to 7.
    pub(crate) bits: u32,
}

impl PartialByte {
    /// No bits, as at a byte boundary.
    pub(crate) const EMPTY: Self = Self { value: 0, bits: 0 };

    /// The first `bits` bits that a cursor of `order` meets in `byte`.
    #[inline]
    pub(crate) fn first_of(byte: u8, bits: u32, order: Order) -> Self {
        Self { value: Word::new(byte.into(), 8).pop(bits, order).unwrap_or(0) as u8, bits }
    }

    /// The byte that results from padding these bits with zeros.
    #[inline]
    pub(crate) fn in_its_byte(self, order: Order) -> u8 {
        if order.is_msb() { self.value.unbounded_shl(8 - self.bits) } else { self.value }
    }
}
