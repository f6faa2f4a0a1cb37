//! Converts runs of bytes or nibbles, with SSE2 or with loops that the compiler auto-vectorises.

use bitlayout_derive::inlined;

/// Copies `bytes` to `items` if they have the same length, and otherwise splits each byte into two nibbles.
#[inlined]
pub(crate) fn unpack<const MSB: bool>(bytes: &[u8], items: &mut [u8]) {
    if items.len() == bytes.len() {
        return items.copy_from_slice(bytes);
    }
    #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
    let (bytes, items) = split_blocks::<MSB>(bytes, items);
    split_each::<MSB>(bytes, items);
}

/// Splits 16 bytes at a time, and returns what is left.
///
/// A `Result` overlays its error on an array's first elements. The optimiser then computes those elements one by one,
/// unless explicit SSE2 code produces them as a vector.
#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
#[inlined]
fn split_blocks<'a, 'b, const MSB: bool>(bytes: &'a [u8], items: &'b mut [u8]) -> (&'a [u8], &'b mut [u8]) {
    use safe_arch::{m128i, shr_imm_u16_m128i, unpack_high_i8_m128i, unpack_low_i8_m128i};

    let ((blocks, bytes), (split, items)) = (bytes.as_chunks::<16>(), items.as_chunks_mut::<32>());
    for (split, &block) in split.iter_mut().zip(blocks) {
        let (block, mask) = (m128i::from(block), m128i::from([15u8; 16]));
        let (low, high) = (block & mask, shr_imm_u16_m128i::<4>(block) & mask);
        let (first, second) = if MSB { (high, low) } else { (low, high) };
        split[..16].copy_from_slice(&<[u8; 16]>::from(unpack_low_i8_m128i(first, second)));
        split[16..].copy_from_slice(&<[u8; 16]>::from(unpack_high_i8_m128i(first, second)));
    }
    (bytes, items)
}

#[inlined]
fn split_each<const MSB: bool>(bytes: &[u8], items: &mut [u8]) {
    for (pair, &byte) in items.as_chunks_mut().0.iter_mut().zip(bytes) {
        let byte = u16::from(byte);
        *pair = (if MSB { byte >> 4 | byte << 8 } else { byte | byte << 4 } & 0x0f0f).to_le_bytes();
    }
}

/// Joins each two items into a byte. Returns `false`, and writes nothing, if an item is above 15.
#[inlined]
pub(crate) fn pack<const MSB: bool>(items: &[u8], bytes: &mut [u8]) -> bool {
    if items.iter().fold(0, |all, item| all | item) > 15 {
        return false;
    }
    for (byte, &pair) in bytes.iter_mut().zip(items.as_chunks().0) {
        let pair = u16::from_le_bytes(pair);
        *byte = if MSB { pair << 4 | pair >> 8 } else { pair | pair >> 4 } as u8;
    }
    true
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn blocks_split_as_single_bytes_do() {
        fn compare<const MSB: bool>(bytes: &[u8]) {
            let (mut vectorised, mut portable) = ([0xff; 512], [0xff; 512]);
            unpack::<MSB>(bytes, &mut vectorised[..bytes.len() * 2]);
            split_each::<MSB>(bytes, &mut portable[..bytes.len() * 2]);
            assert_eq!(vectorised, portable);
        }

        let bytes: [u8; 256] = core::array::from_fn(|index| (index * 37) as u8);
        for len in 0..=bytes.len() {
            compare::<false>(&bytes[..len]);
            compare::<true>(&bytes[..len]);
        }
    }
}
