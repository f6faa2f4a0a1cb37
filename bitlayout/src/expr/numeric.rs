//! Conversions between the values of expressions and the fields and region lengths that hold them.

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
    /// Converts the value to a [`Number`].
    fn to_number(&self) -> Number;

    /// Converts `number`, or returns `None` if it is invalid or out of range.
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
                Self::try_from_number(number)
            }
        }
    )*};
}

machine_integers!(usize isize);

/// The length that a `bytes` expression gives its region.
#[derive(Clone, Copy)]
pub enum RegionLength {
    /// A number of bytes, not yet checked for range.
    Bytes(i128),
    /// All the remaining input, for an expression that is `None`.
    ToTheEnd,
}

impl RegionLength {
    /// The number of bytes, if `length` states one.
    #[inlined]
    pub fn bytes(length: Option<Self>) -> Option<i128> {
        if let Self::Bytes(len) = length? { Some(len) } else { None }
    }
}

/// A type that a `bytes` expression may have: an integer, or an `Option` of one.
#[diagnostic::on_unimplemented(
    message = "`bytes` must be an integer or an `Option` of one, and `{Self}` is neither",
    label = "not a size",
    note = "convert it with `as`, or with a function"
)]
pub trait RegionSize {
    /// The length of the region, or `None` if the value is invalid or does not fit an `i128`.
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
