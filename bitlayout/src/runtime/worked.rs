//! Values that an expression gives a field: `computed`, `checksum`, `skip` and `state`.

use bitlayout_derive::inlined;

use super::codec::Codec;
use super::expression::{Number, Numeric};
use super::measure::Tally;
use super::steps::FieldList;
use super::{Cursor, Outcome, Sink, Source, Stop};
use crate::ErrorKind;

/// A value, or why there is none. That is reported when the cursor gets to its field.
pub type Worked<T> = Result<T, Unworkable>;

#[derive(Clone, Copy)]
pub enum Unworkable {
    Arithmetic,
    NoTag,
    DoesNotFit(Number),
    /// `size_of` met this many bits.
    NotWholeBytes(u64),
    /// A decoder would have no room to verify it.
    TooLong,
}

impl Unworkable {
    #[inlined]
    pub(super) fn report(self, attribute: &str, at: u64, cursor: &mut impl Cursor) -> Stop {
        let (kind, reason) = match self {
            Self::Arithmetic => (ErrorKind::Overflow, format_args!("overflows, divides by zero or indexes too far")),
            Self::NoTag => (ErrorKind::Inconsistent, format_args!("has no tag to go by, as for a field that is None")),
            Self::TooLong => (ErrorKind::LimitExceeded, format_args!("in so long a range of its own needs `alloc`")),
            Self::DoesNotFit(number) => {
                return cursor.fail(
                    at,
                    ErrorKind::Overflow,
                    format_args!("`{attribute}` gives {number:?}, which the field cannot hold"),
                );
            }
            Self::NotWholeBytes(bits) => {
                return cursor.fail(
                    at,
                    ErrorKind::Inconsistent,
                    format_args!("`{attribute}` needs whole bytes, and the fields take {bits} bits"),
                );
            }
        };
        cursor.fail(at, kind, format_args!("`{attribute}` {reason}"))
    }
}

/// What an expression may give for a field of type `T`.
#[diagnostic::on_unimplemented(
    message = "this expression does not give a value for a field of type `{T}`",
    label = "the wrong type",
    note = "an integer goes into an integer or a derived newtype of one; any other field needs a value of its own type"
)]
pub trait Fit<T> {
    fn fit(self) -> Worked<T>;
}

#[inlined]
#[diagnostic::do_not_recommend]
impl<T> Fit<T> for T {
    fn fit(self) -> Worked<T> {
        Ok(self)
    }
}

#[inlined]
#[diagnostic::do_not_recommend]
impl<T: Numeric> Fit<T> for Number {
    fn fit(self) -> Worked<T> {
        T::from_number(self).ok_or(if self.is_valid() { Unworkable::DoesNotFit(self) } else { Unworkable::Arithmetic })
    }
}

#[inlined]
#[diagnostic::do_not_recommend]
impl<T: Numeric> Fit<Option<T>> for Number {
    fn fit(self) -> Worked<Option<T>> {
        Fit::<T>::fit(self).map(Some)
    }
}

#[inlined]
pub fn worked<T>(value: Option<T>) -> Worked<T> {
    value.ok_or(Unworkable::Arithmetic)
}

#[inlined]
pub fn fitted<T, V: Fit<T>>(value: Option<V>) -> Worked<T> {
    worked(value)?.fit()
}

/// The value of a field with `when`.
#[inlined]
pub fn worked_when<T>(condition: Option<bool>, value: impl FnOnce() -> Worked<T>) -> Worked<Option<T>> {
    worked(condition)?.then(value).transpose()
}

/// What other expressions see of a field.
#[inlined]
pub fn seen<'a, T>(worked: &'a Worked<T>, stored: &'a T) -> &'a T {
    worked.as_ref().unwrap_or(stored)
}

/// Gives `value` the number of bytes in a `size_of`.
#[inlined]
pub fn with_size<T>(tally: Tally, value: impl FnOnce(u64) -> Worked<T>) -> Worked<T> {
    let bits = tally.bits();
    if bits.is_multiple_of(8) { value(bits / 8) } else { Err(Unworkable::NotWholeBytes(bits)) }
}

#[inlined]
impl FieldList {
    pub fn write_worked<T, C: Codec<T>, S: Sink>(
        self,
        sink: &mut S,
        index: usize,
        codec: C,
        value: &Worked<T>,
        attribute: &str,
    ) -> Outcome<()> {
        match value {
            Ok(value) => self.write(sink, index, codec, value),
            Err(_) if S::COUNTS => sink.put_repeated(0, codec.size().min_bits() as u64),
            Err(cause) => {
                let outcome = Err(cause.report(attribute, sink.offset(), sink));
                self.blaming(sink, index, outcome)
            }
        }
    }

    pub fn skipped<T, S: Source>(self, source: &mut S, index: usize, value: Worked<T>) -> Outcome<T> {
        let outcome = value.map_err(|cause| cause.report("skip", source.offset(), source));
        self.blaming(source, index, outcome)
    }
}
