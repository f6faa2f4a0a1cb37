//! Unary coding, as in FLAC: the number `n` is `n` zero bits and then a one. The largest number is 16,777,216.

use bitlayout_derive::inlined;

use super::shared::{IntegerCode, functions, min_bits, signed, unsigned};
use super::zeros;
use crate::api::custom::{Fault, Input, Output};
use crate::bits::Integer;

functions!(Unary);

min_bits!(1);

#[derive(Clone, Copy)]
struct Unary;

#[inlined]
impl IntegerCode for Unary {
    fn decode<T: Integer>(self, input: &mut Input<'_>, _bits: u32) -> Result<T, Fault> {
        signed(zeros::take(input, zeros::MAX_ZEROS)?.into(), false)
    }

    fn encode<T: Integer>(self, value: T, output: &mut Output<'_>, _bits: u32) -> Result<(), Fault> {
        zeros::put(output, unsigned(value)?, 0, 0)
    }
}
