//! The definite length of ASN.1's BER and DER: one byte up to 127, or else 128 plus a number of bytes, and then
//! those bytes, high one first.
//!
//! A longer form than needed is read, and never written.

use bitlayout_inlined::inlined;

use super::coded::{Code, TOO_LARGE, functions, least_bits, signed, unsigned};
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
        let number = match input.take(8)? {
            short @ ..0x80 => short,
            0x80 | 0xff => return Err(Fault::of_kind(ErrorKind::InvalidValue, "the length is indefinite or reserved")),
            long => {
                (0x80..long).try_fold(0u128, |high, _| Ok(high.checked_mul(256).ok_or(TOO_LARGE)? | input.take(8)?))?
            }
        };
        signed(number, false)
    }

    fn encode<T: Integer>(self, value: T, output: &mut Output<'_>, _bits: u32) -> Result<(), Fault> {
        let number = unsigned(value)?;
        if number < 0x80 {
            return output.put(number, 8);
        }
        let len = number.ilog2() / 8 + 1;
        output.put((0x80 | len).into(), 8)?;
        output.put_bytes(&number.to_be_bytes()[16 - len as usize..])
    }
}
