//! Binary-coded decimal (BCD): each four of the field's `bits` hold one decimal digit, so 1987 is `0x1987`.
//!
//! A field with no `bits` is as wide as its type. The highest digit may have fewer than four bits.

use bitlayout_derive::inlined;

use super::shared::{IntegerCode, functions, min_bits, signed, unsigned};
use crate::api::custom::{Fault, Input, Output};
use crate::bits::{Integer, mask};
use crate::error::ErrorKind;

functions!(Bcd);

min_bits!(1);

#[derive(Clone, Copy)]
struct Bcd;

#[inlined]
impl IntegerCode for Bcd {
    fn decode<T: Integer>(self, input: &mut Input<'_>, bits: u32) -> Result<T, Fault> {
        let (digits, mut number) = (input.take(bits)?, 0);
        for index in (0..bits.div_ceil(4)).rev() {
            number = match digits >> (4 * index) & 15 {
                digit @ ..=9 => number * 10 + digit,
                _ => return Err(Fault::of_kind(ErrorKind::InvalidValue, "a digit is above 9")),
            };
        }
        signed(number, false)
    }

    fn encode<T: Integer>(self, value: T, output: &mut Output<'_>, bits: u32) -> Result<(), Fault> {
        let (mut number, mut digits) = (unsigned(value)?, 0);
        for index in 0..bits.min(128).div_ceil(4) {
            (number, digits) = (number / 10, digits | (number % 10) << (4 * index));
        }
        if number > 0 || digits > mask(bits) {
            return Err(Fault::of_kind(ErrorKind::Overflow, "the number has too many digits"));
        }
        output.put(digits, bits)
    }
}
