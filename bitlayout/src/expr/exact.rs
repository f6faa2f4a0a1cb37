//! Into a [`Number`] and out again.

use core::borrow::Borrow;

use bitlayout_derive::inlined;

use super::integer_type::IntegerType;
use super::number::Number;
use crate::bits::Integer;

/// A value that is an integer.
#[diagnostic::on_unimplemented(
    message = "this expression must be an integer, and `{Self}` is not one",
    label = "not an integer",
    note = "convert it with `as`, or with a function"
)]
pub trait Exact: Sized {
    const TYPE: IntegerType;

    fn number(self) -> Number;

    /// As a count or a width.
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

/// A type that the result of exact arithmetic can be given.
pub trait FromNumber: Sized {
    /// The same value, if this type holds it.
    fn holding(number: Number) -> Option<Self>;

    /// What `as` makes of it.
    #[inlined]
    fn casting(number: Number) -> Option<Self> {
        Self::holding(number)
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
            fn holding(number: Number) -> Option<Self> {
                let number = number.settled();
                number.fits(Self::TYPE).then_some(number.wrapped() as Self)
            }

            fn casting(number: Number) -> Option<Self> {
                Self::holding(number.cast(Self::TYPE))
            }
        }
    )*};
}

integer_targets!(u8 u16 u32 u64 u128 usize i8 i16 i32 i64 i128 isize);

macro_rules! float_targets {
    ($($float:ident)*) => {$(
        impl FromNumber for $float {
            #[inlined]
            fn holding(number: Number) -> Option<Self> {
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
    fn holding(number: Number) -> Option<Self> {
        u8::holding(number).map(Self::from)
    }
}
