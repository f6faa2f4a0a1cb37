//! Runs of plain bytes or nibbles, in the forms that the optimiser turns into vector code.

use crate::runtime::{Outcome, Stop};

/// `items` has one element for each of `bytes`, or two.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn unpack<const MSB: bool>(bytes: &[u8], items: &mut [u8]) {
    if items.len() == bytes.len() {
        return items.copy_from_slice(bytes);
    }
    for (pair, &byte) in items.as_chunks_mut().0.iter_mut().zip(bytes) {
        let byte = u16::from(byte);
        *pair = (if MSB { byte >> 4 | byte << 8 } else { byte | byte << 4 } & 0x0f0f).to_le_bytes();
    }
}

#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn pack<const MSB: bool>(items: &[u8], bytes: &mut [u8]) -> Outcome<()> {
    if items.len() == bytes.len() {
        bytes.copy_from_slice(items);
        return Ok(());
    }
    if items.iter().fold(0, |all, item| all | item) > 15 {
        return Err(Stop::Invalid);
    }
    for (byte, &pair) in bytes.iter_mut().zip(items.as_chunks().0) {
        let pair = u16::from_le_bytes(pair);
        *byte = if MSB { pair << 4 | pair >> 8 } else { pair | pair >> 4 } as u8;
    }
    Ok(())
}
