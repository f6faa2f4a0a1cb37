//! Operators whose result must keep the type of their operands.

use bitlayout_derive::inlined;

use super::exact::{Exact, FromNumber};
use super::operand::Operand;

/// A primitive number, whose operators return `None` on integer overflow or division by zero. Floats are included so
/// that a literal infers its type from the other operand, as it does in Rust.
pub trait Scalar: Copy {
    fn add(self, other: Self) -> Option<Self>;
    fn sub(self, other: Self) -> Option<Self>;
    fn mul(self, other: Self) -> Option<Self>;
    fn div(self, other: Self) -> Option<Self>;
    fn rem(self, other: Self) -> Option<Self>;
    fn neg(self) -> Option<Self>;
}

macro_rules! scalars {
    (@each $ty:ident $how:tt) => {
        impl Scalar for $ty {
            scalars!(@methods $how add + sub - mul * div / rem %);

            #[inlined]
            fn neg(self) -> Option<Self> {
                scalars!(@apply $how - self)
            }
        }
    };
    (@methods $how:tt $($name:ident $operator:tt)*) => {$(
        #[inlined]
        fn $name(self, other: Self) -> Option<Self> {
            scalars!(@apply $how self $operator other)
        }
    )*};
    (@apply exactly $($left:ident)? - $right:ident) => { Self::try_from_number($($left.number())? - $right.number()) };
    (@apply exactly $left:ident $operator:tt $right:ident) => { Self::try_from_number($left.number() $operator $right.number()) };
    (@apply natively $($operation:tt)*) => { Some($($operation)*) };
    ($how:tt: $($ty:ident)*) => { $(scalars!(@each $ty $how);)* };
}

scalars!(exactly: u8 u16 u32 u64 u128 usize i8 i16 i32 i64 i128 isize);
scalars!(natively: f32 f64);

macro_rules! operators {
    ($($name:ident)*) => {$(
        /// Applies the operator, or returns `None` on integer overflow or division by zero.
        #[inlined]
        pub fn $name(self, other: T) -> Option<T> {
            self.0.$name(other)
        }
    )*};
}

#[inlined]
#[allow(clippy::should_implement_trait, reason = "they can fail, which the traits cannot")]
impl<T: Scalar> Operand<T> {
    /// Negates the number, if the result fits `T`.
    pub fn neg(self) -> Option<T> {
        self.0.neg()
    }

    operators!(add sub mul div rem);
}

#[inlined]
#[allow(clippy::should_implement_trait, reason = "they can fail, which the traits cannot")]
impl<T: Exact + FromNumber> Operand<T> {
    /// Shifts left, if `by` is not negative and the result fits `T`.
    pub fn shl(self, by: impl Exact) -> Option<T> {
        T::try_from_number(self.0.number() << by.number())
    }

    /// Shifts right, if `by` is not negative.
    pub fn shr(self, by: impl Exact) -> Option<T> {
        T::try_from_number(self.0.number() >> by.number())
    }
}
