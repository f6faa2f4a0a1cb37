//! Exponential Golomb, H.264's `ue(v)`: 0, 1, 2, 3 are `1`, `010`, `011`, `00100`.
//!
//! For a signed type it is `se(v)`, in which those codes stand for 0, 1, -1, 2.

use bitlayout_derive::inlined;

use super::coded::{Code, TOO_LARGE, functions, magnitude, signed};
use super::zeros;
use crate::custom::{Fault, Input, Output};
use crate::runtime::integer::Integer;

functions!(ExpGolomb);

#[derive(Clone, Copy)]
struct ExpGolomb;

#[inlined]
impl Code for ExpGolomb {
    fn decode<T: Integer>(self, input: &mut Input<'_>, _bits: u32) -> Result<T, Fault> {
        let (zeros, low) = zeros::take(input, |zeros| if zeros < 128 { Ok(zeros) } else { Err(TOO_LARGE) })?;
        let code = if zeros < 64 { u128::from(1 << zeros | low as u64) } else { 1 << zeros | low };
        if T::SIGNED { signed(code >> 1, code & 1 == 1) } else { signed(code - 1, false) }
    }

    fn encode<T: Integer>(self, value: T, output: &mut Output<'_>, _bits: u32) -> Result<(), Fault> {
        let code = match magnitude(value) {
            (size, is_negative) if T::SIGNED => {
                size.checked_mul(2).map(|twice| twice + u128::from(is_negative || size == 0))
            }
            (size, _) => size.checked_add(1),
        };
        let code = code.ok_or(TOO_LARGE)?;
        zeros::put(output, code.ilog2().into(), code ^ 1 << code.ilog2(), code.ilog2())
    }
}
