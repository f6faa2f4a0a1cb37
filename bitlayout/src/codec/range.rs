//! The `range` attribute.

use core::fmt::{self, Debug};
use core::ops::{Bound, RangeBounds};

use bitlayout_derive::inlined;

use crate::bits::Integer;
use crate::error::ErrorKind;
use crate::expr::{Exact, Number};
use crate::protocol::{Codec, Cursor, CursorResult, Sink, Source};
use crate::schema::Size;
use crate::simd::{Integers, PlainInteger};

/// The valid values of a `T`.
pub trait AllowedValues<T> {
    /// Whether `value` is valid.
    fn has(&self, value: &T) -> bool;

    /// The least and the greatest valid value, if `T` is an integer.
    fn ends(&self, integers: impl Integers<T>) -> Option<(i128, i128)>;

    /// Writes the reason why `value` is invalid.
    fn explain(&self, value: &T, f: &mut fmt::Formatter<'_>) -> fmt::Result;
}

#[inlined]
/// The least and the greatest integer in `range`. An open end is given as `-i128::MAX` or `i128::MAX`.
fn ends<T>(range: &impl RangeBounds<T>, number: impl Fn(&T) -> Option<i128>) -> Option<(i128, i128)> {
    // `inward` is the step from an excluded end to the nearest value in the range.
    let inclusive = |bound, inward: i128| match bound {
        Bound::Included(end) => number(end),
        Bound::Excluded(end) => number(end)?.checked_add(inward),
        Bound::Unbounded => Some(-inward * i128::MAX),
    };
    inclusive(range.start_bound(), 1).zip(inclusive(range.end_bound(), -1))
}

/// A range of the field's own type. The result is opaque, so that a type without `PartialOrd` gives only one error.
#[inlined]
pub fn values<T: PartialOrd + Debug, R: RangeBounds<T> + Debug>(range: R) -> impl AllowedValues<T> {
    Values(range)
}

struct Values<R>(R);

impl<T: PartialOrd + Debug, R: RangeBounds<T> + Debug> AllowedValues<T> for Values<R> {
    #[inlined]
    fn has(&self, value: &T) -> bool {
        self.0.contains(value)
    }

    #[inlined]
    fn ends(&self, integers: impl Integers<T>) -> Option<(i128, i128)> {
        ends(&self.0, |end| Some(integers.number(end)))
    }

    fn explain(&self, value: &T, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{value:?} is outside {:?}", self.0)
    }
}

/// A range of exact numbers, which suits an integer of any type.
pub struct Numbers<R>(pub R);

impl<T: Integer, R: RangeBounds<Number> + Debug> AllowedValues<T> for Numbers<R> {
    #[inlined]
    fn has(&self, value: &T) -> bool {
        self.0.contains(&value.number())
    }

    #[inlined]
    fn ends(&self, _integers: impl Integers<T>) -> Option<(i128, i128)> {
        ends(&self.0, |end| end.to_i128())
    }

    fn explain(&self, value: &T, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{value} is outside {:?}", self.0)
    }
}

/// A codec, and a function that returns its range. Unlike a range, the function is `Copy`.
#[derive(Clone, Copy)]
pub struct Ranged<C, F>(pub C, pub F);

impl<C, A, F: Fn() -> A> Ranged<C, F> {
    #[inlined]
    fn check<T>(&self, value: &T, at: u64, cursor: &mut impl Cursor) -> CursorResult<()>
    where
        A: AllowedValues<T>,
    {
        let allowed = self.1();
        if allowed.has(value) {
            return Ok(());
        }
        Err(cursor.fail(at, ErrorKind::InvalidValue, format_args!("{}", fmt::from_fn(|f| allowed.explain(value, f)))))
    }
}

#[inlined]
impl<T, C: Codec<T>, A: AllowedValues<T>, F: Fn() -> A> Codec<T> for Ranged<C, F> {
    const MAY_BE_SMALL: bool = C::MAY_BE_SMALL;

    fn size(&self) -> Size {
        self.0.size()
    }

    fn initial_value(&self) -> Option<T> {
        self.0.initial_value()
    }

    // The kernels check a range of integers themselves, so this codec can keep the bulk path.
    fn plain(&self) -> Option<PlainInteger> {
        let (plain, (min, max)) = (self.0.plain()?, self.1().ends(C::integers())?);
        plain.within(min, max)
    }

    fn integers() -> impl Integers<T> {
        C::integers()
    }

    fn read<S: Source>(&self, source: &mut S) -> CursorResult<T> {
        let start = source.offset();
        let value = self.0.read(source)?;
        self.check(&value, start, source)?;
        Ok(value)
    }

    fn write<S: Sink>(&self, value: &T, sink: &mut S) -> CursorResult<()> {
        self.check(value, sink.offset(), sink)?;
        self.0.write(value, sink)
    }
}
