//! That many zeros, and then a one, as in FLAC. The largest number is 16,777,216.

use bitlayout_derive::inlined;

use super::coded::{Code, functions, least_bits, signed, unsigned};
use super::zeros;
use crate::custom::{Fault, Input, Output};
use crate::runtime::integer::Integer;

functions!(Unary);

least_bits!(1);

#[derive(Clone, Copy)]
struct Unary;

#[inlined]
impl Code for Unary {
    fn decode<T: Integer>(self, input: &mut Input<'_>, _bits: u32) -> Result<T, Fault> {
        signed(zeros::take(input, zeros::MAX_ZEROS)?.into(), false)
    }

    fn encode<T: Integer>(self, value: T, output: &mut Output<'_>, _bits: u32) -> Result<(), Fault> {
        zeros::put(output, unsigned(value)?, 0, 0)
    }
}
