//! An integer that holds any value of any integer type.

use core::cmp::Ordering;
use core::{fmt, ops};

use bitlayout_derive::inlined;

use super::integer_type::IntegerType;
use crate::bits::mask;

/// A 129-bit two's complement integer, or an invalid value that every operation propagates, like a NaN.
///
/// With narrow operands every field but `low` folds to a constant, so operations compile to plain arithmetic.
#[derive(Clone, Copy)]
pub struct Number {
    low: i128,
    /// Whether the 129th bit differs from the sign of `low`, so that the value does not fit an `i128`.
    exceeds_i128: bool,
    is_valid: bool,
    /// Whether the value is negative only because `!` set the bits above its type.
    is_complemented: bool,
    integer_type: IntegerType,
}

/// Defines an operator by its `i128` method, and for larger values by the operands' magnitudes.
macro_rules! arithmetic {
    ($($name:ident $checked:ident |$left:ident, $right:ident| $large:expr;)*) => {$(
        /// Applies the arithmetic operator. The result is invalid on division by zero, or if its magnitude exceeds 128
        /// bits.
        #[inlined]
        pub const fn $name(self, other: Self) -> Self {
            #[cold]
            const fn large($left: Number, $right: Number) -> Number {
                $large
            }

            let (left, right) = self.beside(other);
            let result = match left.low.$checked(right.low) {
                Some(low) if !left.exceeds_i128 && !right.exceeds_i128 => Self::signed(low),
                _ => large(left, right),
            };
            result.computed_from(left, right)
        }
    )*};
}

macro_rules! bitwise {
    ($($name:ident $operator:tt)*) => {$(
        /// Applies the bitwise operator to the sign-extended operands.
        #[inlined]
        pub const fn $name(self, other: Self) -> Self {
            let (low, is_negative) = (self.low $operator other.low, self.is_negative() $operator other.is_negative());
            let exceeds_i128 = (self.exceeds_i128 || other.exceeds_i128) && is_negative != (low < 0);
            let is_complemented = is_negative && !self.is_below_zero() && !other.is_below_zero();
            Self { exceeds_i128, is_complemented, ..Self::signed(low) }.computed_from(self, other)
        }
    )*};
}

#[inlined]
#[allow(clippy::should_implement_trait, reason = "constants cannot call the traits, which call these")]
impl Number {
    /// The result of an operation that failed.
    pub(crate) const INVALID: Self = Self { is_valid: false, ..Self::signed(0) };

    /// A number with no integer type, from an `i128`.
    pub const fn signed(value: i128) -> Self {
        Self {
            low: value,
            exceeds_i128: false,
            is_valid: true,
            is_complemented: false,
            integer_type: IntegerType::NONE,
        }
    }

    /// A number with no integer type, from a `u128`.
    pub const fn unsigned(value: u128) -> Self {
        Self { exceeds_i128: (value as i128) < 0, ..Self::signed(value as i128) }
    }

    /// A number of `integer_type`, from its value cast to `u128`.
    pub const fn typed(wide: u128, integer_type: IntegerType) -> Self {
        if integer_type.is_signed { Self::signed(wide as i128) } else { Self::unsigned(wide) }.at(integer_type)
    }

    /// Replaces the number's integer type, and keeps its value.
    pub const fn at(self, integer_type: IntegerType) -> Self {
        Self { integer_type, ..self }
    }

    /// Gives the number `integer_type` if it has none, which is so when it is made only of literals.
    pub const fn or_at(self, integer_type: IntegerType) -> Self {
        if self.integer_type.bits == 0 { self.at(integer_type) } else { self }
    }

    /// The widest type among the operands that the number was computed from.
    pub const fn integer_type(self) -> IntegerType {
        self.integer_type
    }

    pub(super) const fn from_magnitude(magnitude: Option<u128>, is_negative: bool) -> Self {
        match magnitude {
            None => Self::INVALID,
            Some(magnitude @ 1..) if is_negative => {
                let low = magnitude.wrapping_neg() as i128;
                Self { exceeds_i128: low >= 0, ..Self::signed(low) }
            }
            Some(magnitude) => Self::unsigned(magnitude),
        }
    }

    /// Marks a result as invalid if either operand is, and gives it the wider of their types.
    pub(super) const fn computed_from(self, left: Self, right: Self) -> Self {
        Self {
            is_valid: self.is_valid && left.is_valid && right.is_valid,
            integer_type: left.integer_type.wider(right.integer_type),
            ..self
        }
    }

    /// Normalises the number for use as a quantity: the bits that `!` set above an unsigned type are dropped.
    pub const fn settled(self) -> Self {
        if !self.is_complemented || self.integer_type.is_signed {
            let is_lowest = self.exceeds_i128 && self.low == 0;
            return Self { is_complemented: false, is_valid: self.is_valid && !is_lowest, ..self };
        }
        let (kept, above) = (mask(self.integer_type.bits), self.low as u128);
        Self { is_valid: above | kept == u128::MAX, ..Self::unsigned(above & kept) }.computed_from(self, self)
    }

    /// Normalises the two operands of a binary operation. An operand with no type adopts that of the other.
    pub(super) const fn beside(self, other: Self) -> (Self, Self) {
        (self.or_at(other.integer_type).settled(), other.or_at(self.integer_type).settled())
    }

    /// Whether every operation that led to the number succeeded.
    pub const fn is_valid(self) -> bool {
        self.is_valid
    }

    /// Whether the sign bit is set.
    pub const fn is_negative(self) -> bool {
        (self.low < 0) != self.exceeds_i128
    }

    const fn is_below_zero(self) -> bool {
        self.is_negative() && !self.is_complemented
    }

    pub(super) const fn is_zero(self) -> bool {
        self.low == 0 && !self.exceeds_i128
    }

    /// The absolute value.
    pub const fn magnitude(self) -> u128 {
        if self.is_negative() { self.low.wrapping_neg() as u128 } else { self.low as u128 }
    }

    /// The lowest 128 bits.
    pub const fn wrapped(self) -> u128 {
        self.low as u128
    }

    /// The value, if it is valid and fits an `i128`.
    pub const fn to_i128(self) -> Option<i128> {
        if self.is_valid && !self.exceeds_i128 { Some(self.low) } else { None }
    }

    /// Whether the number is valid and in the range of `integer_type`.
    pub const fn fits(self, integer_type: IntegerType) -> bool {
        let IntegerType { bits, is_signed } = integer_type;
        let fits = match is_signed {
            true => bits > 0 && !self.exceeds_i128 && matches!(self.low >> (bits - 1), -1 | 0),
            false => !self.is_negative() && (self.low as u128).unbounded_shr(bits) == 0,
        };
        self.is_valid && fits
    }

    /// Casts the number as `as` does. Only a value that fits its own type may be truncated, so that a cast cannot hide
    /// an overflow.
    pub const fn cast(self, target: IntegerType) -> Self {
        let (value, unused) = (self.settled(), 128 - target.bits);
        let raised = value.low << unused;
        let wide = if target.is_signed { (raised >> unused) as u128 } else { raised as u128 >> unused };
        let is_rust_value =
            value.fits(if value.integer_type.bits == 0 { IntegerType::new(128, true) } else { value.integer_type });
        Self { is_valid: value.fits(target) || is_rust_value, ..Self::typed(wide, target) }
    }

    /// Compares two numbers in a `const fn`, where `<` is not available.
    pub const fn is_less_than(self, other: Self) -> bool {
        match self.exceeds_i128 || other.exceeds_i128 {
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

    /// Negates the number.
    pub const fn neg(self) -> Self {
        Self::signed(0).sub(self)
    }

    /// Inverts every bit, or only the one bit of a `bool`.
    pub const fn not(self) -> Self {
        match self.integer_type {
            IntegerType { bits: 1, is_signed: false } if self.low >> 1 == 0 => Self { low: self.low ^ 1, ..self },
            _ => Self { low: !self.low, is_complemented: !self.is_negative(), ..self },
        }
    }

    /// Returns the number as a shift amount, and an untyped zero that carries its validity to the result.
    const fn shift_amount(self) -> (u32, Self) {
        let by = self.settled();
        let bits = if by.magnitude() > 128 { 129 } else { by.magnitude() as u32 };
        (bits, Self { is_valid: by.is_valid && !by.is_negative(), ..Self::signed(0) })
    }

    /// Shifts left without losing bits. The result is invalid if its magnitude exceeds 128 bits, or if `by` is
    /// negative.
    pub const fn shl(self, by: Self) -> Self {
        let (value, (bits, by)) = (self.settled(), by.shift_amount());
        let (low, magnitude) = (value.low.unbounded_shl(bits), value.magnitude().unbounded_shl(bits));
        let shifted = if !value.exceeds_i128 && bits < 128 && low >> bits == value.low {
            Self::signed(low)
        } else if magnitude.unbounded_shr(bits) == value.magnitude() {
            Self::from_magnitude(Some(magnitude), value.is_negative())
        } else {
            Self::INVALID
        };
        // `!0 << n` stays a mask of unlimited width until it is given a type.
        Self { is_complemented: self.is_complemented && self.integer_type.bits == 0, ..shifted }
            .computed_from(value, by)
    }

    /// Shifts left as Rust does in a constant: the bits that pass the top of the type are dropped.
    pub const fn shl_dropping(self, by: Self) -> Self {
        let (value, (bits, by)) = (self.settled(), by.shift_amount());
        if !value.fits(value.integer_type) || bits >= value.integer_type.bits {
            return Self::INVALID;
        }
        Self::signed(value.low << bits).cast(value.integer_type).computed_from(value, by)
    }

    /// Shifts right, rounding towards negative infinity. The result is invalid if `by` is negative.
    pub const fn shr(self, by: Self) -> Self {
        let (value, (bits, by)) = (self.settled(), by.shift_amount());
        let shifted = match value.exceeds_i128 {
            false => Self::signed(value.low.unbounded_shr(bits)),
            true if bits == 0 => value,
            true if value.is_negative() => Self::signed(!((!value.low) as u128).unbounded_shr(bits) as i128),
            true => Self::unsigned((value.low as u128).unbounded_shr(bits)),
        };
        shifted.computed_from(value, by)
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
        self.low == other.low && self.exceeds_i128 == other.exceeds_i128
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
