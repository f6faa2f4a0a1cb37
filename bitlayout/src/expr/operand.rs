//! Choosing, by an operand's type, between a checked operation and the type's own.

use core::cell::Cell;
use core::ops;

use bitlayout_derive::inlined;

use super::exact::{Exact, FromNumber};
use super::methods::{GuardedInteger, GuardedIterator, GuardedOption, Pending};
use super::number::Number;

/// A part of an expression. Its inherent methods are for the types that need checks; where their
/// bounds do not hold, the compiler takes those of [`Unchecked`].
pub struct Operand<T>(pub T);

#[inlined]
impl<T: Exact> Operand<T> {
    pub fn exact(self) -> Number {
        self.0.number()
    }

    pub fn divisor(self) -> Option<T>
    where
        T: Copy,
    {
        (!self.0.number().is_zero()).then_some(self.0)
    }
}

impl<T: Exact + FromNumber> Operand<T> {
    #[inlined]
    pub fn integer(self) -> GuardedInteger<T> {
        GuardedInteger(self.0)
    }
}

#[inlined]
impl Operand<Number> {
    /// The two sides of a comparison.
    pub fn beside(self, other: Number) -> Option<(Number, Number)> {
        let (left, right) = self.0.beside(other);
        (left.is_valid() && right.is_valid()).then_some((left, right))
    }

    pub fn cast<T: FromNumber>(self) -> Option<T> {
        T::casting(self.0)
    }
}

/// What is copied out from behind a reference before it is checked.
pub trait BuiltIn: Copy {}

impl<T: super::typed::Scalar> BuiltIn for T {}
impl<T: Copy> BuiltIn for Option<T> {}
impl<T: Copy, E: Copy> BuiltIn for Result<T, E> {}

impl<T: BuiltIn> Operand<&T> {
    #[inlined]
    pub fn value(self) -> T {
        *self.0
    }
}

impl<I: Iterator<Item: Exact>> Operand<I> {
    #[inlined]
    pub fn iterator(self) -> GuardedIterator<I> {
        GuardedIterator(self.0)
    }
}

#[inlined]
impl<T> Operand<Option<T>> {
    pub fn optional(self) -> GuardedOption<T> {
        GuardedOption(self.0)
    }
}

#[inlined]
impl<T, E> Operand<Result<T, E>> {
    pub fn optional(self) -> GuardedOption<T> {
        GuardedOption(self.0.ok())
    }
}

impl<T: FromNumber> Operand<Pending<T>> {
    #[inlined]
    pub fn result(self) -> Option<T> {
        T::holding(self.0.0)
    }
}

impl<T> Operand<GuardedOption<T>> {
    #[inlined]
    pub fn result(self) -> Option<T> {
        self.0.0
    }
}

/// Set by a closure inside an expression, which cannot return from the whole.
#[derive(Default)]
pub struct Failure(Cell<bool>);

impl Failure {
    #[inlined]
    pub fn or<T>(&self, value: T) -> Option<T> {
        (!self.0.get()).then_some(value)
    }
}

impl<T: Default> Operand<Option<T>> {
    /// The value, or else one that lets the closure finish, and that [`Failure::or`] then discards.
    #[inlined]
    pub fn or_report(self, failure: &Failure) -> T {
        failure.0.set(failure.0.get() || self.0.is_none());
        self.0.unwrap_or_default()
    }
}

macro_rules! unchanged {
    ($($name:ident)*) => {$(
        #[inlined]
        fn $name(self) -> T {
            self.into_inner()
        }
    )*};
}

macro_rules! native_operators {
    ($($operator:ident $name:ident)*) => {$(
        #[inlined]
        fn $name<R>(self, other: R) -> Option<T::Output>
        where
            T: ops::$operator<R>,
        {
            Some(self.into_inner().$name(other))
        }
    )*};
}

/// What an [`Operand`] of any other type does: just what was written.
#[inlined]
pub trait Unchecked<T>: Sized {
    fn into_inner(self) -> T;

    fn result(self) -> Option<T> {
        Some(self.into_inner())
    }

    fn divisor(self) -> Option<T> {
        self.result()
    }

    fn cast<U>(self) -> Option<T> {
        self.result()
    }

    fn beside<R>(self, other: R) -> Option<(T, R)> {
        Some((self.into_inner(), other))
    }

    fn neg(self) -> Option<T::Output>
    where
        T: ops::Neg,
    {
        Some(-self.into_inner())
    }

    fn in_bounds(self) -> Option<()> {
        Some(())
    }

    #[track_caller]
    fn or_report<U>(self, _failure: &Failure) -> U
    where
        T: IntoIterator<Item = U>,
    {
        self.into_inner().into_iter().next().expect("a closure in a layout attribute indexed or unwrapped in vain")
    }

    unchanged!(exact value integer iterator optional);
    native_operators!(Add add Sub sub Mul mul Div div Rem rem Shl shl Shr shr);
}

impl<T> Unchecked<T> for Operand<T> {
    #[inlined]
    fn into_inner(self) -> T {
        self.0
    }
}

/// Runs an expression that has a `?` in it.
#[inlined]
pub fn attempt<T>(expression: impl FnOnce() -> Option<T>) -> Option<T> {
    expression()
}

/// `Some`, under a name that lints do not object to around a `?`.
#[inlined]
pub fn succeed<T>(value: T) -> Option<T> {
    Some(value)
}

/// Gives an expression a type, which a cast would not pass on to its literals.
#[inlined]
pub const fn of_type<T>(value: T) -> T {
    value
}

/// The derive's mark on a field that it takes the number of with `Layout::__number`.
#[inlined]
pub fn generic_integer<T>(field: &T) -> &T {
    field
}
