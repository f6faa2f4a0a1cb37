//! Packs integers through a 64-bit accumulator. Narrow values are first joined into a word, so that the accumulator's
//! serial dependency has few steps.

use bitlayout_derive::inlined;

use crate::bits::{Integer, PartialByte, store};

struct Accumulator<'a, const MSB: bool> {
    /// Holds the unwritten bits in its low `bits`. In `msb` order, bits that were already written remain above them.
    word: u64,
    bits: u32,
    bytes: &'a mut [u8],
}

#[inlined]
impl<const MSB: bool> Accumulator<'_, MSB> {
    /// Appends 1 to 64 bits.
    fn put(&mut self, value: u64, bits: u32) {
        let before = self.bits;
        self.bits += bits;
        if self.bits < 64 {
            self.word = if MSB { self.word << bits | value } else { self.word | value << before };
            return;
        }
        let (full, rest) = core::mem::take(&mut self.bytes).split_at_mut(8);
        (self.bytes, self.bits) = (rest, self.bits - 64);
        store::<MSB>(
            if MSB { self.word << 1 << (63 - before) | value >> self.bits } else { self.word | value << before },
            full,
        );
        self.word = if MSB { value } else { value >> 1 >> (63 - before) };
    }

    /// Appends the items `N` at a time, and returns those that are left over.
    fn put_groups<'a, T: Integer, const N: usize>(&mut self, items: &'a [T], bits: u32) -> &'a [T] {
        let ((groups, rest), mask) = (items.as_chunks::<N>(), u64::MAX >> (64 - bits));
        for group in groups {
            let mut joined = 0u64;
            for index in 0..N {
                let value = group[if MSB { index } else { N - 1 - index }].to_wide() as u64;
                joined = joined.wrapping_shl(bits) | if T::SIGNED { value & mask } else { value };
            }
            self.put(joined, bits * N as u32);
        }
        rest
    }

    fn finish(self) -> PartialByte {
        let (len, bits) = (self.bits as usize / 8, self.bits % 8);
        let bytes = if MSB { self.word.unbounded_shl(64 - self.bits).to_be_bytes() } else { self.word.to_le_bytes() };
        self.bytes[..len].iter_mut().zip(bytes).for_each(|(place, byte)| *place = byte);
        PartialByte { value: if MSB { bytes[len].unbounded_shr(8 - bits) } else { bytes[len] }, bits }
    }
}

/// Writes `pending` and then `items`, each of which must fit `bits`, and returns the bits that are left over.
#[inline(never)]
pub(crate) fn pack<T: Integer, const MSB: bool>(
    items: &[T],
    bits: u32,
    pending: PartialByte,
    bytes: &mut [u8],
) -> PartialByte {
    let mut output = Accumulator::<MSB> { word: pending.value.into(), bits: pending.bits, bytes };
    let rest = match bits {
        ..=8 => output.put_groups::<T, 8>(items, bits),
        ..=16 if const { T::BITS > 8 } => output.put_groups::<T, 4>(items, bits),
        ..=32 if const { T::BITS > 16 } => output.put_groups::<T, 2>(items, bits),
        _ => items,
    };
    output.put_groups::<T, 1>(rest, bits);
    output.finish()
}
