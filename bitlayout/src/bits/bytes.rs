//! Loading and storing integers of up to 8 bytes.

use bitlayout_derive::inlined;

/// Loads an integer from up to 8 bytes, big-endian if `MSB` and otherwise little-endian.
#[inlined]
pub(crate) fn load<const MSB: bool>(bytes: &[u8]) -> u64 {
    let mut word = [0; 8];
    if MSB {
        word[8 - bytes.len()..].copy_from_slice(bytes);
        u64::from_be_bytes(word)
    } else {
        word[..bytes.len()].copy_from_slice(bytes);
        u64::from_le_bytes(word)
    }
}

/// Stores `value` in up to 8 bytes, big-endian if `MSB` and otherwise little-endian.
#[inlined]
pub(crate) fn store<const MSB: bool>(value: u64, bytes: &mut [u8]) {
    if MSB {
        bytes.copy_from_slice(&value.to_be_bytes()[8 - bytes.len()..]);
    } else {
        bytes.copy_from_slice(&value.to_le_bytes()[..bytes.len()]);
    }
}
