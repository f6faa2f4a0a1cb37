//! Operations on integers of up to 128 bits: masks, byte swaps, sign extension and a bit queue.

use bitlayout_derive::inlined;

use super::order::Order;

/// An integer with the lowest `bits` bits set.
#[inlined]
pub(crate) const fn mask(bits: u32) -> u128 {
    if bits >= 128 { u128::MAX } else { (1 << bits) - 1 }
}

/// Looks up the [`mask`] of up to 64 bits in a table, which is faster when `bits` is not a constant.
#[inlined]
pub(crate) fn narrow_mask(bits: u32) -> u64 {
    const MASKS: &[u64; 65] = &{
        let (mut masks, mut bits) = ([0; _], 0);
        while bits <= 64 {
            masks[bits] = mask(bits as u32) as u64;
            bits += 1;
        }
        masks
    };
    MASKS[bits.min(64) as usize]
}

/// Reverses the bytes of an integer of `bits`, a multiple of 8.
#[inlined]
pub(crate) const fn swap_bytes(value: u128, bits: u32) -> u128 {
    // The narrow cases compile to one instruction, which the general one does not.
    match bits {
        0..=8 => value,
        16 => (value as u16).swap_bytes() as u128,
        32 => (value as u32).swap_bytes() as u128,
        9..=64 => ((value as u64).swap_bytes() >> (64 - bits)) as u128,
        _ => value.swap_bytes() >> (128 - bits),
    }
}

/// A queue of up to 128 bits: fields are pushed on one end and popped from the other.
#[derive(Clone, Copy, Default)]
pub struct Word {
    pub(crate) value: u128,
    pub(crate) bits: u32,
}

#[inlined]
impl Word {
    pub(crate) const fn new(value: u128, bits: u32) -> Self {
        Self { value, bits }
    }

    /// Removes the first `bits` bits in `order`, or returns `None` if there are fewer.
    pub(crate) fn pop(&mut self, bits: u32, order: Order) -> Option<u128> {
        self.bits = self.bits.checked_sub(bits)?;
        let field = match order {
            Order::Msb => self.value.unbounded_shr(self.bits),
            Order::Lsb => {
                let rest = self.value.unbounded_shr(bits);
                core::mem::replace(&mut self.value, rest)
            }
        };
        Some(field & mask(bits))
    }

    /// Appends `value`, which must fit `bits`.
    pub(crate) fn push(&mut self, value: u128, bits: u32, order: Order) {
        self.value = match order {
            Order::Msb => self.value.unbounded_shl(bits) | value,
            Order::Lsb => self.value | value.unbounded_shl(self.bits),
        };
        self.bits += bits;
    }
}

/// Finds a field of `bits` at bit `offset`. Returns the index of its first byte, how many of its bits that byte holds,
/// and their shift within the byte.
#[inlined]
pub(crate) fn locate(offset: u64, bits: u32, order: Order) -> (usize, u32, u32) {
    let before = (offset % 8) as u32;
    let len = bits.min(8 - before);
    ((offset / 8) as usize, len, if order.is_msb() { 8 - before - len } else { before })
}

/// Reads `bits` bits from bit `offset` on. `byte_at` returns the byte at an index.
pub(crate) fn extract(byte_at: impl Fn(usize) -> u8, offset: u64, bits: u32, order: Order) -> Word {
    let mut word = Word::default();
    while word.bits < bits {
        let (index, len, shift) = locate(offset + u64::from(word.bits), bits - word.bits, order);
        word.push((byte_at(index) >> shift & u8::MAX >> (8 - len)).into(), len, order);
    }
    word
}

/// Replaces the bits of `bytes` from bit `offset` on with `word`.
#[inlined]
pub(crate) fn overwrite(bytes: &mut [u8], mut offset: u64, mut word: Word, order: Order) {
    if offset.is_multiple_of(8) && word.bits.is_multiple_of(8) {
        for byte in &mut bytes[(offset / 8) as usize..][..word.bits as usize / 8] {
            *byte = word.pop(8, order).unwrap_or(0) as u8;
        }
    }
    while word.bits > 0 {
        let (index, len, shift) = locate(offset, word.bits, order);
        let kept = bytes[index] & !((mask(len) as u8) << shift);
        bytes[index] = kept | (word.pop(len, order).unwrap_or(0) as u8) << shift;
        offset += u64::from(len);
    }
}

/// Extends a two's complement number of `bits` to 128 bits.
#[inlined]
pub(crate) const fn sign_extend(raw: u128, bits: u32) -> u128 {
    match bits {
        0 => 0,
        1..=64 => ((raw as i64) << (64 - bits) >> (64 - bits)) as u128,
        _ => ((raw as i128) << (128 - bits) >> (128 - bits)) as u128,
    }
}
