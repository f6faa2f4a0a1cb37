//! What the integer codes share: support for arrays, and conversions to and from a sign and a magnitude.

use bitlayout_derive::inlined;

use crate::api::custom::{Fault, Input, Output};
use crate::bits::{Integer, mask};
use crate::error::ErrorKind;

pub(super) const TOO_LARGE: Fault = Fault::of_kind(ErrorKind::Overflow, "the number does not fit the field's type");

/// An encoding of one integer. `bits` is the integer's share of the field's `bits`, or else the width of its type.
pub trait IntegerCode: Copy {
    /// Reads one integer.
    fn decode<T: Integer>(self, input: &mut Input<'_>, bits: u32) -> Result<T, Fault>;

    /// Writes one integer.
    fn encode<T: Integer>(self, value: T, output: &mut Output<'_>, bits: u32) -> Result<(), Fault>;
}

/// An integer, or an array of them.
#[diagnostic::on_unimplemented(
    message = "this code is for an integer or an array of them, and `{Self}` is neither",
    label = "not an integer",
    note = "for the elements of a `Vec`, say how it ends: `count`, `prefix`, `terminator`, `until`, or in a region `rest`"
)]
pub trait IntegerOrArray: Sized {
    /// Reads each integer in `code`. `width` is the `bits` of the whole field, if it states them.
    fn decode(code: impl IntegerCode, input: &mut Input<'_>, width: Option<usize>) -> Result<Self, Fault>;

    /// Writes each integer in `code`. `width` is the `bits` of the whole field, if it states them.
    fn encode(&self, code: impl IntegerCode, output: &mut Output<'_>, width: Option<usize>) -> Result<(), Fault>;
}

#[inlined]
#[diagnostic::do_not_recommend]
impl<T: Integer> IntegerOrArray for T {
    fn decode(code: impl IntegerCode, input: &mut Input<'_>, width: Option<usize>) -> Result<Self, Fault> {
        let value: T = code.decode(input, width.map_or(T::BITS, |bits| bits as u32))?;
        input.trace_value(format_args!("{}", { value }));
        Ok(value)
    }

    fn encode(&self, code: impl IntegerCode, output: &mut Output<'_>, width: Option<usize>) -> Result<(), Fault> {
        code.encode(*self, output, width.map_or(T::BITS, |bits| bits as u32))
    }
}

#[inlined]
#[diagnostic::do_not_recommend]
impl<T: IntegerOrArray, const N: usize> IntegerOrArray for [T; N] {
    fn decode(code: impl IntegerCode, input: &mut Input<'_>, width: Option<usize>) -> Result<Self, Fault> {
        let mut items = [const { None }; N];
        for item in &mut items {
            *item = Some(T::decode(code, input, width.map(|bits| bits / N))?);
        }
        input.trace_value(format_args!(""));
        Ok(items.map(|item| item.expect("the loop set every element")))
    }

    fn encode(&self, code: impl IntegerCode, output: &mut Output<'_>, width: Option<usize>) -> Result<(), Fault> {
        self.iter().try_for_each(|item| item.encode(code, output, width.map(|bits| bits / N)))
    }
}

/// Builds a `T` from a magnitude and a sign, or fails if it does not fit.
#[inlined]
pub(super) fn signed<T: Integer>(magnitude: u128, is_negative: bool) -> Result<T, Fault> {
    let max =
        if is_negative && !T::SIGNED { 0 } else { mask(T::BITS - u32::from(T::SIGNED)) + u128::from(is_negative) };
    let wide = if is_negative { magnitude.wrapping_neg() } else { magnitude };
    T::from_wide(wide).filter(|_| magnitude <= max).ok_or(TOO_LARGE)
}

/// Returns the magnitude of `value`, and whether it is negative.
#[inlined]
pub(super) fn magnitude<T: Integer>(value: T) -> (u128, bool) {
    let wide = value.to_wide();
    if T::SIGNED { ((wide as i128).unsigned_abs(), (wide as i128) < 0) } else { (wide, false) }
}

/// Returns the magnitude of `value` for a code that has no sign, or fails if it is negative.
#[inlined]
pub(super) fn unsigned<T: Integer>(value: T) -> Result<u128, Fault> {
    match magnitude(value) {
        (magnitude, false) => Ok(magnitude),
        (_, true) => Err(Fault::of_kind(ErrorKind::Overflow, "the code has no negative numbers")),
    }
}

/// Returns the eight bits of `number`, the magnitude of a `T`, from bit `shift` up.
#[inlined]
pub(super) fn low_byte<T: Integer>(number: u128, shift: u32) -> u8 {
    if T::BITS <= 64 { (number as u64 >> shift) as u8 } else { (number >> shift) as u8 }
}

/// Defines the public `decode` and `encode` of a code that takes no arguments.
macro_rules! functions {
    ($code:expr) => {
        /// Reads a number in this code.
        #[bitlayout_derive::inlined]
        pub fn decode<T: super::shared::IntegerOrArray>(input: &mut Input<'_>) -> Result<T, Fault> {
            T::decode($code, input, input.width)
        }

        /// Writes a number in this code.
        #[bitlayout_derive::inlined]
        pub fn encode<T: super::shared::IntegerOrArray>(value: &T, output: &mut Output<'_>) -> Result<(), Fault> {
            value.encode($code, output, output.width)
        }
    };
}

/// Declares the length of the code's shortest number. The constant also marks the module as a built-in code, which
/// calls no user code.
macro_rules! min_bits {
    ($bits:literal) => {
        #[doc(hidden)]
        pub const __MIN_BITS: usize = $bits;
    };
}

pub(super) use {functions, min_bits};
