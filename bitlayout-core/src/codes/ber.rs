//! The definite length of ASN.1's BER and DER: one byte up to 127, or else 128 plus a number of bytes, and then
//! those bytes, high one first.
//!
//! A longer form than needed is read, and never written.

use bitlayout_inlined::inlined;

use super::coded::{Code, TOO_LARGE, functions, least_bits, low_byte, signed, unsigned};
use crate::ErrorKind;
use crate::custom::{Fault, Input, Output};
use crate::runtime::integer::Integer;

functions!(Ber);

least_bits!(8);

#[derive(Clone, Copy)]
struct Ber;

#[inlined]
impl Code for Ber {
    fn decode<T: Integer>(self, input: &mut Input<'_>, _bits: u32) -> Result<T, Fault> {
        let number = match input.take_byte()? {
            short @ ..0x80 => short.into(),
            0x80 | 0xff => return Err(Fault::of_kind(ErrorKind::InvalidValue, "the length is indefinite or reserved")),
            long => {
                let mut number = 0u128;
                for _ in 0x80..long {
                    if number >> (T::BITS.max(8) - 8) != 0 {
                        return Err(TOO_LARGE);
                    }
                    number = if T::BITS <= 64 { ((number as u64) << 8).into() } else { number << 8 }
                        | u128::from(input.take_byte()?);
                }
                number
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
