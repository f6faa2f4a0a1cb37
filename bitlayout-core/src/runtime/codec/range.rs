//! The `range` attribute.

use core::fmt::{self, Debug};
use core::ops::RangeBounds;

use bitlayout_inlined::inlined;

use super::Codec;
use crate::ErrorKind;
use crate::runtime::expression::{Exact, Number};
use crate::runtime::integer::Integer;
use crate::runtime::{Cursor, Outcome, Sink, Source};
use crate::schema::Size;

/// The valid values of a `T`.
pub trait Allowed<T> {
    fn has(&self, value: &T) -> bool;

    /// Says that `value` is not among them.
    fn refuse(&self, value: &T, f: &mut fmt::Formatter<'_>) -> fmt::Result;
}

/// A range of the field's own type. Opaque, so that a type with no order is reported once.
#[inlined]
pub fn values<T: PartialOrd + Debug, R: RangeBounds<T> + Debug>(range: R) -> impl Allowed<T> {
    Values(range)
}

struct Values<R>(R);

impl<T: PartialOrd + Debug, R: RangeBounds<T> + Debug> Allowed<T> for Values<R> {
    #[inlined]
    fn has(&self, value: &T) -> bool {
        self.0.contains(value)
    }

    fn refuse(&self, value: &T, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{value:?} is outside {:?}", self.0)
    }
}

/// A range of exact numbers, which suits an integer of any type.
pub struct Numbers<R>(pub R);

impl<T: Integer, R: RangeBounds<Number> + Debug> Allowed<T> for Numbers<R> {
    #[inlined]
    fn has(&self, value: &T) -> bool {
        self.0.contains(&value.number())
    }

    fn refuse(&self, value: &T, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{value} is outside {:?}", self.0)
    }
}

/// A codec and a function that makes its range, which unlike a range is `Copy`.
#[derive(Clone, Copy)]
pub struct Ranged<C, F>(pub C, pub F);

impl<C, A, F: Fn() -> A> Ranged<C, F> {
    #[inlined]
    fn check<T>(&self, value: &T, at: u64, cursor: &mut impl Cursor) -> Outcome<()>
    where
        A: Allowed<T>,
    {
        let allowed = self.1();
        if allowed.has(value) {
            return Ok(());
        }
        Err(cursor.fail(at, ErrorKind::InvalidValue, format_args!("{}", fmt::from_fn(|f| allowed.refuse(value, f)))))
    }
}

#[inlined]
impl<T, C: Codec<T>, A: Allowed<T>, F: Fn() -> A> Codec<T> for Ranged<C, F> {
    fn size(&self) -> Size {
        self.0.size()
    }

    fn filler(&self) -> Option<T> {
        self.0.filler()
    }

    fn read<S: Source>(&self, source: &mut S) -> Outcome<T> {
        let start = source.offset();
        let value = self.0.read(source)?;
        self.check(&value, start, source)?;
        Ok(value)
    }

    fn write<S: Sink>(&self, value: &T, sink: &mut S) -> Outcome<()> {
        self.check(value, sink.offset(), sink)?;
        self.0.write(value, sink)
    }
}
