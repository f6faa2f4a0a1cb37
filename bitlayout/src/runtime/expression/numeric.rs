//! Fields that stand for a number, and what is made of an expression's value to go into one.

use bitlayout_derive::inlined;

use super::exact::Target;
use super::{Exact, Number};
use crate::runtime::integer::Integer;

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
        let number = number.or_at(T::HOME).settled();
        T::from_wide(number.wrapped()).filter(|_| number.fits(T::HOME))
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
pub enum Reach {
    Bytes(i128),
    ToTheEnd,
}

impl Reach {
    #[inlined]
    pub fn bytes(reach: Option<Self>) -> Option<i128> {
        if let Self::Bytes(len) = reach? { Some(len) } else { None }
    }
}

#[diagnostic::on_unimplemented(
    message = "`bytes` must be an integer or an `Option` of one, and `{Self}` is neither",
    label = "not a size",
    note = "convert it with `as`, or with a function"
)]
pub trait RegionSize {
    fn reach(&self) -> Option<Reach>;
}

#[inlined]
#[diagnostic::do_not_recommend]
impl RegionSize for Number {
    fn reach(&self) -> Option<Reach> {
        self.quantity().map(Reach::Bytes)
    }
}

#[inlined]
#[diagnostic::do_not_recommend]
impl<T: Numeric> RegionSize for T {
    fn reach(&self) -> Option<Reach> {
        self.to_number().reach()
    }
}

#[inlined]
#[diagnostic::do_not_recommend]
impl<T: Numeric> RegionSize for Option<T> {
    fn reach(&self) -> Option<Reach> {
        self.as_ref().map_or(Some(Reach::ToTheEnd), T::reach)
    }
}
