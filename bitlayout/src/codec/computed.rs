//! Values that an expression gives a field: `computed`, `checksum`, `skip` and `state`.

use bitlayout_derive::inlined;

use super::field_list::FieldList;
use super::size_of::SizeSum;
use crate::error::ErrorKind;
use crate::expr::{Number, Numeric};
use crate::protocol::{Abort, Codec, Cursor, CursorResult, Sink, Source};

/// A value, or why there is none. That is reported when the cursor gets to its field.
pub type ComputedValue<T> = Result<T, ComputeError>;

#[derive(Clone, Copy)]
pub enum ComputeError {
    Arithmetic,
    NoTag,
    DoesNotFit(Number),
    /// `size_of` met this many bits.
    NotWholeBytes(u64),
    /// A decoder would have no room to verify it.
    TooLong,
}

impl ComputeError {
    #[inlined]
    pub(super) fn report(self, attribute: &str, at: u64, cursor: &mut impl Cursor) -> Abort {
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
    fn fit(self) -> ComputedValue<T>;
}

#[inlined]
#[diagnostic::do_not_recommend]
impl<T> Fit<T> for T {
    fn fit(self) -> ComputedValue<T> {
        Ok(self)
    }
}

#[inlined]
#[diagnostic::do_not_recommend]
impl<T: Numeric> Fit<T> for Number {
    fn fit(self) -> ComputedValue<T> {
        T::from_number(self).ok_or(if self.is_valid() {
            ComputeError::DoesNotFit(self)
        } else {
            ComputeError::Arithmetic
        })
    }
}

#[inlined]
#[diagnostic::do_not_recommend]
impl<T: Numeric> Fit<Option<T>> for Number {
    fn fit(self) -> ComputedValue<Option<T>> {
        Fit::<T>::fit(self).map(Some)
    }
}

#[inlined]
pub fn computed<T>(value: Option<T>) -> ComputedValue<T> {
    value.ok_or(ComputeError::Arithmetic)
}

#[inlined]
pub fn fitted<T, V: Fit<T>>(value: Option<V>) -> ComputedValue<T> {
    computed(value)?.fit()
}

/// The value of a field with `when`.
#[inlined]
pub fn computed_when<T>(condition: Option<bool>, value: impl FnOnce() -> ComputedValue<T>) -> ComputedValue<Option<T>> {
    computed(condition)?.then(value).transpose()
}

/// What other expressions see of a field.
#[inlined]
pub fn seen<'a, T>(computed: &'a ComputedValue<T>, stored: &'a T) -> &'a T {
    computed.as_ref().unwrap_or(stored)
}

/// Gives `value` the number of bytes in a `size_of`.
#[inlined]
pub fn with_size<T>(tally: SizeSum, value: impl FnOnce(u64) -> ComputedValue<T>) -> ComputedValue<T> {
    let bits = tally.bits();
    if bits.is_multiple_of(8) { value(bits / 8) } else { Err(ComputeError::NotWholeBytes(bits)) }
}

#[inlined]
impl FieldList {
    pub fn write_computed<T, C: Codec<T>, S: Sink>(
        self,
        sink: &mut S,
        index: usize,
        codec: C,
        value: &ComputedValue<T>,
        attribute: &str,
    ) -> CursorResult<()> {
        match value {
            Ok(value) => self.write(sink, index, codec, value),
            Err(_) if S::MEASURING => sink.put_repeated(0, codec.size().min_bits() as u64),
            Err(cause) => {
                let result = Err(cause.report(attribute, sink.offset(), sink));
                self.blaming(sink, index, result)
            }
        }
    }

    pub fn skipped<T, S: Source>(self, source: &mut S, index: usize, value: ComputedValue<T>) -> CursorResult<T> {
        let result = value.map_err(|cause| cause.report("skip", source.offset(), source));
        self.blaming(source, index, result)
    }
}
