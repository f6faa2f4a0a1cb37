//! Exponential Golomb, H.264's `ue(v)`: 0, 1, 2, 3 are `1`, `010`, `011`, `00100`.
//!
//! A signed type uses `se(v)`, in which those codes stand for 0, 1, -1, 2.

use bitlayout_derive::inlined;

use super::shared::{IntegerCode, TOO_LARGE, functions, magnitude, min_bits, signed};
use super::zeros;
use crate::api::custom::{Fault, Input, Output};
use crate::bits::Integer;

functions!(ExpGolomb);

min_bits!(1);

#[derive(Clone, Copy)]
struct ExpGolomb;

#[inlined]
impl IntegerCode for ExpGolomb {
    fn decode<T: Integer>(self, input: &mut Input<'_>, _bits: u32) -> Result<T, Fault> {
        if let Some((zeros, low)) = zeros::take_short(input, |zeros| zeros)? {
            return number((1 << zeros | low).into());
        }
        let zeros = zeros::take(input, T::BITS.min(127))?;
        number(1 << zeros | input.take(zeros)?)
    }

    fn encode<T: Integer>(self, value: T, output: &mut Output<'_>, _bits: u32) -> Result<(), Fault> {
        let code = match magnitude(value) {
            (size, is_negative) if T::SIGNED => {
                size.checked_mul(2).map(|twice| twice + u128::from(is_negative || size == 0))
            }
            (size, _) => size.checked_add(1),
        };
        let code = code.ok_or(TOO_LARGE)?;
        if code < 1 << 28 {
            let zeros = (code as u32).ilog2();
            return zeros::put_short(output, zeros, code as u64, zeros);
        }
        zeros::put(output, code.ilog2().into(), code ^ 1 << code.ilog2(), code.ilog2())
    }
}

/// Converts a code word, read as an integer from its leading one, to the number that it stands for.
#[inlined]
fn number<T: Integer>(code: u128) -> Result<T, Fault> {
    if T::SIGNED { signed(code >> 1, code & 1 == 1) } else { signed(code - 1, false) }
}
