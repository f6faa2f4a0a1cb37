//! A run of zero bits that ends in a one, with which several codes start.

use bitlayout_derive::inlined;

use crate::custom::{Fault, Input, Output};
use crate::runtime::word::mask;
use crate::{ErrorKind, Order};

/// The longest run, so that one number in a value cannot make the encoder fill the memory.
const MAX_ZEROS: u128 = 1 << 24;

const TOO_LONG: Fault = Fault::of_kind(ErrorKind::Overflow, "the code has a run of more than 16,777,216 zeros");

/// Takes the zeros, the one, and then an integer whose width `bits_after` makes of the number of zeros.
/// Returns that number and that integer.
#[inlined]
pub(super) fn take(
    input: &mut Input<'_>,
    bits_after: impl Fn(u32) -> Result<u32, Fault>,
) -> Result<(u32, u128), Fault> {
    if let Some(ahead) = input.glance() {
        let zeros = if input.order == Order::Msb { (ahead << 8).leading_zeros() } else { ahead.trailing_zeros() };
        if let Ok(bits) = bits_after(zeros)
            && zeros + 1 + bits <= 56
        {
            let whole = input.take(zeros + 1 + bits)? as u64;
            let after = if input.order == Order::Msb { whole & mask(bits) as u64 } else { whole >> (zeros + 1) };
            return Ok((zeros, after.into()));
        }
    }
    let mut zeros = 0;
    while input.take(1)? == 0 {
        zeros += 1;
        bits_after(zeros)?;
        if u128::from(zeros) > MAX_ZEROS {
            return Err(TOO_LONG);
        }
    }
    Ok((zeros, input.take(bits_after(zeros)?)?))
}

/// Puts `zeros`, a one, and the integer `after`, of `bits`.
#[inlined]
pub(super) fn put(output: &mut Output<'_>, zeros: u128, after: u128, bits: u32) -> Result<(), Fault> {
    if zeros > MAX_ZEROS {
        return Err(TOO_LONG);
    }
    let zeros = zeros as u32;
    if zeros + 1 + bits <= 56 {
        let whole =
            if output.order == Order::Msb { 1 << bits | after as u64 } else { ((after as u64) << 1 | 1) << zeros };
        return output.put(whole.into(), zeros + 1 + bits);
    }
    (0..zeros / 64).try_for_each(|_| output.put(0, 64))?;
    [(0, zeros % 64), (1, 1), (after, bits)].into_iter().try_for_each(|(value, bits)| output.put(value, bits))
}
