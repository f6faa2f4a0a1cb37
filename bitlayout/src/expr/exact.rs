//! Conversions between Rust's numeric types and [`Number`].

use core::borrow::Borrow;

use bitlayout_derive::inlined;

use super::integer_type::IntegerType;
use super::number::Number;
use crate::bits::Integer;

/// An integer that converts to a [`Number`] without loss.
#[diagnostic::on_unimplemented(
    message = "this expression must be an integer, and `{Self}` is not one",
    label = "not an integer",
    note = "convert it with `as`, or with a function"
)]
pub trait Exact: Sized {
    /// The width and signedness of the type.
    const TYPE: IntegerType;

    /// Converts the value to a [`Number`].
    fn number(self) -> Number;

    /// The value as a count or a width, or `None` if it is invalid or does not fit an `i128`.
    #[inlined]
    fn quantity(self) -> Option<i128> {
        self.number().settled().to_i128()
    }
}

#[inlined]
#[diagnostic::do_not_recommend]
impl<T: Integer> Exact for T {
    const TYPE: IntegerType = IntegerType::new(T::BITS, T::SIGNED);

    fn number(self) -> Number {
        Number::typed(self.to_wide(), Self::TYPE)
    }
}

#[inlined]
#[diagnostic::do_not_recommend]
impl Exact for Number {
    const TYPE: IntegerType = IntegerType::NONE;

    fn number(self) -> Number {
        self
    }
}

/// A type that the result of exact arithmetic can be converted to.
pub trait FromNumber: Sized {
    /// Converts `number`, or returns `None` if it is invalid or out of range.
    fn try_from_number(number: Number) -> Option<Self>;

    /// Converts `number` as an `as` cast does. See [`Number::cast`] for when that fails.
    #[inlined]
    fn cast_from_number(number: Number) -> Option<Self> {
        Self::try_from_number(number)
    }
}

macro_rules! exact {
    ($($ty:ty: $int:ident)*) => {$(
        #[inlined]
        #[diagnostic::do_not_recommend]
        impl Exact for $ty {
            const TYPE: IntegerType = IntegerType::new($int::BITS, $int::MIN != 0);

            fn number(self) -> Number {
                Number::typed(*Borrow::<$int>::borrow(&self) as u128, Self::TYPE)
            }
        }
    )*};
}

exact!(usize: usize isize: isize);

macro_rules! integer_targets {
    ($($int:ident)*) => {$(
        exact!(&$int: $int);

        #[inlined]
        impl FromNumber for $int {
            fn try_from_number(number: Number) -> Option<Self> {
                let number = number.settled();
                number.fits(Self::TYPE).then_some(number.wrapped() as Self)
            }

            fn cast_from_number(number: Number) -> Option<Self> {
                Self::try_from_number(number.cast(Self::TYPE))
            }
        }
    )*};
}

integer_targets!(u8 u16 u32 u64 u128 usize i8 i16 i32 i64 i128 isize);

macro_rules! float_targets {
    ($($float:ident)*) => {$(
        impl FromNumber for $float {
            #[inlined]
            fn try_from_number(number: Number) -> Option<Self> {
                let number = number.settled();
                let magnitude = number.magnitude() as Self;
                number.is_valid().then_some(if number.is_negative() { -magnitude } else { magnitude })
            }
        }
    )*};
}

float_targets!(f32 f64);

impl FromNumber for char {
    #[inlined]
    fn try_from_number(number: Number) -> Option<Self> {
        u8::try_from_number(number).map(Self::from)
    }
}
