//! Reads and writes the unary prefix, a run of zero bits and then a one, that several codes start with.

use core::hint::cold_path;

use bitlayout_derive::inlined;

use super::shared::TOO_LARGE;
use crate::api::custom::{Fault, Input, Output};
use crate::bits::Order;
use crate::error::ErrorKind;

/// The longest run, so that a single large number cannot make the encoder exhaust memory.
pub(super) const MAX_ZEROS: u32 = 1 << 24;

const TOO_LONG: Fault = Fault::of_kind(ErrorKind::Overflow, "the code has a run of more than 16,777,216 zeros");

/// Counts the zeros at the start of the 56 bits in `ahead`. The result is at least 56 if all of them are zero.
#[inlined]
fn first_one(ahead: u64, order: Order) -> u32 {
    if order == Order::Msb { ahead.leading_zeros() - 8 } else { ahead.trailing_zeros() }
}

/// The fast path for a short code: reads the zeros, the one, and an integer of `bits_after(zeros)` bits. Returns the
/// number of zeros and the integer, or `None`, having read nothing, unless the whole code lies in 56 bits that can be
/// peeked.
#[inlined]
pub(super) fn take_short(input: &mut Input<'_>, bits_after: impl Fn(u32) -> u32) -> Result<Option<(u32, u64)>, Fault> {
    if let Some(ahead) = input.peek_bits() {
        let zeros = first_one(ahead, input.order);
        let (bits, len) = (bits_after(zeros), zeros + 1 + bits_after(zeros));
        if len <= 56 {
            let whole = input.take(len)? as u64;
            return Ok(Some((zeros, if input.order == Order::Msb { whole ^ 1 << bits } else { whole >> (zeros + 1) })));
        }
    }
    cold_path();
    Ok(None)
}

/// Reads at most `max` zeros and the one after them, and returns the number of zeros.
#[inlined]
pub(super) fn take(input: &mut Input<'_>, max: u32) -> Result<u32, Fault> {
    let mut zeros = 0;
    while zeros <= max {
        let peeked_zeros = input.peek_bits().map_or(0, |ahead| first_one(ahead, input.order).min(55));
        zeros += peeked_zeros;
        if input.take(peeked_zeros + 1)? != 0 && zeros <= max {
            return Ok(zeros);
        }
        zeros += 1;
    }
    Err(if max == MAX_ZEROS { TOO_LONG } else { TOO_LARGE })
}

/// Writes `zeros` zeros, a one and an integer of `bits`, at most 56 bits in all. `marked` is the integer with the one
/// set above it.
#[inlined]
pub(super) fn put_short(output: &mut Output<'_>, zeros: u32, marked: u64, bits: u32) -> Result<(), Fault> {
    let whole = if output.order == Order::Msb { marked } else { ((marked ^ 1 << bits) << 1 | 1) << zeros };
    output.put_fitting(whole, zeros + 1 + bits)
}

/// Writes `zeros` zeros, a one, and the integer `after` in `bits` bits.
#[inlined]
pub(super) fn put(output: &mut Output<'_>, zeros: u128, after: u128, bits: u32) -> Result<(), Fault> {
    if zeros > MAX_ZEROS.into() {
        return Err(TOO_LONG);
    }
    let zeros = zeros as u32;
    if zeros + 1 + bits <= 56 {
        return put_short(output, zeros, 1 << bits | after as u64, bits);
    }
    cold_path();
    let mut left = zeros + 1;
    while left > 56 {
        output.put(0, 56)?;
        left -= 56;
    }
    output.put(if output.order == Order::Msb { 1 } else { 1 << (left - 1) }, left)?;
    output.put(after, bits)
}
