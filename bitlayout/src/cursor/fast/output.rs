//! What a fast sink writes: bytes or a word.

use bitlayout_derive::inlined;

use crate::bits::{Order, PartialByte, Word, narrow_mask, shifting, store};
use crate::cursor::buffer::Buffer;
use crate::cursor::erased::ErasedOutput;
use crate::protocol::CursorResult;

#[inlined]
pub(crate) trait FastOutput: Sized {
    const IS_WORD: bool = false;
    /// As for a buffer.
    const GROWS: bool = false;

    fn put<const MSB: bool>(&mut self, value: u128, bits: u32) -> CursorResult<()>;

    fn put_narrow<const MSB: bool>(&mut self, value: u64, bits: u32) -> CursorResult<()> {
        self.put::<MSB>(value.into(), bits)
    }

    fn put_varying<const MSB: bool>(&mut self, value: u128, bits: u32) -> CursorResult<()> {
        self.put::<MSB>(value, bits)
    }

    fn offset(&self) -> u64;

    fn require(&mut self, _bits: usize) -> CursorResult<()> {
        Ok(())
    }

    fn is_aligned(&self) -> bool;

    /// Room for `bits` more, if the output can lend it: the bits that were pending, which it gives up, and the whole bytes
    /// that both make. Those that are then left over go to `leave_pending`.
    fn claim_bits(&mut self, _bits: usize) -> Option<(PartialByte, &mut [u8])> {
        None
    }

    fn leave_pending(&mut self, _pending: PartialByte) {}

    /// Puts whole bytes in one piece, if it can.
    fn append<const MSB: bool>(&mut self, bytes: &[u8]) -> Option<CursorResult<()>> {
        let (before, space) = self.claim_bits(bytes.len().checked_mul(8)?)?;
        let after = shifting::copy_after::<MSB>(before, bytes, space);
        self.leave_pending(after);
        Some(Ok(()))
    }

    /// Puts `len` copies of `byte` in one piece, if it can. Inside a byte, one such must have been put last.
    fn repeat<const MSB: bool>(&mut self, byte: u8, len: usize) -> Option<()> {
        let bits = len.checked_mul(8).filter(|_| self.is_aligned())?;
        self.claim_bits(bits).map(|(_, space)| space.fill(byte))
    }

    /// Goes on as if it stood between two bytes, if it can, and returns the bits that were pending.
    fn set_aside(&mut self) -> Option<PartialByte> {
        None
    }

    /// Puts those before the whole bytes that were written since, from the byte `start` on.
    fn bring_back(&mut self, _pending: PartialByte, _start: usize, _order: Order) {}

    /// Must be called between two bytes when the order changes.
    fn forget_older_bits(&mut self) {}

    /// Whether the bits that are put now are yet to be moved about.
    fn is_displaced(&self) -> bool {
        false
    }

    /// How far into a byte the innermost region starts.
    fn region_bit_offset(&self) -> u8 {
        0
    }

    fn swap_region_bit_offset(&mut self, _bit_offset: u8) -> u8 {
        0
    }

    /// As for a sink.
    fn is_trial(&self) -> bool {
        false
    }

    /// The whole bytes so far, if it keeps them.
    fn kept(&mut self) -> Option<&mut [u8]> {
        None
    }

    /// As for an input.
    fn known_bit_offset(&self) -> u32 {
        0
    }

    fn restate_bit_offset(&mut self, _bit_offset: u32) {}

    /// Its state as a value that can stay in registers, if that is cheap. It is of no use until that is moved back.
    fn move_out(&mut self) -> Option<Self> {
        None
    }

    fn move_back(&mut self, _moved: Option<Self>) {}

    fn erased(&mut self) -> ErasedOutput<'_> {
        let is_trial = self.is_trial();
        ErasedOutput::new(self, is_trial)
    }
}

#[inlined]
impl FastOutput for Word {
    const IS_WORD: bool = true;

    fn put<const MSB: bool>(&mut self, value: u128, bits: u32) -> CursorResult<()> {
        self.push(value, bits, Order::from_msb(MSB));
        Ok(())
    }

    fn offset(&self) -> u64 {
        self.bits.into()
    }

    fn is_aligned(&self) -> bool {
        false
    }

    fn is_displaced(&self) -> bool {
        true
    }
}

/// A [`Buffer`] and the bits that do not fill a byte yet.
pub(crate) struct ByteOutput<B> {
    pub(crate) buffer: B,
    /// In `msb` order, older bits remain above them.
    pending: u64,
    pub(crate) pending_bits: u32,
    /// How many times bits are set aside.
    asides: u32,
    region_bit_offset: u8,
}

#[inlined]
impl<B: Buffer> ByteOutput<B> {
    pub(crate) fn new(buffer: B) -> Self {
        Self::after(buffer, PartialByte::EMPTY)
    }

    pub(crate) fn after(buffer: B, pending: PartialByte) -> Self {
        Self { buffer, pending: pending.value.into(), pending_bits: pending.bits, asides: 0, region_bit_offset: 0 }
    }

    fn pending(&self) -> PartialByte {
        PartialByte { value: (self.pending & narrow_mask(self.pending_bits % 8)) as u8, bits: self.pending_bits % 8 }
    }

    /// Leaves none, in either order.
    fn take_pending(&mut self) -> PartialByte {
        let pending = self.pending();
        (self.pending, self.pending_bits) = (0, 0);
        pending
    }

    /// Puts up to 56 bits, with no branch on how many.
    fn put_short<const MSB: bool>(&mut self, value: u64, bits: u32) -> CursorResult<()> {
        let total = self.pending_bits % 8 + bits;
        let (bytes, pending) = if MSB {
            let all = self.pending << bits | value;
            (all.rotate_right(total).to_be_bytes(), all)
        } else {
            let all = self.pending | value << self.pending_bits;
            (all.to_le_bytes(), all >> (total / 8 * 8))
        };
        (self.pending, self.pending_bits) = (pending, total % 8);
        self.buffer.append_first(bytes, total as usize / 8)
    }

    /// Puts more than 56 bits.
    fn put_wide<const MSB: bool>(&mut self, mut word: Word) -> CursorResult<()> {
        while let part @ 1.. = word.bits.min(56) {
            self.put_short::<MSB>(word.pop(part, Order::from_msb(MSB)).unwrap_or(0) as u64, part)?;
        }
        Ok(())
    }

    /// Fills the last byte with zeros.
    pub(crate) fn pad(&mut self, order: Order) -> CursorResult<()> {
        let last = self.take_pending();
        if last.bits == 0 { Ok(()) } else { self.buffer.append(&[last.in_its_byte(order)]) }
    }
}

#[inlined]
impl<B: Buffer> FastOutput for ByteOutput<B> {
    const GROWS: bool = B::GROWS;

    /// How many bytes it copies depends on `bits` alone, so that is a constant wherever it stands.
    fn put_narrow<const MSB: bool>(&mut self, value: u64, bits: u32) -> CursorResult<()> {
        let (before, len, mut bytes) = (self.pending_bits % 8, bits.div_ceil(8), [0; 8]);
        if bits.is_multiple_of(8) && self.is_aligned() {
            store::<MSB>(value, &mut bytes[..len as usize]);
            return self.buffer.append(&bytes[..len as usize]);
        }
        let (total, pending) = (before + bits, self.pending);
        let all = if MSB { pending << bits | value } else { pending | value << before };
        self.pending = if MSB { all } else { all >> (total / 8 * 8) };
        let bytes = &mut bytes[..len as usize];
        if bits.is_multiple_of(8) {
            store::<MSB>(if MSB { all >> before } else { all }, bytes);
            return self.buffer.append(bytes);
        }
        self.pending_bits = total % 8;
        store::<MSB>(if MSB { all.rotate_right(total) >> (64 - 8 * len) } else { all }, bytes);
        self.buffer.append_begun(bytes, total >= 8 * len)
    }

    fn put<const MSB: bool>(&mut self, value: u128, bits: u32) -> CursorResult<()> {
        if bits <= 56 {
            return self.put_narrow::<MSB>(value as u64, bits);
        } else if bits.is_multiple_of(8) && self.is_aligned() {
            let bytes = if MSB { (value << (128 - bits)).to_be_bytes() } else { value.to_le_bytes() };
            return self.buffer.append(&bytes[..bits as usize / 8]);
        }
        self.put_wide::<MSB>(Word::new(value, bits))
    }

    fn put_varying<const MSB: bool>(&mut self, value: u128, bits: u32) -> CursorResult<()> {
        if bits <= 56 {
            self.put_short::<MSB>(value as u64, bits)
        } else {
            self.put_wide::<MSB>(Word::new(value, bits))
        }
    }

    fn offset(&self) -> u64 {
        self.buffer.written() as u64 * 8 + u64::from(self.pending_bits)
    }

    fn require(&mut self, bits: usize) -> CursorResult<()> {
        self.buffer.require(bits / 8)
    }

    fn is_aligned(&self) -> bool {
        self.pending_bits == 0
    }

    fn claim_bits(&mut self, bits: usize) -> Option<(PartialByte, &mut [u8])> {
        let pending = self.pending();
        let bytes = self.buffer.claim(bits / 8 + (bits % 8 + pending.bits as usize) / 8)?;
        (self.pending, self.pending_bits) = (0, 0);
        Some((pending, bytes))
    }

    fn leave_pending(&mut self, pending: PartialByte) {
        (self.pending, self.pending_bits) = (pending.value.into(), pending.bits);
    }

    fn append<const MSB: bool>(&mut self, bytes: &[u8]) -> Option<CursorResult<()>> {
        if self.is_aligned() {
            return Some(self.buffer.append(bytes));
        }
        let (before, space) = (self.pending(), self.buffer.claim(bytes.len())?);
        self.pending = shifting::copy_after::<MSB>(before, bytes, space).value.into();
        Some(Ok(()))
    }

    fn repeat<const MSB: bool>(&mut self, byte: u8, len: usize) -> Option<()> {
        let bit_offset = self.pending_bits;
        self.buffer.repeat(if MSB { byte.rotate_right(bit_offset) } else { byte.rotate_left(bit_offset) }, len)
    }

    fn set_aside(&mut self) -> Option<PartialByte> {
        // A terminator matcher sees each byte once, so nothing can be shifted afterwards.
        if B::IS_TRIAL && self.buffer.kept().is_none() {
            return None;
        }
        self.asides += 1;
        Some(self.take_pending())
    }

    fn forget_older_bits(&mut self) {
        self.pending = 0;
    }

    fn bring_back(&mut self, pending: PartialByte, start: usize, order: Order) {
        let bytes = self.buffer.kept().and_then(|bytes| bytes.get_mut(start..)).unwrap_or_default();
        self.pending = match order {
            Order::Msb => shifting::insert::<true>(pending, bytes),
            Order::Lsb => shifting::insert::<false>(pending, bytes),
        }
        .into();
        (self.pending_bits, self.asides) = (pending.bits, self.asides - 1);
    }

    fn is_displaced(&self) -> bool {
        self.asides > 0
    }

    fn region_bit_offset(&self) -> u8 {
        self.region_bit_offset
    }

    fn swap_region_bit_offset(&mut self, bit_offset: u8) -> u8 {
        core::mem::replace(&mut self.region_bit_offset, bit_offset)
    }

    fn is_trial(&self) -> bool {
        B::IS_TRIAL
    }

    fn kept(&mut self) -> Option<&mut [u8]> {
        self.buffer.kept()
    }

    fn known_bit_offset(&self) -> u32 {
        self.pending_bits
    }

    fn restate_bit_offset(&mut self, bit_offset: u32) {
        self.pending_bits = bit_offset;
    }

    fn move_out(&mut self) -> Option<Self> {
        Some(Self { buffer: self.buffer.move_out()?, ..*self })
    }

    fn move_back(&mut self, moved: Option<Self>) {
        if let Some(moved) = moved {
            *self = moved;
        }
    }
}
