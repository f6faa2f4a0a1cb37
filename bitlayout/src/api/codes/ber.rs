//! The definite length of ASN.1's BER and DER. A number up to 127 is one byte. A larger number is a byte of 128 plus
//! its length, and then that many big-endian bytes.
//!
//! A longer form than needed is accepted, and never written.

use bitlayout_derive::inlined;

use super::shared::{IntegerCode, TOO_LARGE, functions, low_byte, min_bits, signed, unsigned};
use crate::api::custom::{Fault, Input, Output};
use crate::bits::Integer;
use crate::error::ErrorKind;

functions!(Ber);

min_bits!(8);

#[derive(Clone, Copy)]
struct Ber;

#[inlined]
impl IntegerCode for Ber {
    fn decode<T: Integer>(self, input: &mut Input<'_>, _bits: u32) -> Result<T, Fault> {
        let number = match input.take_byte()? {
            short @ ..0x80 => short.into(),
            0x80 | 0xff => return Err(Fault::of_kind(ErrorKind::InvalidValue, "the length is indefinite or reserved")),
            long => {
                // The number is built in two halves, so that a narrow type needs no 128-bit arithmetic.
                let (mut high, mut low) = (0u64, 0u64);
                for _ in 0x80..long {
                    let space = T::BITS.max(8) - 8;
                    let excess = low.unbounded_shr(space) | high >> space.saturating_sub(64);
                    if excess != 0 {
                        return Err(TOO_LARGE);
                    }
                    high = if T::BITS > 64 { high << 8 | low >> 56 } else { 0 };
                    low = low << 8 | u64::from(input.take_byte()?);
                }
                u128::from(high) << 64 | u128::from(low)
            }
        };
        signed(number, false)
    }

    fn encode<T: Integer>(self, value: T, output: &mut Output<'_>, _bits: u32) -> Result<(), Fault> {
        let number = unsigned(value)?;
        if number < 0x80 {
            return output.put_byte(number as u8);
        }
        let len = number.ilog2() / 8 + 1;
        output.put_byte(0x80 | len as u8)?;
        for index in (0..len).rev() {
            output.put_byte(low_byte::<T>(number, 8 * index))?;
        }
        Ok(())
    }
}
