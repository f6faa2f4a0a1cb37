//! An unsigned integer of the field's `bits`, XORed with a key, as WebSocket masks its bytes.
//!
//! Pass the key with `args(key)`. A field with no `bits` is as wide as its type.

use bitlayout_derive::inlined;

use super::shared::{IntegerCode, IntegerOrArray, min_bits, signed, unsigned};
use crate::api::custom::{Fault, Input, Output};
use crate::bits::{Integer, mask};

/// Reads a number in this code.
#[inlined]
pub fn decode<T: IntegerOrArray>(input: &mut Input<'_>, key: impl Integer) -> Result<T, Fault> {
    T::decode(Xor(key.to_wide()), input, input.width)
}

/// Writes a number in this code.
#[inlined]
pub fn encode<T: IntegerOrArray>(value: &T, output: &mut Output<'_>, key: impl Integer) -> Result<(), Fault> {
    value.encode(Xor(key.to_wide()), output, output.width)
}

min_bits!(1);

#[derive(Clone, Copy)]
struct Xor(u128);

#[inlined]
impl IntegerCode for Xor {
    fn decode<T: Integer>(self, input: &mut Input<'_>, bits: u32) -> Result<T, Fault> {
        signed(input.take(bits)? ^ self.0 & mask(bits), false)
    }

    fn encode<T: Integer>(self, value: T, output: &mut Output<'_>, bits: u32) -> Result<(), Fault> {
        output.put(unsigned(value)? ^ self.0 & mask(bits), bits)
    }
}
