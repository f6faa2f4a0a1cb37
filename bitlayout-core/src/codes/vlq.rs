//! Groups of seven bits, high group first, each under a bit that says "more", as in MIDI and in ASN.1's identifiers.
//!
//! Needless zero groups are read, up to the width of the type, and never written.

use bitlayout_inlined::inlined;

use super::coded::{Code, TOO_LARGE, functions, least_bits, signed, unsigned};
use crate::custom::{Fault, Input, Output};
use crate::runtime::integer::Integer;

functions!(Vlq);

least_bits!(8);

#[derive(Clone, Copy)]
struct Vlq;

#[inlined]
impl Code for Vlq {
    fn decode<T: Integer>(self, input: &mut Input<'_>, _bits: u32) -> Result<T, Fault> {
        let mut number = 0u128;
        for _ in 0..T::BITS.div_ceil(7) {
            let group = input.take(8)?;
            number = number.checked_mul(128).ok_or(TOO_LARGE)? | group & 0x7f;
            if group < 0x80 {
                return signed(number, false);
            }
        }
        Err(TOO_LARGE)
    }

    fn encode<T: Integer>(self, value: T, output: &mut Output<'_>, _bits: u32) -> Result<(), Fault> {
        let number = unsigned(value)?;
        for index in (1..=number.checked_ilog2().unwrap_or(0) / 7).rev() {
            output.put(number >> (7 * index) & 0x7f | 0x80, 8)?;
        }
        output.put(number & 0x7f, 8)
    }
}
