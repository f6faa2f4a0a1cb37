//! A bit-by-bit model of the two orders, written from their definitions and sharing no code
//! with the product.

use bitlayout::Order;

/// Packs `(value, bits)` fields one bit at a time.
pub fn pack(order: Order, fields: &[(u128, usize)]) -> Vec<u8> {
    let mut stream = Vec::new();
    for &(value, bits) in fields {
        for index in 0..bits {
            let significance = if order == Order::Lsb { index } else { bits - 1 - index };
            stream.push(value >> significance & 1 == 1);
        }
    }
    let mut bytes = vec![0; stream.len().div_ceil(8)];
    for (position, bit) in stream.into_iter().enumerate() {
        let shift = if order == Order::Lsb { position % 8 } else { 7 - position % 8 };
        bytes[position / 8] |= u8::from(bit) << shift;
    }
    bytes
}

/// Bytes as fields of eight bits, which is how a whole-byte struct lies in its container.
pub fn as_fields(bytes: &[u8]) -> Vec<(u128, usize)> {
    bytes.iter().map(|&byte| (byte.into(), 8)).collect()
}

/// A random value of `bits`, often an extreme one.
pub fn unsigned(rng: &mut fastrand::Rng, bits: usize) -> u128 {
    let any = match rng.u8(..8) {
        0 => 0,
        1 => u128::MAX,
        2 => 1 << 127,
        _ => rng.u128(..),
    };
    any >> (128 - bits)
}

/// The two's complement reading of `value`, which has `bits`.
pub fn signed(value: u128, bits: usize) -> i128 {
    let sign = 1u128 << (bits - 1);
    (value & (sign - 1)).wrapping_sub(value & sign) as i128
}
