//! Values that an expression gives a field: `computed`, `checksum`, `skip` and `state`.

use bitlayout_derive::inlined;

use super::field_list::FieldList;
use super::size_of::SizeSum;
use crate::error::ErrorKind;
use crate::expr::{Number, Numeric};
use crate::protocol::{Abort, Codec, Cursor, CursorResult, Sink, Source};

/// A computed value, or why there is none. The error is reported when the cursor reaches the field.
pub type ComputedValue<T> = Result<T, ComputeError>;

/// Why a field's value could not be computed.
#[derive(Clone, Copy)]
pub enum ComputeError {
    /// The expression overflowed, divided by zero or indexed out of bounds.
    Arithmetic,
    /// The argument of `tag_of` has no tag.
    NoTag,
    /// The field's type cannot hold this result.
    DoesNotFit(Number),
    /// A `size_of` or a checksum covers this many bits, which are not whole bytes.
    NotWholeBytes(u64),
    /// A checksum lies inside a range too long for a decoder to copy without an allocator.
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

/// A type that an expression may give for a field of type `T`.
#[diagnostic::on_unimplemented(
    message = "this expression does not give a value for a field of type `{T}`",
    label = "the wrong type",
    note = "an integer goes into an integer or a derived newtype of one; any other field needs a value of its own type"
)]
pub trait Fit<T> {
    /// Converts the expression's result, if the field can hold it.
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

/// Takes an expression's result, which already has the field's type.
#[inlined]
pub fn computed<T>(value: Option<T>) -> ComputedValue<T> {
    value.ok_or(ComputeError::Arithmetic)
}

/// Converts an expression's result to the field's type.
#[inlined]
pub fn fitted<T, V: Fit<T>>(value: Option<V>) -> ComputedValue<T> {
    computed(value)?.fit()
}

/// The value of a computed field that also has `when`. `value` runs only if the condition holds.
#[inlined]
pub fn computed_when<T>(condition: Option<bool>, value: impl FnOnce() -> ComputedValue<T>) -> ComputedValue<Option<T>> {
    computed(condition)?.then(value).transpose()
}

/// The value that other expressions see for a computed field. If computing it failed, they see the stored value, and
/// the encoder reports the failure at the field.
#[inlined]
pub fn seen<'a, T>(computed: &'a ComputedValue<T>, stored: &'a T) -> &'a T {
    computed.as_ref().unwrap_or(stored)
}

/// Calls `value` with the result of a `size_of`, in bytes.
#[inlined]
pub fn with_size<T>(sum: SizeSum, value: impl FnOnce(u64) -> ComputedValue<T>) -> ComputedValue<T> {
    let bits = sum.bits();
    if bits.is_multiple_of(8) { value(bits / 8) } else { Err(ComputeError::NotWholeBytes(bits)) }
}

#[inlined]
impl FieldList {
    /// Writes the computed field `index`, or reports why its `attribute` gave no value.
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
                self.in_field(sink, index, result)
            }
        }
    }

    /// Unwraps the value of the `skip` field `index`, or reports why there is none.
    pub fn skipped<T, S: Source>(self, source: &mut S, index: usize, value: ComputedValue<T>) -> CursorResult<T> {
        let result = value.map_err(|cause| cause.report("skip", source.offset(), source));
        self.in_field(source, index, result)
    }
}
