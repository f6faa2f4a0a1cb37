//! Rice coding, as in FLAC: the number without its `k` low bits in [`unary`](super::unary), and then those bits.
//!
//! Pass `k`, from 0 to 64, with `args(k)`. For a signed type the numbers 0, 1, 2, 3 stand for 0, -1, 1, -2.

use bitlayout_derive::inlined;

use super::shared::{IntegerCode, IntegerOrArray, magnitude, min_bits, signed};
use super::zeros;
use crate::api::custom::{Fault, Input, Output};
use crate::bits::{Integer, mask};
use crate::error::ErrorKind;

/// Reads a number in this code.
#[inlined]
pub fn decode<T: IntegerOrArray>(input: &mut Input<'_>, k: impl TryInto<u32>) -> Result<T, Fault> {
    T::decode(Rice::new(k)?, input, input.width)
}

/// Writes a number in this code.
#[inlined]
pub fn encode<T: IntegerOrArray>(value: &T, output: &mut Output<'_>, k: impl TryInto<u32>) -> Result<(), Fault> {
    value.encode(Rice::new(k)?, output, output.width)
}

min_bits!(1);

#[derive(Clone, Copy)]
struct Rice(u32);

impl Rice {
    #[inlined]
    fn new(k: impl TryInto<u32>) -> Result<Self, Fault> {
        let k = k.try_into().ok().filter(|k| *k <= 64);
        k.map(Self).ok_or(Fault::of_kind(ErrorKind::Overflow, "the Rice parameter is outside 0 to 64"))
    }
}

#[inlined]
impl IntegerCode for Rice {
    fn decode<T: Integer>(self, input: &mut Input<'_>, _bits: u32) -> Result<T, Fault> {
        let code = match zeros::take_short(input, |_| self.0)? {
            Some((high, low)) => (u64::from(high) << self.0 | low).into(),
            None => u128::from(zeros::take(input, zeros::MAX_ZEROS)?) << self.0 | input.take(self.0)?,
        };
        if T::SIGNED { signed(code.div_ceil(2), code & 1 == 1) } else { signed(code, false) }
    }

    fn encode<T: Integer>(self, value: T, output: &mut Output<'_>, _bits: u32) -> Result<(), Fault> {
        let (size, is_negative) = magnitude(value);
        let code = if T::SIGNED { (size << 1).wrapping_sub(is_negative.into()) } else { size };
        zeros::put(output, code >> self.0, code & mask(self.0), self.0)
    }
}
