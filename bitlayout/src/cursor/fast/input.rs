//! What a fast source reads: a slice or a word.

use core::hint::cold_path;

use bitlayout_derive::inlined;

use crate::bits::{Order, Word, load, mask, narrow_mask};

#[inlined]
pub(crate) trait FastInput: Sized {
    /// Whether [`wait_for`](Self::wait_for) does anything.
    const WAITS: bool = false;

    const IS_WORD: bool = false;

    /// Its state at some time.
    type Saved: Copy;

    fn take<const MSB: bool>(&mut self, bits: u32) -> Option<u128>;

    fn take_narrow<const MSB: bool>(&mut self, bits: u32) -> Option<u64> {
        self.take::<MSB>(bits).map(|value| value as u64)
    }

    fn take_varying<const MSB: bool>(&mut self, bits: u32) -> Option<u128> {
        self.take::<MSB>(bits)
    }

    /// As for a source.
    #[inlined]
    fn peek_bits<const MSB: bool>(&self) -> Option<u64> {
        let mut ahead = self.slice()?;
        if ahead.bytes.len() < 8 {
            return None;
        }
        ahead.take_varying::<MSB>(56).map(|bits| bits as u64)
    }

    /// As for a cursor.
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

    fn remaining_bits(&self) -> u64;

    /// Whether it is worth starting on `bits`.
    fn may_hold(&self, bits: usize) -> bool;

    /// The slice behind this input, if it is one.
    fn slice(&self) -> Option<BitSlice<'_>>;

    /// The bytes that remain, if the input stands between two.
    fn aligned(&self) -> Option<&[u8]>;

    /// Passes over some of the bytes of its [`slice`](Self::slice).
    fn advance(&mut self, bytes: usize);

    /// The same, and returns the slice as it was.
    fn leave_behind(&mut self, bytes: usize) -> BitSlice<'_>;

    /// Passes over some of the bits of that.
    fn pass(&mut self, bits: u64);

    /// A copy to read from, if that is cheap. It can stay in registers though this lies in memory, and the other
    /// way round.
    fn copy(&self) -> Option<Self> {
        None
    }

    /// How far into a byte it stands, if the optimiser may know that as a constant.
    fn known_bit_offset(&self) -> u32 {
        0
    }

    /// Tells it that again. An argument stays a constant across a call, where what lies in memory does not.
    fn restate_bit_offset(&mut self, _bit_offset: u32) {}

    /// Goes on from where such a copy has got to.
    fn resume(&mut self, _copy: Option<Self>) {}

    fn save(&self) -> Self::Saved;

    /// What remained when it was saved.
    fn since(&self, saved: Self::Saved) -> Option<BitSlice<'_>>;

    /// What remains, as a slice. A word puts its bits in `spill`.
    fn to_slice<'a, const MSB: bool>(&'a self, spill: &'a mut [u8; 16]) -> BitSlice<'a>;

    /// Passes over bits that were read from what it lent.
    fn skip<const MSB: bool>(&mut self, bits: u64) -> Option<()> {
        if self.slice().is_none() {
            return self.take::<MSB>(bits.try_into().ok()?).map(drop);
        }
        self.advance((bits / 8) as usize);
        self.take_varying::<MSB>(bits as u32 % 8).map(drop)
    }
}

#[derive(Clone, Copy)]
pub struct BitSlice<'a> {
    pub(crate) bytes: &'a [u8],
    /// How many bits of the first byte are already taken.
    pub(crate) bit_offset: u32,
    /// This is the buffered part of a stream, so its end is not the end of the input.
    pub(crate) partial: bool,
    /// Its end is that of a region.
    pub(crate) is_limited: bool,
    /// It is a shifted copy of a part of the input.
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
}

#[inlined]
impl FastInput for BitSlice<'_> {
    type Saved = Self;

    /// Takes up to 64 bits with one load, and a second for a byte that they spill into.
    fn take_narrow<const MSB: bool>(&mut self, bits: u32) -> Option<u64> {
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

    fn take<const MSB: bool>(&mut self, bits: u32) -> Option<u128> {
        if bits == 0 {
            return Some(0);
        }
        let mut word = Word::new(self.take_narrow::<MSB>(bits.min(64))?.into(), 64);
        if bits > 64 {
            word.push(self.take_narrow::<MSB>(bits - 64)?.into(), bits - 64, Order::from_msb(MSB));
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
        self.pass(bits.into());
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

    fn advance(&mut self, bytes: usize) {
        self.bytes = &self.bytes[bytes..];
    }

    fn leave_behind(&mut self, bytes: usize) -> BitSlice<'_> {
        let before = *self;
        self.advance(bytes);
        before
    }

    fn pass(&mut self, bits: u64) {
        let end = u64::from(self.bit_offset) + bits;
        (self.bytes, self.bit_offset) = (&self.bytes[(end / 8) as usize..], (end % 8) as u32);
    }

    // Field by field, or the optimiser keeps the small ones packed in one register.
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

    fn since(&self, saved: Self) -> Option<BitSlice<'_>> {
        Some(saved)
    }

    fn to_slice<'a, const MSB: bool>(&'a self, _spill: &'a mut [u8; 16]) -> BitSlice<'a> {
        *self
    }
}

/// The `bits` that up to 8 `bytes` hold after `bit_offset`. Short messages end here, so there is no call to copy them.
#[inline(never)]
fn last<const MSB: bool>(bytes: &[u8], bit_offset: u32, bits: u32) -> u64 {
    let word = match bytes.first_chunk().zip(bytes.last_chunk()) {
        // Where the two overlap, they agree.
        Some((&low, &high)) => {
            u64::from(u32::from_le_bytes(low)) | u64::from(u32::from_le_bytes(high)) << (8 * (bytes.len() - 4))
        }
        None => bytes.iter().rev().fold(0, |word, &byte| word << 8 | u64::from(byte)),
    };
    (if MSB { word.swap_bytes().rotate_left(bit_offset + bits) } else { word >> bit_offset }) & narrow_mask(bits)
}

/// Up to 128 `bits`, which `bytes` hold after `bit_offset`.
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

    fn advance(&mut self, _bytes: usize) {}

    fn leave_behind(&mut self, _bytes: usize) -> BitSlice<'_> {
        BitSlice::new(&[])
    }

    fn pass(&mut self, _bits: u64) {}

    fn save(&self) {}

    fn since(&self, (): ()) -> Option<BitSlice<'_>> {
        None
    }

    fn to_slice<'a, const MSB: bool>(&'a self, spill: &'a mut [u8; 16]) -> BitSlice<'a> {
        *spill = if MSB { self.value.unbounded_shl(128 - self.bits).to_be_bytes() } else { self.value.to_le_bytes() };
        BitSlice { partial: true, ..BitSlice::new(&spill[..self.bits.div_ceil(8) as usize]) }
    }
}
