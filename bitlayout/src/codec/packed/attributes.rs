//! The `const` forms of `endian`, `none`, `scale`, `zigzag` and `range`.

use bitlayout_derive::inlined;

use super::built_in::widened;
use crate::bits::{Order, mask, swap_bytes};
use crate::codec::scale::rounded;
use crate::expr::{IntegerType, Number};

#[inlined]
const fn in_byte_order(code: u128, bits: u32, own: Option<Order>, order: Order) -> u128 {
    if matches!(own, Some(own) if own.is_msb() != order.is_msb()) { swap_bytes(code, bits) } else { code }
}

/// The stored form of a `none` code with the given `byte_order`, in a container of `order`.
#[inlined]
pub const fn none_code(code: Number, bits: u32, byte_order: Option<Order>, order: Order) -> u128 {
    in_byte_order(code.wrapped() & mask(bits), bits, byte_order, order)
}

/// The number of steps of `scale` that is nearest to `value`, if `integer_type` can hold it.
#[inlined]
pub const fn steps(value: f64, scale: f64, bias: f64, integer_type: IntegerType) -> Option<u128> {
    match rounded((value - bias) / scale) {
        Some(steps) if steps.fits(integer_type) => Some(steps.wrapped()),
        _ => None,
    }
}

/// An integer with `endian`, `zigzag` or a `range`.
#[derive(Clone, Copy)]
pub struct ConstInteger {
    /// The field's width.
    pub bits: u32,
    /// Whether the integer is signed.
    pub is_signed: bool,
    /// The byte order, if `endian` sets one.
    pub byte_order: Option<Order>,
    /// Whether the integer is stored in zigzag encoding.
    pub zigzag: bool,
    /// The minimum and the maximum value.
    pub range: [Option<Number>; 2],
}

#[inlined]
impl ConstInteger {
    /// Undoes `endian` and `zigzag` on a `stored` code.
    pub const fn plain(self, stored: u128, order: Order) -> u128 {
        let code = in_byte_order(stored, self.bits, self.byte_order, order);
        if self.zigzag { (code >> 1 ^ (code & 1).wrapping_neg()) & mask(self.bits) } else { code }
    }

    /// Whether a code from [`plain`](Self::plain) is within the range.
    pub const fn allows(self, plain: u128) -> bool {
        let wide = widened(plain, self.bits, self.is_signed);
        let value = if self.is_signed { Number::signed(wide as i128) } else { Number::unsigned(wide) };
        let [min, max] = self.range;
        !matches!(min, Some(min) if value.is_less_than(min)) && !matches!(max, Some(max) if max.is_less_than(value))
    }

    /// Applies `zigzag` and `endian` to a `plain` code. `None` if it is outside the range.
    pub const fn stored(self, plain: Option<u128>, order: Order) -> Option<u128> {
        let Some(plain) = plain else { return None };
        let sign = (plain >> (self.bits - 1)).wrapping_neg();
        let code = if self.zigzag { (plain << 1 ^ sign) & mask(self.bits) } else { plain };
        if self.allows(plain) { Some(in_byte_order(code, self.bits, self.byte_order, order)) } else { None }
    }
}
