//! The variable-length quantity (VLQ) of MIDI and of ASN.1's identifiers: groups of seven bits, most significant first,
//! each in a byte whose top bit says that another follows.
//!
//! Leading zero groups are accepted, up to the width of the type, and never written.

use bitlayout_derive::inlined;

use super::shared::{IntegerCode, TOO_LARGE, functions, low_byte, min_bits, signed, unsigned};
use crate::api::custom::{Fault, Input, Output};
use crate::bits::Integer;

functions!(Vlq);

min_bits!(8);

#[derive(Clone, Copy)]
struct Vlq;

#[inlined]
impl IntegerCode for Vlq {
    fn decode<T: Integer>(self, input: &mut Input<'_>, _bits: u32) -> Result<T, Fault> {
        let mut number = 0u128;
        for _ in 0..T::BITS.div_ceil(7) {
            let group = u128::from(input.take_byte()?);
            // Only the widest type can lose bits.
            if T::BITS > 64 && number >> (128 - 7) != 0 {
                break;
            }
            number = if T::BITS <= 56 { ((number as u64) << 7).into() } else { number << 7 } | group & 0x7f;
            if group < 0x80 {
                return signed(number, false);
            }
        }
        Err(TOO_LARGE)
    }

    fn encode<T: Integer>(self, value: T, output: &mut Output<'_>, _bits: u32) -> Result<(), Fault> {
        let number = unsigned(value)?;
        for index in (1..=(number | 1).ilog2() / 7).rev() {
            output.put_byte(low_byte::<T>(number, 7 * index) | 0x80)?;
        }
        output.put_byte(number as u8 & 0x7f)
    }
}
