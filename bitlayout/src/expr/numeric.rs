//! Fields that stand for a number, and what is made of an expression's value to go into one.

use bitlayout_derive::inlined;

use super::exact::{Exact, FromNumber};
use super::number::Number;
use crate::bits::Integer;

/// An integer, or a derived newtype of one.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not an integer, so it cannot hold a length, a checksum or the result of arithmetic",
    label = "not an integer",
    note = "use an integer, or a struct of one integer that derives `BitLayout`"
)]
pub trait Numeric: Sized {
    fn to_number(&self) -> Number;

    /// The same number, if this type holds it.
    fn from_number(number: Number) -> Option<Self>;
}

#[inlined]
#[diagnostic::do_not_recommend]
impl<T: Integer> Numeric for T {
    fn to_number(&self) -> Number {
        self.number()
    }

    fn from_number(number: Number) -> Option<Self> {
        let number = number.or_at(T::TYPE).settled();
        T::from_wide(number.wrapped()).filter(|_| number.fits(T::TYPE))
    }
}

macro_rules! machine_integers {
    ($($int:ident)*) => {$(
        #[inlined]
        #[diagnostic::do_not_recommend]
        impl Numeric for $int {
            fn to_number(&self) -> Number {
                self.number()
            }

            fn from_number(number: Number) -> Option<Self> {
                Self::holding(number)
            }
        }
    )*};
}

machine_integers!(usize isize);

/// How far a region goes.
#[derive(Clone, Copy)]
pub enum RegionLength {
    Bytes(i128),
    ToTheEnd,
}

impl RegionLength {
    #[inlined]
    pub fn bytes(length: Option<Self>) -> Option<i128> {
        if let Self::Bytes(len) = length? { Some(len) } else { None }
    }
}

#[diagnostic::on_unimplemented(
    message = "`bytes` must be an integer or an `Option` of one, and `{Self}` is neither",
    label = "not a size",
    note = "convert it with `as`, or with a function"
)]
pub trait RegionSize {
    fn length(&self) -> Option<RegionLength>;
}

#[inlined]
#[diagnostic::do_not_recommend]
impl RegionSize for Number {
    fn length(&self) -> Option<RegionLength> {
        self.quantity().map(RegionLength::Bytes)
    }
}

#[inlined]
#[diagnostic::do_not_recommend]
impl<T: Numeric> RegionSize for T {
    fn length(&self) -> Option<RegionLength> {
        self.to_number().length()
    }
}

#[inlined]
#[diagnostic::do_not_recommend]
impl<T: Numeric> RegionSize for Option<T> {
    fn length(&self) -> Option<RegionLength> {
        self.as_ref().map_or(Some(RegionLength::ToTheEnd), T::length)
    }
}
