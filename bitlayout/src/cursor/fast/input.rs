//! The inputs of the fast source: the [`FastInput`] trait, and its implementations for a slice and for a word.

use core::hint::cold_path;

use bitlayout_derive::inlined;

use crate::bits::{Order, Word, load, mask, narrow_mask};

/// The bits that a fast source reads. `MSB` is the bit order, and `None` means that too few bits remain.
#[inlined]
pub(crate) trait FastInput: Sized {
    /// Whether the input is a stream, so that [`wait_for`](Self::wait_for) can fetch more.
    const WAITS: bool = false;

    /// Whether the input is one integer.
    const IS_WORD: bool = false;

    /// A position to come back to.
    type Saved: Copy;

    /// Implements `Source::take`.
    fn take<const MSB: bool>(&mut self, bits: u32) -> Option<u128>;

    /// Implements `Source::take_varying`.
    fn take_varying<const MSB: bool>(&mut self, bits: u32) -> Option<u128> {
        self.take::<MSB>(bits)
    }

    /// Implements `Source::peek_bits`.
    #[inlined]
    fn peek_bits<const MSB: bool>(&self) -> Option<u64> {
        let mut ahead = self.slice()?;
        if ahead.bytes.len() < 8 {
            return None;
        }
        ahead.take_varying::<MSB>(56).map(|bits| bits as u64)
    }

    /// Implements `Cursor::offset`.
    #[inlined]
    fn offset(&self) -> u64 {
        !self.remaining_bits()
    }

    /// Fetches input until `bits` remain, if this is a stream and they can be had.
    #[inlined]
    fn wait_for(&mut self, _bits: u64) {}

    /// Fetches all of a stream, if the limit allows.
    #[inlined]
    fn wait_for_the_end(&mut self) {}

    /// The number of bits that can be taken without waiting.
    fn remaining_bits(&self) -> u64;

    /// A quick bounds check. `false` means that `bits` do not remain, and `true` promises nothing.
    fn may_hold(&self, bits: usize) -> bool;

    /// The remaining input, unless the input is a word.
    fn slice(&self) -> Option<BitSlice<'_>>;

    /// The remaining bytes, if the input is a slice and the position is byte-aligned.
    fn aligned(&self) -> Option<&[u8]>;

    /// Skips `bytes` of the [`slice`](Self::slice), which must have them.
    fn skip_bytes(&mut self, bytes: usize);

    /// Skips `bytes`, and returns the slice as it was before.
    fn slice_and_skip(&mut self, bytes: usize) -> BitSlice<'_>;

    /// Skips `bits` of the [`slice`](Self::slice), which must have them.
    fn skip_bits(&mut self, bits: u64);

    /// A copy to read from, if copying is cheap. Across a call, the copy or the original can then stay in registers
    /// while the other is in memory.
    fn copy(&self) -> Option<Self> {
        None
    }

    /// The bit offset in the current byte, if the optimiser may know it as a constant.
    fn known_bit_offset(&self) -> u32 {
        0
    }

    /// Sets the bit offset to the value that it already has. An argument stays a constant across a call, and a field in
    /// memory does not.
    fn restate_bit_offset(&mut self, _bit_offset: u32) {}

    /// Continues from the position that a [`copy`](Self::copy) has reached.
    fn resume(&mut self, _copy: Option<Self>) {}

    /// The current position.
    fn save(&self) -> Self::Saved;

    /// The input from a `saved` position on, unless the input is a word.
    fn saved_slice(&self, saved: Self::Saved) -> Option<BitSlice<'_>>;

    /// The remaining input as a slice. A word stores its bits in `spill` for that.
    fn to_slice<'a, const MSB: bool>(&'a self, spill: &'a mut [u8; 16]) -> BitSlice<'a>;

    /// Skips `bits` of any input, such as those that were read from the result of [`to_slice`](Self::to_slice).
    fn discard<const MSB: bool>(&mut self, bits: u64) -> Option<()> {
        if self.slice().is_none() {
            return self.take::<MSB>(bits.try_into().ok()?).map(drop);
        }
        self.skip_bytes((bits / 8) as usize);
        self.take_varying::<MSB>(bits as u32 % 8).map(drop)
    }
}

/// A byte slice that starts at a bit offset.
#[derive(Clone, Copy)]
pub struct BitSlice<'a> {
    pub(crate) bytes: &'a [u8],
    /// How many bits of the first byte are already taken.
    pub(crate) bit_offset: u32,
    /// Whether this is only the buffered part of a stream, so that its end is not the end of the input.
    pub(crate) partial: bool,
    /// Whether the end of the slice is the limit of a region.
    pub(crate) is_limited: bool,
    /// Whether the slice is a shifted copy of a part of the input, which zero-copy fields cannot borrow from.
    pub(crate) is_copy: bool,
}

#[inlined]
impl<'a> BitSlice<'a> {
    pub(crate) fn new(bytes: &'a [u8]) -> Self {
        Self { bytes, bit_offset: 0, partial: false, is_limited: false, is_copy: false }
    }

    /// The bytes after the one that was read last.
    pub(crate) fn rest(&self) -> &'a [u8] {
        &self.bytes[usize::from(self.bit_offset != 0)..]
    }

    /// Takes up to 64 bits with one load, and a second for a byte that they spill into.
    fn take_up_to_64<const MSB: bool>(&mut self, bits: u32) -> Option<u64> {
        let len = bits.div_ceil(8);
        let end = self.bit_offset + bits;
        let (head, tail) = self.bytes.split_at_checked(len as usize)?;
        let word = load::<MSB>(head);
        let value = if end > len * 8 {
            let spill = u64::from(*tail.first()?);
            let over = end - len * 8;
            if MSB {
                word << over | spill >> (8 - over)
            } else {
                word >> self.bit_offset | spill << (len * 8 - self.bit_offset)
            }
        } else if MSB {
            word >> (len * 8 - end)
        } else {
            word >> self.bit_offset
        };
        self.bytes = &self.bytes[end as usize / 8..];
        self.bit_offset = end % 8;
        Some(value & mask(bits) as u64)
    }
}

#[inlined]
impl FastInput for BitSlice<'_> {
    type Saved = Self;

    fn take<const MSB: bool>(&mut self, bits: u32) -> Option<u128> {
        if bits == 0 {
            return Some(0);
        }
        let mut word = Word::new(self.take_up_to_64::<MSB>(bits.min(64))?.into(), 64);
        if bits > 64 {
            word.push(self.take_up_to_64::<MSB>(bits - 64)?.into(), bits - 64, Order::from_msb(MSB));
        }
        Some(word.value)
    }

    fn take_varying<const MSB: bool>(&mut self, bits: u32) -> Option<u128> {
        let (bit_offset, end) = (self.bit_offset % 8, self.bit_offset % 8 + bits);
        if let (..=56, Some(&head)) = (bits, self.bytes.first_chunk()) {
            let word =
                if MSB { u64::from_be_bytes(head).rotate_left(end) } else { u64::from_le_bytes(head) >> bit_offset };
            (self.bytes, self.bit_offset) = (&self.bytes[end as usize / 8..], end % 8);
            return Some((word & narrow_mask(bits)).into());
        }
        cold_path();
        let value = match (bits, self.bytes.first_chunk::<9>()) {
            (..=64, Some(&[head @ .., ninth])) => {
                let (head, ninth) = (load::<MSB>(&head), u64::from(ninth));
                let word = match MSB {
                    true => (head << bit_offset | ninth << bit_offset >> 8).rotate_left(bits),
                    false => head >> bit_offset | ninth << 1 << (63 - bit_offset),
                };
                (word & narrow_mask(bits)).into()
            }
            _ if end.div_ceil(8) as usize > self.bytes.len() => return None,
            (..=64, _) => last::<MSB>(self.bytes, bit_offset, bits).into(),
            _ => wide::<MSB>(self.bytes, bit_offset, bits),
        };
        self.skip_bits(bits.into());
        Some(value)
    }

    fn remaining_bits(&self) -> u64 {
        self.bytes.len() as u64 * 8 - u64::from(self.bit_offset)
    }

    fn may_hold(&self, bits: usize) -> bool {
        self.bytes.len() >= bits.div_ceil(8)
    }

    fn slice(&self) -> Option<BitSlice<'_>> {
        Some(*self)
    }

    fn aligned(&self) -> Option<&[u8]> {
        (self.bit_offset == 0).then_some(self.bytes)
    }

    fn skip_bytes(&mut self, bytes: usize) {
        self.bytes = &self.bytes[bytes..];
    }

    fn slice_and_skip(&mut self, bytes: usize) -> BitSlice<'_> {
        let before = *self;
        self.skip_bytes(bytes);
        before
    }

    fn skip_bits(&mut self, bits: u64) {
        let end = u64::from(self.bit_offset) + bits;
        (self.bytes, self.bit_offset) = (&self.bytes[(end / 8) as usize..], (end % 8) as u32);
    }

    // Copied field by field, because the optimiser would otherwise pack the small fields into one register.
    fn copy(&self) -> Option<Self> {
        let Self { bytes, bit_offset, partial, is_limited, is_copy } = *self;
        Some(Self { bytes, bit_offset: bit_offset % 8, partial, is_limited, is_copy })
    }

    fn known_bit_offset(&self) -> u32 {
        self.bit_offset
    }

    fn restate_bit_offset(&mut self, bit_offset: u32) {
        self.bit_offset = bit_offset;
    }

    fn resume(&mut self, copy: Option<Self>) {
        if let Some(copy) = copy {
            (self.bytes, self.bit_offset) = (copy.bytes, copy.bit_offset);
        }
    }

    fn save(&self) -> Self {
        *self
    }

    fn saved_slice(&self, saved: Self) -> Option<BitSlice<'_>> {
        Some(saved)
    }

    fn to_slice<'a, const MSB: bool>(&'a self, _spill: &'a mut [u8; 16]) -> BitSlice<'a> {
        *self
    }
}

/// The `bits` after `bit_offset` in the last few bytes of the input, at most 8. Short messages always end here, so this
/// avoids a call to `memcpy`.
#[inline(never)]
fn last<const MSB: bool>(bytes: &[u8], bit_offset: u32, bits: u32) -> u64 {
    let word = match bytes.first_chunk().zip(bytes.last_chunk()) {
        // The two loads agree where they overlap.
        Some((&low, &high)) => {
            u64::from(u32::from_le_bytes(low)) | u64::from(u32::from_le_bytes(high)) << (8 * (bytes.len() - 4))
        }
        None => bytes.iter().rev().fold(0, |word, &byte| word << 8 | u64::from(byte)),
    };
    (if MSB { word.swap_bytes().rotate_left(bit_offset + bits) } else { word >> bit_offset }) & narrow_mask(bits)
}

/// The `bits`, up to 128, after `bit_offset` in `bytes`.
#[inline(never)]
fn wide<const MSB: bool>(bytes: &[u8], bit_offset: u32, bits: u32) -> u128 {
    let (mut padded, len) = ([0; 17], bytes.len().min(17));
    padded[..len].copy_from_slice(&bytes[..len]);
    let [head @ .., last] = padded;
    match MSB {
        true => {
            (u128::from_be_bytes(head) << bit_offset | u128::from(last) << bit_offset >> 8).unbounded_shr(128 - bits)
        }
        false => {
            (u128::from_le_bytes(head) >> bit_offset | u128::from(last).unbounded_shl(128 - bit_offset)) & mask(bits)
        }
    }
}

#[inlined]
impl FastInput for Word {
    const IS_WORD: bool = true;

    type Saved = ();

    fn take<const MSB: bool>(&mut self, bits: u32) -> Option<u128> {
        self.pop(bits, Order::from_msb(MSB))
    }

    fn remaining_bits(&self) -> u64 {
        self.bits.into()
    }

    fn may_hold(&self, _bits: usize) -> bool {
        true
    }

    fn slice(&self) -> Option<BitSlice<'_>> {
        None
    }

    fn aligned(&self) -> Option<&[u8]> {
        None
    }

    fn skip_bytes(&mut self, _bytes: usize) {}

    fn slice_and_skip(&mut self, _bytes: usize) -> BitSlice<'_> {
        BitSlice::new(&[])
    }

    fn skip_bits(&mut self, _bits: u64) {}

    fn save(&self) {}

    fn saved_slice(&self, (): ()) -> Option<BitSlice<'_>> {
        None
    }

    fn to_slice<'a, const MSB: bool>(&'a self, spill: &'a mut [u8; 16]) -> BitSlice<'a> {
        *spill = if MSB { self.value.unbounded_shl(128 - self.bits).to_be_bytes() } else { self.value.to_le_bytes() };
        BitSlice { partial: true, ..BitSlice::new(&spill[..self.bits.div_ceil(8) as usize]) }
    }
}
