//! Sign and magnitude: the highest of the field's `bits` is the sign, and the others are the absolute value.
//!
//! A field with no `bits` is as wide as its type. Negative zero decodes as 0.

use bitlayout_derive::inlined;

use super::shared::{IntegerCode, functions, magnitude, min_bits, signed};
use crate::api::custom::{Fault, Input, Output};
use crate::bits::{Integer, mask};
use crate::error::ErrorKind;

functions!(SignMagnitude);

min_bits!(1);

#[derive(Clone, Copy)]
struct SignMagnitude;

#[inlined]
impl IntegerCode for SignMagnitude {
    fn decode<T: Integer>(self, input: &mut Input<'_>, bits: u32) -> Result<T, Fault> {
        let (stored, max) = (input.take(bits)?, mask(bits) >> 1);
        signed(stored & max, stored > max)
    }

    fn encode<T: Integer>(self, value: T, output: &mut Output<'_>, bits: u32) -> Result<(), Fault> {
        let ((size, is_negative), max) = (magnitude(value), mask(bits) >> 1);
        if size > max {
            return Err(Fault::of_kind(ErrorKind::Overflow, "the number does not fit beside its sign"));
        }
        output.put(if is_negative { size + max + 1 } else { size }, bits)
    }
}
