//! An integer that holds any value of any integer type.

use core::cmp::Ordering;
use core::{fmt, ops};

use bitlayout_derive::inlined;

use super::integer_type::IntegerType;
use crate::bits::mask;

/// A number in 129 bits of two's complement, or the mark of a failure, which every operation passes on.
///
/// All but `low` is a constant wherever the operands are narrow, so this compiles to plain arithmetic.
#[derive(Clone, Copy)]
pub struct Number {
    low: i128,
    /// Its sign is not that of `low`, so it is no `i128`.
    is_beyond: bool,
    is_valid: bool,
    /// It is negative only because `!` set the bits above its type.
    is_flipped: bool,
    integer_type: IntegerType,
}

/// Defines an operator by its `i128` method, and for larger values by the operands' magnitudes.
macro_rules! arithmetic {
    ($($name:ident $checked:ident |$left:ident, $right:ident| $large:expr;)*) => {$(
        #[inlined]
        pub const fn $name(self, other: Self) -> Self {
            #[cold]
            const fn large($left: Number, $right: Number) -> Number {
                $large
            }

            let (left, right) = self.beside(other);
            let result = match left.low.$checked(right.low) {
                Some(low) if !left.is_beyond && !right.is_beyond => Self::signed(low),
                _ => large(left, right),
            };
            result.made_of(left, right)
        }
    )*};
}

macro_rules! bitwise {
    ($($name:ident $operator:tt)*) => {$(
        #[inlined]
        pub const fn $name(self, other: Self) -> Self {
            let (low, is_negative) = (self.low $operator other.low, self.is_negative() $operator other.is_negative());
            let is_beyond = (self.is_beyond || other.is_beyond) && is_negative != (low < 0);
            let is_flipped = is_negative && !self.is_below_zero() && !other.is_below_zero();
            Self { is_beyond, is_flipped, ..Self::signed(low) }.made_of(self, other)
        }
    )*};
}

#[inlined]
#[allow(clippy::should_implement_trait, reason = "constants cannot call the traits, which call these")]
impl Number {
    pub(crate) const INVALID: Self = Self { is_valid: false, ..Self::signed(0) };

    pub const fn signed(value: i128) -> Self {
        Self { low: value, is_beyond: false, is_valid: true, is_flipped: false, integer_type: IntegerType::NONE }
    }

    pub const fn unsigned(value: u128) -> Self {
        Self { is_beyond: (value as i128) < 0, ..Self::signed(value as i128) }
    }

    /// From a value of the type `integer_type`, cast to `u128`.
    pub const fn typed(wide: u128, integer_type: IntegerType) -> Self {
        if integer_type.is_signed { Self::signed(wide as i128) } else { Self::unsigned(wide) }.at(integer_type)
    }

    pub const fn at(self, integer_type: IntegerType) -> Self {
        Self { integer_type, ..self }
    }

    /// A number made only of literals takes the type of the place that it is in.
    pub const fn or_at(self, integer_type: IntegerType) -> Self {
        if self.integer_type.bits == 0 { self.at(integer_type) } else { self }
    }

    pub const fn integer_type(self) -> IntegerType {
        self.integer_type
    }

    pub(super) const fn from_magnitude(magnitude: Option<u128>, is_negative: bool) -> Self {
        match magnitude {
            None => Self::INVALID,
            Some(magnitude @ 1..) if is_negative => {
                let low = magnitude.wrapping_neg() as i128;
                Self { is_beyond: low >= 0, ..Self::signed(low) }
            }
            Some(magnitude) => Self::unsigned(magnitude),
        }
    }

    /// This result, with the validity and the home that its operands give it.
    pub(super) const fn made_of(self, left: Self, right: Self) -> Self {
        Self {
            is_valid: self.is_valid && left.is_valid && right.is_valid,
            integer_type: left.integer_type.wider(right.integer_type),
            ..self
        }
    }

    /// This as a quantity: the bits that `!` set end where an unsigned type does.
    pub const fn settled(self) -> Self {
        if !self.is_flipped || self.integer_type.is_signed {
            let is_lowest = self.is_beyond && self.low == 0;
            return Self { is_flipped: false, is_valid: self.is_valid && !is_lowest, ..self };
        }
        let (kept, above) = (mask(self.integer_type.bits), self.low as u128);
        Self { is_valid: above | kept == u128::MAX, ..Self::unsigned(above & kept) }.made_of(self, self)
    }

    /// Both settled, at the wider of their homes if one is a literal.
    pub(super) const fn beside(self, other: Self) -> (Self, Self) {
        (self.or_at(other.integer_type).settled(), other.or_at(self.integer_type).settled())
    }

    pub const fn is_valid(self) -> bool {
        self.is_valid
    }

    pub const fn is_negative(self) -> bool {
        (self.low < 0) != self.is_beyond
    }

    const fn is_below_zero(self) -> bool {
        self.is_negative() && !self.is_flipped
    }

    pub(super) const fn is_zero(self) -> bool {
        self.low == 0 && !self.is_beyond
    }

    pub const fn magnitude(self) -> u128 {
        if self.is_negative() { self.low.wrapping_neg() as u128 } else { self.low as u128 }
    }

    /// The lowest 128 bits.
    pub const fn wrapped(self) -> u128 {
        self.low as u128
    }

    pub const fn to_i128(self) -> Option<i128> {
        if self.is_valid && !self.is_beyond { Some(self.low) } else { None }
    }

    pub const fn fits(self, integer_type: IntegerType) -> bool {
        let IntegerType { bits, is_signed } = integer_type;
        let fits = match is_signed {
            true => bits > 0 && !self.is_beyond && matches!(self.low >> (bits - 1), -1 | 0),
            false => !self.is_negative() && (self.low as u128).unbounded_shr(bits) == 0,
        };
        self.is_valid && fits
    }

    /// This cast with `as`. That drops bits only from a value that its operands' type could hold.
    pub const fn cast(self, target: IntegerType) -> Self {
        let (value, unused) = (self.settled(), 128 - target.bits);
        let raised = value.low << unused;
        let wide = if target.is_signed { (raised >> unused) as u128 } else { raised as u128 >> unused };
        let is_rust_value =
            value.fits(if value.integer_type.bits == 0 { IntegerType::new(128, true) } else { value.integer_type });
        Self { is_valid: value.fits(target) || is_rust_value, ..Self::typed(wide, target) }
    }

    pub const fn is_less_than(self, other: Self) -> bool {
        match self.is_beyond || other.is_beyond {
            false => self.low < other.low,
            true if self.is_negative() != other.is_negative() => self.is_negative(),
            true => (self.low as u128) < other.low as u128,
        }
    }

    arithmetic! {
        add checked_add |left, right| left.plus(right.magnitude(), right.is_negative());
        sub checked_sub |left, right| left.plus(right.magnitude(), !right.is_negative());
        mul checked_mul |left, right| {
            Number::from_magnitude(left.magnitude().checked_mul(right.magnitude()), left.differs_in_sign(right))
        };
        div checked_div |left, right| {
            Number::from_magnitude(left.magnitude().checked_div(right.magnitude()), left.differs_in_sign(right))
        };
        rem checked_rem |left, right| {
            Number::from_magnitude(left.magnitude().checked_rem(right.magnitude()), left.is_negative())
        };
    }

    bitwise!(bitand & bitor | bitxor ^);

    pub(super) const fn differs_in_sign(self, other: Self) -> bool {
        self.is_negative() != other.is_negative()
    }

    const fn plus(self, magnitude: u128, is_negative: bool) -> Self {
        let own = self.magnitude();
        if self.is_negative() == is_negative {
            return Self::from_magnitude(own.checked_add(magnitude), is_negative);
        }
        Self::from_magnitude(Some(own.abs_diff(magnitude)), (own < magnitude) == is_negative)
    }

    pub const fn neg(self) -> Self {
        Self::signed(0).sub(self)
    }

    pub const fn not(self) -> Self {
        match self.integer_type {
            IntegerType { bits: 1, is_signed: false } if self.low >> 1 == 0 => Self { low: self.low ^ 1, ..self },
            _ => Self { low: !self.low, is_flipped: !self.is_negative(), ..self },
        }
    }

    /// A shift's distance, which does not bear on the type of the result.
    const fn distance(self) -> (u32, Self) {
        let by = self.settled();
        let bits = if by.magnitude() > 128 { 129 } else { by.magnitude() as u32 };
        (bits, Self { is_valid: by.is_valid && !by.is_negative(), ..Self::signed(0) })
    }

    pub const fn shl(self, by: Self) -> Self {
        let (value, (bits, by)) = (self.settled(), by.distance());
        let (low, magnitude) = (value.low.unbounded_shl(bits), value.magnitude().unbounded_shl(bits));
        let shifted = if !value.is_beyond && bits < 128 && low >> bits == value.low {
            Self::signed(low)
        } else if magnitude.unbounded_shr(bits) == value.magnitude() {
            Self::from_magnitude(Some(magnitude), value.is_negative())
        } else {
            Self::INVALID
        };
        // `!0 << n` is a mask of any width, until it meets a type.
        Self { is_flipped: self.is_flipped && self.integer_type.bits == 0, ..shifted }.made_of(value, by)
    }

    /// `<<` as Rust works it out in a constant: what passes the end of the type is dropped.
    pub const fn shl_dropping(self, by: Self) -> Self {
        let (value, (bits, by)) = (self.settled(), by.distance());
        if !value.fits(value.integer_type) || bits >= value.integer_type.bits {
            return Self::INVALID;
        }
        Self::signed(value.low << bits).cast(value.integer_type).made_of(value, by)
    }

    pub const fn shr(self, by: Self) -> Self {
        let (value, (bits, by)) = (self.settled(), by.distance());
        let shifted = match value.is_beyond {
            false => Self::signed(value.low.unbounded_shr(bits)),
            true if bits == 0 => value,
            true if value.is_negative() => Self::signed(!((!value.low) as u128).unbounded_shr(bits) as i128),
            true => Self::unsigned((value.low as u128).unbounded_shr(bits)),
        };
        shifted.made_of(value, by)
    }
}

macro_rules! operators {
    ($($operator:ident $name:ident($($other:ident)?))*) => {$(
        #[inlined]
        impl ops::$operator for Number {
            type Output = Self;

            fn $name(self $(, $other: Self)?) -> Self {
                Self::$name(self $(, $other)?)
            }
        }
    )*};
}

operators! {
    Add add(other) Sub sub(other) Mul mul(other) Div div(other) Rem rem(other) Shl shl(by) Shr shr(by)
    BitAnd bitand(other) BitOr bitor(other) BitXor bitxor(other) Neg neg() Not not()
}

impl Default for Number {
    fn default() -> Self {
        Self::signed(0)
    }
}

#[inlined]
impl PartialEq for Number {
    fn eq(&self, other: &Self) -> bool {
        self.low == other.low && self.is_beyond == other.is_beyond
    }
}

#[inlined]
impl PartialOrd for Number {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(other.is_less_than(*self).cmp(&self.is_less_than(*other)))
    }

    fn lt(&self, other: &Self) -> bool {
        self.is_less_than(*other)
    }

    fn le(&self, other: &Self) -> bool {
        !other.is_less_than(*self)
    }
}

impl fmt::Debug for Number {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}{}", if self.is_negative() { "-" } else { "" }, self.magnitude())
    }
}
