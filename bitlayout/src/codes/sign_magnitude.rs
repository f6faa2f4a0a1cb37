//! An integer of the field's `bits` whose top bit is the sign, and whose others are the size.
//!
//! With no `bits` it is as wide as the type. Minus zero reads as 0.

use bitlayout_derive::inlined;

use super::coded::{Code, functions, least_bits, magnitude, signed};
use crate::ErrorKind;
use crate::custom::{Fault, Input, Output};
use crate::runtime::integer::Integer;
use crate::runtime::word::mask;

functions!(SignMagnitude);

least_bits!(1);

#[derive(Clone, Copy)]
struct SignMagnitude;

#[inlined]
impl Code for SignMagnitude {
    fn decode<T: Integer>(self, input: &mut Input<'_>, bits: u32) -> Result<T, Fault> {
        let (stored, most) = (input.take(bits)?, mask(bits) >> 1);
        signed(stored & most, stored > most)
    }

    fn encode<T: Integer>(self, value: T, output: &mut Output<'_>, bits: u32) -> Result<(), Fault> {
        let ((size, is_negative), most) = (magnitude(value), mask(bits) >> 1);
        if size > most {
            return Err(Fault::of_kind(ErrorKind::Overflow, "the number does not fit beside its sign"));
        }
        output.put(if is_negative { size + most + 1 } else { size }, bits)
    }
}
