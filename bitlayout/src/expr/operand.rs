//! Choosing, by an operand's type, between a checked operation and the type's own.

use core::cell::Cell;
use core::ops;

use bitlayout_derive::inlined;

use super::exact::{Exact, FromNumber};
use super::methods::{ExactResult, GuardedInteger, GuardedIterator, GuardedOption};
use super::number::Number;

/// Wraps a subexpression for method dispatch. The inherent methods serve the types that need checks; where their bounds
/// do not hold, the compiler falls back to the methods of [`Unchecked`].
pub struct Operand<T>(pub T);

#[inlined]
impl<T: Exact> Operand<T> {
    /// Converts the integer to a [`Number`].
    pub fn exact(self) -> Number {
        self.0.number()
    }

    /// Returns the integer, unless it is zero.
    pub fn divisor(self) -> Option<T>
    where
        T: Copy,
    {
        (!self.0.number().is_zero()).then_some(self.0)
    }
}

impl<T: Exact + FromNumber> Operand<T> {
    /// Wraps the receiver of an integer method, so that the method computes exactly.
    #[inlined]
    pub fn integer(self) -> GuardedInteger<T> {
        GuardedInteger(self.0)
    }
}

#[inlined]
impl Operand<Number> {
    /// Normalises the two sides of a comparison, or returns `None` if either is invalid.
    pub fn beside(self, other: Number) -> Option<(Number, Number)> {
        let (left, right) = self.0.beside(other);
        (left.is_valid() && right.is_valid()).then_some((left, right))
    }

    /// Casts the number to `T`, or returns `None` if that would hide an overflow.
    pub fn cast<T: FromNumber>(self) -> Option<T> {
        T::cast_from_number(self.0)
    }
}

/// A type that is copied out from behind a reference, so that the checked methods apply to it.
pub trait BuiltIn: Copy {}

impl<T: super::typed::Scalar> BuiltIn for T {}
impl<T: Copy> BuiltIn for Option<T> {}
impl<T: Copy, E: Copy> BuiltIn for Result<T, E> {}

impl<T: BuiltIn> Operand<&T> {
    /// Dereferences the operand.
    #[inlined]
    pub fn value(self) -> T {
        *self.0
    }
}

impl<I: Iterator<Item: Exact>> Operand<I> {
    /// Wraps the receiver of `sum` or `product`, so that the method computes exactly.
    #[inlined]
    pub fn iterator(self) -> GuardedIterator<I> {
        GuardedIterator(self.0)
    }
}

#[inlined]
impl<T> Operand<Option<T>> {
    /// Wraps the receiver of `unwrap` or `expect`, so that `None` does not panic.
    pub fn optional(self) -> GuardedOption<T> {
        GuardedOption(self.0)
    }
}

#[inlined]
impl<T, E> Operand<Result<T, E>> {
    /// Wraps the receiver of `unwrap` or `expect`, so that `Err` does not panic.
    pub fn optional(self) -> GuardedOption<T> {
        GuardedOption(self.0.ok())
    }
}

impl<T: FromNumber> Operand<ExactResult<T>> {
    /// Converts the result of a method to `T`, if it fits.
    #[inlined]
    pub fn result(self) -> Option<T> {
        T::try_from_number(self.0.0)
    }
}

impl<T> Operand<GuardedOption<T>> {
    /// The unwrapped value, or `None` if unwrapping would have panicked.
    #[inlined]
    pub fn result(self) -> Option<T> {
        self.0.0
    }
}

/// A flag by which a closure inside an expression reports a failure, since it cannot return from the whole expression.
#[derive(Default)]
pub struct Failure(Cell<bool>);

impl Failure {
    /// Returns `value`, unless a failure was reported.
    #[inlined]
    pub fn or<T>(&self, value: T) -> Option<T> {
        (!self.0.get()).then_some(value)
    }
}

impl<T: Default> Operand<Option<T>> {
    /// Returns the value. If there is none, sets `failure` and returns a default, so that the closure can finish.
    #[inlined]
    pub fn or_report(self, failure: &Failure) -> T {
        failure.0.set(failure.0.get() || self.0.is_none());
        self.0.unwrap_or_default()
    }
}

macro_rules! unchanged {
    ($($name:ident)*) => {$(
        /// Returns the operand unchanged.
        #[inlined]
        fn $name(self) -> T {
            self.into_inner()
        }
    )*};
}

macro_rules! native_operators {
    ($($operator:ident $name:ident)*) => {$(
        /// Applies the type's own operator.
        #[inlined]
        fn $name<R>(self, other: R) -> Option<T::Output>
        where
            T: ops::$operator<R>,
        {
            Some(self.into_inner().$name(other))
        }
    )*};
}

/// The fallback methods of an [`Operand`] whose type needs no checks. Each does just what the expression says.
#[inlined]
pub trait Unchecked<T>: Sized {
    /// Unwraps the operand.
    fn into_inner(self) -> T;

    /// Returns the result of a method unchanged.
    fn result(self) -> Option<T> {
        Some(self.into_inner())
    }

    /// Returns the divisor with no check for zero.
    fn divisor(self) -> Option<T> {
        self.result()
    }

    /// Returns the operand unchanged, for Rust's own `as` to convert.
    fn cast<U>(self) -> Option<T> {
        self.result()
    }

    /// Returns the two sides of a comparison unchanged.
    fn beside<R>(self, other: R) -> Option<(T, R)> {
        Some((self.into_inner(), other))
    }

    /// Applies the type's own negation.
    fn neg(self) -> Option<T::Output>
    where
        T: ops::Neg,
    {
        Some(-self.into_inner())
    }

    /// Accepts any index, since the bounds of the type are not known.
    fn in_bounds(self) -> Option<()> {
        Some(())
    }

    /// Unwraps an `Option` whose content has no default to continue with, and so panics on `None`.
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

/// Wraps `value` in `Some`, under a name that Clippy's `needless_question_mark` lint does not recognise.
#[inlined]
pub fn succeed<T>(value: T) -> Option<T> {
    Some(value)
}

/// Gives an expression a type, which a cast would not pass on to its literals.
#[inlined]
pub const fn of_type<T>(value: T) -> T {
    value
}

/// Returns `field` unchanged. The derive uses the call to mark a field of a generic type that is read as an integer.
#[inlined]
pub fn generic_integer<T>(field: &T) -> &T {
    field
}
