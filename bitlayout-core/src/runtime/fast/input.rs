//! What a fast source reads: a slice or a word.

use bitlayout_inlined::inlined;

use super::words::load;
use crate::runtime::Cause;
use crate::runtime::word::{Word, mask};
use crate::schema::Order;

#[inlined]
pub(crate) trait Input: Sized {
    /// What it means that bits are not there.
    const WHEN_SHORT: Cause;
    /// Whether [`wait_for`](Self::wait_for) does anything.
    const WAITS: bool = false;

    /// Its state at some time.
    type Saved: Copy;

    fn take<const MSB: bool>(&mut self, bits: u32) -> Option<u128>;

    fn take_narrow<const MSB: bool>(&mut self, bits: u32) -> Option<u64> {
        self.take::<MSB>(bits).map(|value| value as u64)
    }

    fn take_varying<const MSB: bool>(&mut self, bits: u32) -> Option<u128> {
        self.take::<MSB>(bits)
    }

    /// As for a cursor.
    #[inlined]
    fn offset(&self) -> u64 {
        !self.remaining_bits()
    }

    /// Fetches input until `bits` remain, if this is a stream and they can be had.
    #[inlined]
    fn wait_for(&mut self, _bits: u64) {}

    fn remaining_bits(&self) -> u64;

    /// Whether it is worth starting on `bits`.
    fn may_hold(&self, bits: usize) -> bool;

    /// The slice behind this input, if it is one.
    fn slice(&self) -> Option<Slice<'_>>;

    /// The bytes that remain, if the input stands between two.
    fn aligned(&self) -> Option<&[u8]>;

    /// Passes over some of the bytes of its [`slice`](Self::slice).
    fn advance(&mut self, bytes: usize);

    /// A copy to read from, if that is cheap. It can stay in registers though this lies in memory, and the other
    /// way round.
    fn copy(&self) -> Option<Self> {
        None
    }

    /// Goes on from where such a copy has got to.
    fn resume(&mut self, _copy: Option<Self>) {}

    fn save(&self) -> Self::Saved;

    /// What remained when it was saved.
    fn since(&self, saved: Self::Saved) -> Option<Slice<'_>>;

    /// Ends it after `len` of the [`aligned`](Self::aligned) bytes, or where it ends already.
    fn fence(&mut self, len: Option<usize>) -> Self::Saved;

    /// Goes on from a fence that it has reached.
    fn unfence(&mut self, fence: Self::Saved);

    /// What remains, as a slice. A word puts its bits in `spill`.
    fn lend<'a, const MSB: bool>(&'a self, spill: &'a mut [u8; 16]) -> Slice<'a>;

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
pub(crate) struct Slice<'a> {
    pub(crate) bytes: &'a [u8],
    /// How many bits of the first byte are already taken.
    pub(crate) skew: u32,
    /// This is the buffered part of a stream, so its end is not the end of the input.
    pub(crate) partial: bool,
    /// Its end is that of a region.
    pub(crate) is_fenced: bool,
}

#[inlined]
impl<'a> Slice<'a> {
    pub(crate) fn new(bytes: &'a [u8]) -> Self {
        Self { bytes, skew: 0, partial: false, is_fenced: false }
    }

    /// The bytes after the one that was read last.
    pub(crate) fn rest(&self) -> &'a [u8] {
        &self.bytes[usize::from(self.skew != 0)..]
    }
}

#[inlined]
impl Input for Slice<'_> {
    const WHEN_SHORT: Cause = Cause::Starved;

    type Saved = Self;

    /// Takes up to 64 bits with one load, and a second for a byte that they spill into.
    fn take_narrow<const MSB: bool>(&mut self, bits: u32) -> Option<u64> {
        let len = bits.div_ceil(8);
        let end = self.skew + bits;
        let (head, tail) = self.bytes.split_at_checked(len as usize)?;
        let word = load::<MSB>(head);
        let value = if end > len * 8 {
            let spill = u64::from(*tail.first()?);
            let over = end - len * 8;
            if MSB { word << over | spill >> (8 - over) } else { word >> self.skew | spill << (len * 8 - self.skew) }
        } else if MSB {
            word >> (len * 8 - end)
        } else {
            word >> self.skew
        };
        self.bytes = &self.bytes[end as usize / 8..];
        self.skew = end % 8;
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
        if bits > 56 {
            return self.take::<MSB>(bits);
        }
        let end = self.skew % 8 + bits;
        let head = match self.bytes.first_chunk::<8>() {
            Some(head) => *head,
            None => padded(self.bytes, end)?,
        };
        let value = if MSB {
            (u64::from_be_bytes(head) << self.skew) >> 1 >> (63 - bits)
        } else {
            (u64::from_le_bytes(head) >> self.skew) & ((1 << bits) - 1)
        };
        self.bytes = &self.bytes[end as usize / 8..];
        self.skew = end % 8;
        Some(value.into())
    }

    fn remaining_bits(&self) -> u64 {
        self.bytes.len() as u64 * 8 - u64::from(self.skew)
    }

    fn may_hold(&self, bits: usize) -> bool {
        self.bytes.len() >= bits.div_ceil(8)
    }

    fn slice(&self) -> Option<Slice<'_>> {
        Some(*self)
    }

    fn aligned(&self) -> Option<&[u8]> {
        (self.skew == 0).then_some(self.bytes)
    }

    fn advance(&mut self, bytes: usize) {
        self.bytes = &self.bytes[bytes..];
    }

    // Field by field, or the optimiser keeps the small ones packed in one register.
    fn copy(&self) -> Option<Self> {
        Some(Self { bytes: self.bytes, skew: self.skew % 8, partial: self.partial, is_fenced: self.is_fenced })
    }

    fn resume(&mut self, copy: Option<Self>) {
        if let Some(copy) = copy {
            (self.bytes, self.skew) = (copy.bytes, copy.skew);
        }
    }

    fn save(&self) -> Self {
        *self
    }

    fn since(&self, saved: Self) -> Option<Slice<'_>> {
        Some(saved)
    }

    fn fence(&mut self, len: Option<usize>) -> Self {
        let (inside, beyond) = self.bytes.split_at(len.unwrap_or(self.bytes.len()));
        let fence = Self { bytes: beyond, skew: 0, ..*self };
        *self = Self { bytes: inside, skew: 0, partial: self.partial && len.is_none(), is_fenced: true };
        fence
    }

    fn unfence(&mut self, fence: Self) {
        (self.bytes, self.skew, self.partial, self.is_fenced) = (fence.bytes, 0, fence.partial, fence.is_fenced);
    }

    fn lend<'a, const MSB: bool>(&'a self, _spill: &'a mut [u8; 16]) -> Slice<'a> {
        *self
    }
}

/// The last few bytes of an input with zeros after them, if they hold `bits`.
#[cold]
fn padded(bytes: &[u8], bits: u32) -> Option<[u8; 8]> {
    let mut word = [0; 8];
    word[..bytes.len()].copy_from_slice(bytes);
    (bits as usize <= bytes.len() * 8).then_some(word)
}

#[inlined]
impl Input for Word {
    const WHEN_SHORT: Cause = Cause::NoQuickWay;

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

    fn slice(&self) -> Option<Slice<'_>> {
        None
    }

    fn aligned(&self) -> Option<&[u8]> {
        None
    }

    fn advance(&mut self, _bytes: usize) {}

    fn save(&self) {}

    fn since(&self, (): ()) -> Option<Slice<'_>> {
        None
    }

    fn fence(&mut self, _len: Option<usize>) {}

    fn unfence(&mut self, (): ()) {}

    fn lend<'a, const MSB: bool>(&'a self, spill: &'a mut [u8; 16]) -> Slice<'a> {
        *spill = if MSB { self.value.unbounded_shl(128 - self.bits).to_be_bytes() } else { self.value.to_le_bytes() };
        Slice { partial: true, ..Slice::new(&spill[..self.bits.div_ceil(8) as usize]) }
    }
}
