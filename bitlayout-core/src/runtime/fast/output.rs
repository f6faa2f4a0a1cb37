//! What a fast sink writes: bytes or a word.

#[cfg(feature = "alloc")]
use alloc::vec::Vec;

use bitlayout_inlined::inlined;

use super::AnyOutput;
use super::words::store;
use crate::runtime::word::Word;
use crate::runtime::{Outcome, Stop};
use crate::schema::Order;

#[inlined]
pub(crate) trait Output: Sized {
    /// Whether it is one integer, whose bits may yet be moved about.
    const IS_WORD: bool = false;

    fn put<const MSB: bool>(&mut self, value: u128, bits: u32) -> Outcome<()>;

    fn put_narrow<const MSB: bool>(&mut self, value: u64, bits: u32) -> Outcome<()> {
        self.put::<MSB>(value.into(), bits)
    }

    fn put_varying<const MSB: bool>(&mut self, value: u128, bits: u32) -> Outcome<()> {
        self.put::<MSB>(value, bits)
    }

    fn offset(&self) -> u64;

    fn require(&mut self, _bits: usize) -> Outcome<()> {
        Ok(())
    }

    fn is_aligned(&self) -> bool;

    /// The next `len` bytes, to be overwritten, if the output can lend them.
    fn claim(&mut self, _len: usize) -> Option<&mut [u8]> {
        None
    }

    /// Puts whole bytes in one piece, if it can.
    fn append(&mut self, bytes: &[u8]) -> Option<Outcome<()>> {
        self.claim(bytes.len())?.copy_from_slice(bytes);
        Some(Ok(()))
    }

    /// As for a sink.
    fn is_trial(&self) -> bool {
        false
    }

    /// The whole bytes so far, if it keeps them.
    fn kept(&mut self) -> Option<&mut [u8]> {
        None
    }

    fn erased(&mut self) -> AnyOutput<'_> {
        let is_trial = self.is_trial();
        AnyOutput::new(self, is_trial)
    }
}

#[inlined]
impl Output for Word {
    const IS_WORD: bool = true;

    fn put<const MSB: bool>(&mut self, value: u128, bits: u32) -> Outcome<()> {
        self.push(value, bits, Order::from_msb(MSB));
        Ok(())
    }

    fn offset(&self) -> u64 {
        self.bits.into()
    }

    fn is_aligned(&self) -> bool {
        false
    }
}

/// A destination for whole bytes.
#[inlined]
pub(crate) trait Buffer {
    /// Whether the bytes are only compared with a terminator.
    const IS_MATCHER: bool = false;

    fn append(&mut self, bytes: &[u8]) -> Outcome<()>;

    /// Appends the first `len` of `bytes`, with no call to copy them.
    fn append_first(&mut self, bytes: [u8; 8], len: usize) -> Outcome<()> {
        bytes.into_iter().take(len).try_for_each(|byte| self.append(&[byte]))
    }

    fn written(&self) -> usize;

    fn require(&mut self, _len: usize) -> Outcome<()> {
        Ok(())
    }

    fn claim(&mut self, _len: usize) -> Option<&mut [u8]> {
        None
    }

    fn kept(&mut self) -> Option<&mut [u8]> {
        None
    }
}

/// A caller's slice, filled from the front.
pub(crate) struct Window<'a> {
    bytes: &'a mut [u8],
    written: usize,
}

impl<'a> Window<'a> {
    #[inlined]
    pub(crate) fn new(bytes: &'a mut [u8]) -> Self {
        Self { bytes, written: 0 }
    }
}

#[inlined]
impl Buffer for Window<'_> {
    fn append(&mut self, bytes: &[u8]) -> Outcome<()> {
        self.claim(bytes.len()).ok_or(Stop)?.copy_from_slice(bytes);
        Ok(())
    }

    fn written(&self) -> usize {
        self.written
    }

    fn require(&mut self, len: usize) -> Outcome<()> {
        if self.bytes.len() - self.written < len { Err(Stop) } else { Ok(()) }
    }

    fn claim(&mut self, len: usize) -> Option<&mut [u8]> {
        let claimed = self.bytes.get_mut(self.written..)?.get_mut(..len)?;
        self.written += len;
        Some(claimed)
    }

    fn kept(&mut self) -> Option<&mut [u8]> {
        Some(self.bytes.get_mut(..self.written).unwrap_or_default())
    }
}

#[cfg(feature = "alloc")]
#[inlined]
impl Buffer for &mut Vec<u8> {
    fn append(&mut self, bytes: &[u8]) -> Outcome<()> {
        self.extend_from_slice(bytes);
        Ok(())
    }

    fn append_first(&mut self, bytes: [u8; 8], len: usize) -> Outcome<()> {
        let end = self.len() + len;
        self.extend_from_slice(&bytes);
        self.truncate(end);
        Ok(())
    }

    fn written(&self) -> usize {
        self.len()
    }

    fn require(&mut self, len: usize) -> Outcome<()> {
        self.reserve(len);
        Ok(())
    }

    fn claim(&mut self, len: usize) -> Option<&mut [u8]> {
        let start = self.len();
        self.resize(start + len, 0);
        self.get_mut(start..)
    }

    fn kept(&mut self) -> Option<&mut [u8]> {
        Some(self)
    }
}

/// Counts bytes and keeps none: a trial run.
pub(crate) struct Discard(pub(crate) usize);

#[inlined]
impl Buffer for Discard {
    fn append(&mut self, bytes: &[u8]) -> Outcome<()> {
        self.0 += bytes.len();
        Ok(())
    }

    fn written(&self) -> usize {
        self.0
    }
}

/// A [`Buffer`] and the bits that do not fill a byte yet.
pub(crate) struct Bytes<B> {
    pub(crate) buffer: B,
    pub(crate) pending: u8,
    pub(crate) pending_bits: u32,
}

#[inlined]
impl<B: Buffer> Bytes<B> {
    pub(crate) fn new(buffer: B) -> Self {
        Self { buffer, pending: 0, pending_bits: 0 }
    }

    /// Fills the last byte with zeros.
    pub(crate) fn pad<const MSB: bool>(&mut self) -> Outcome<()> {
        if self.pending_bits == 0 { Ok(()) } else { self.put_narrow::<MSB>(0, 8 - self.pending_bits) }
    }
}

#[inlined]
impl<B: Buffer> Output for Bytes<B> {
    /// Puts bits that, with the pending ones, make at most 64.
    fn put_narrow<const MSB: bool>(&mut self, value: u64, bits: u32) -> Outcome<()> {
        let total = self.pending_bits + bits;
        let (len, left) = (total as usize / 8, total % 8);
        let (whole, pending) = if MSB {
            let all = u64::from(self.pending).unbounded_shl(bits) | value;
            (all >> left, all & ((1 << left) - 1))
        } else {
            let all = u64::from(self.pending) | value << self.pending_bits;
            (all, all.unbounded_shr(total - left))
        };
        (self.pending, self.pending_bits) = (if left == 0 { 0 } else { pending as u8 }, left);
        let mut bytes = [0; 8];
        store::<MSB>(whole, &mut bytes[..len]);
        self.buffer.append(&bytes[..len])
    }

    fn put<const MSB: bool>(&mut self, value: u128, bits: u32) -> Outcome<()> {
        // Three parts at most: one that fills a word with the pending bits, a word, and the rest.
        let mut word = Word::new(value, bits);
        for _ in 0..3 {
            let part = word.bits.min(64 - self.pending_bits);
            if part > 0 {
                self.put_narrow::<MSB>(word.pop(part, Order::from_msb(MSB)).unwrap_or(0) as u64, part)?;
            }
        }
        Ok(())
    }

    fn put_varying<const MSB: bool>(&mut self, value: u128, bits: u32) -> Outcome<()> {
        if bits > 56 {
            return self.put::<MSB>(value, bits);
        }
        let (value, total) = (value as u64, self.pending_bits % 8 + bits);
        let (bytes, pending) = if MSB {
            let all = u64::from(self.pending) << bits | value;
            ((all << 1 << (63 - total)).to_be_bytes(), all & ((1 << (total % 8)) - 1))
        } else {
            let all = u64::from(self.pending) | value << self.pending_bits;
            (all.to_le_bytes(), all >> (total / 8 * 8))
        };
        (self.pending, self.pending_bits) = (pending as u8, total % 8);
        self.buffer.append_first(bytes, total as usize / 8)
    }

    fn offset(&self) -> u64 {
        self.buffer.written() as u64 * 8 + u64::from(self.pending_bits)
    }

    fn require(&mut self, bits: usize) -> Outcome<()> {
        self.buffer.require(bits / 8)
    }

    fn is_aligned(&self) -> bool {
        self.pending_bits == 0
    }

    fn claim(&mut self, len: usize) -> Option<&mut [u8]> {
        if self.is_aligned() { self.buffer.claim(len) } else { None }
    }

    fn append(&mut self, bytes: &[u8]) -> Option<Outcome<()>> {
        self.is_aligned().then(|| self.buffer.append(bytes))
    }

    fn is_trial(&self) -> bool {
        B::IS_MATCHER
    }

    fn kept(&mut self) -> Option<&mut [u8]> {
        self.buffer.kept()
    }
}
