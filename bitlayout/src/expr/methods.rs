//! Exact versions of the integer, iterator and `Option` methods that could otherwise panic or wrap in an expression.

use core::marker::PhantomData;

use bitlayout_derive::inlined;

use super::exact::{Exact, FromNumber};
use super::integer_type::IntegerType;
use super::number::Number;

const ONE: Number = Number::signed(1);

#[inlined]
impl Number {
    const fn only_if(self, is_defined: bool) -> Self {
        if is_defined { self } else { Self::INVALID }
    }

    /// Wraps the `result` of an operation that is defined only if `self` is not negative.
    const fn natural_result(self, result: Option<u128>) -> Self {
        Self::from_magnitude(result, false).only_if(!self.is_negative()).computed_from(self, self)
    }

    /// The absolute value.
    pub const fn abs(self) -> Self {
        if self.settled().is_negative() { self.neg() } else { self.settled() }
    }

    /// The absolute difference.
    pub const fn abs_diff(self, other: Self) -> Self {
        self.sub(other).abs()
    }

    /// The lesser of two numbers.
    pub const fn min(self, other: Self) -> Self {
        let (left, right) = self.beside(other);
        if left.is_less_than(right) { left } else { right }.computed_from(left, right)
    }

    /// The greater of two numbers.
    pub const fn max(self, other: Self) -> Self {
        let (left, right) = self.beside(other);
        if left.is_less_than(right) { right } else { left }.computed_from(left, right)
    }

    /// Restricts the number to `min..=max`. The result is invalid if that range is empty.
    pub const fn clamp(self, min: Self, max: Self) -> Self {
        self.max(min).min(max).only_if(!max.settled().is_less_than(min.settled()))
    }

    /// Raises the number to `exponent`, which must fit a `u32`.
    pub const fn pow(self, exponent: Self) -> Self {
        let (base, exponent) = (self.settled(), exponent.settled());
        let (power, is_odd) = (base.magnitude().checked_pow(exponent.wrapped() as u32), exponent.wrapped() % 2 == 1);
        Self::from_magnitude(power, base.is_negative() && is_odd)
            .only_if(exponent.fits(IntegerType::new(32, false)))
            .computed_from(base, base)
    }

    /// Divides, rounding towards positive infinity.
    pub const fn div_ceil(self, divisor: Self) -> Self {
        let (left, right) = self.beside(divisor);
        let rounds_up = !left.rem(right).is_zero() && !left.differs_in_sign(right);
        left.div(right).add(Self::signed(rounds_up as i128))
    }

    /// Rounds up to a multiple of `step`.
    pub const fn next_multiple_of(self, step: Self) -> Self {
        self.div_ceil(step).mul(step)
    }

    /// The least non-negative remainder.
    pub const fn rem_euclid(self, divisor: Self) -> Self {
        let remainder = self.rem(divisor);
        if remainder.is_negative() { remainder.add(divisor.abs()) } else { remainder }
    }

    /// The quotient that goes with [`rem_euclid`](Self::rem_euclid).
    pub const fn div_euclid(self, divisor: Self) -> Self {
        self.sub(self.rem_euclid(divisor)).div(divisor)
    }

    /// Rounds up to a power of two. The result is invalid for a negative number.
    pub const fn next_power_of_two(self) -> Self {
        self.settled().natural_result(self.settled().magnitude().checked_next_power_of_two())
    }

    /// The square root, rounded down. The result is invalid for a negative number.
    pub const fn isqrt(self) -> Self {
        self.settled().natural_result(Some(self.settled().magnitude().isqrt()))
    }

    /// The logarithm, rounded down. The result is invalid unless the number is positive and `base` is at least 2.
    pub const fn ilog(self, base: Self) -> Self {
        let (value, base) = self.beside(base);
        match value.magnitude().checked_ilog(base.magnitude()) {
            Some(log) if base.is_valid() && ONE.is_less_than(base) => value.natural_result(Some(log as u128)),
            _ => Self::INVALID,
        }
        .at(u32::TYPE)
    }

    /// The base 2 logarithm, rounded down.
    pub const fn ilog2(self) -> Self {
        self.ilog(Self::signed(2))
    }

    /// The base 10 logarithm, rounded down.
    pub const fn ilog10(self) -> Self {
        self.ilog(Self::signed(10))
    }
}

/// The exact result of a method whose Rust return type is `T`. It need not fit `T` until it is converted.
pub struct ExactResult<T>(pub(super) Number, PhantomData<T>);

#[inlined]
#[diagnostic::do_not_recommend]
impl<T: Exact> Exact for ExactResult<T> {
    const TYPE: IntegerType = T::TYPE;

    fn number(self) -> Number {
        self.0.at(T::TYPE)
    }
}

/// An integer whose methods have the signatures of the built-in ones, but compute exactly.
pub struct GuardedInteger<T>(pub(super) T);

macro_rules! guarded {
    ($($name:ident($($argument:ident: $ty:ty),*) -> $result:ty;)*) => {
        #[allow(clippy::should_implement_trait, reason = "they stand in for the traits' methods")]
        impl<T: Exact> GuardedInteger<T> {$(
            /// Computes the exact result of the integer method of this name.
            #[inlined]
            pub fn $name(self, $($argument: $ty),*) -> ExactResult<$result> {
                ExactResult(self.0.number().$name($($argument.number()),*), PhantomData)
            }
        )*}
    };
}

guarded! {
    abs() -> T;
    clamp(min: T, max: T) -> T;
    div_ceil(divisor: T) -> T;
    div_euclid(divisor: T) -> T;
    ilog(base: T) -> u32;
    ilog2() -> u32;
    ilog10() -> u32;
    isqrt() -> T;
    next_multiple_of(step: T) -> T;
    next_power_of_two() -> T;
    pow(exponent: u32) -> T;
    rem_euclid(divisor: T) -> T;
    add(other: impl Exact) -> T;
    sub(other: impl Exact) -> T;
    mul(other: impl Exact) -> T;
    div(other: impl Exact) -> T;
    rem(other: impl Exact) -> T;
    shl(by: impl Exact) -> T;
    shr(by: impl Exact) -> T;
    neg() -> T;
}

/// An iterator of integers whose `sum` and `product` compute exactly.
pub struct GuardedIterator<I>(pub(super) I);

#[inlined]
impl<I: Iterator<Item: Exact>> GuardedIterator<I> {
    /// The exact sum of the items.
    pub fn sum<T: FromNumber + core::iter::Sum<I::Item>>(self) -> ExactResult<T> {
        ExactResult(self.0.fold(Number::signed(0), |sum, item| sum + item.number()), PhantomData)
    }

    /// The exact product of the items.
    pub fn product<T: FromNumber + core::iter::Product<I::Item>>(self) -> ExactResult<T> {
        ExactResult(self.0.fold(ONE, |product, item| product * item.number()), PhantomData)
    }
}

/// An `Option` or a `Result` whose `unwrap` makes the expression fail instead of panicking.
pub struct GuardedOption<T>(pub(super) Option<T>);

#[inlined]
impl<T> GuardedOption<T> {
    /// Does nothing, and leaves the check to `Operand::result`.
    pub fn unwrap(self) -> Self {
        self
    }

    /// Ignores the message, and leaves the check to `Operand::result`.
    pub fn expect(self, _why: &str) -> Self {
        self
    }
}
