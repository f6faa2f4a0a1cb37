//! The outputs of the fast sink: the [`FastOutput`] trait, and its implementations for a buffer and for a word.

use bitlayout_derive::inlined;

use crate::bits::{Order, PartialByte, Word, narrow_mask, shifting, store};
use crate::cursor::buffer::Buffer;
use crate::cursor::erased::ErasedOutput;
use crate::protocol::CursorResult;

/// Where a fast sink puts its bits. `MSB` is the bit order. Bits that do not yet fill a byte are *pending*.
#[inlined]
pub(crate) trait FastOutput: Sized {
    /// Whether the output is one integer.
    const IS_WORD: bool = false;
    /// See [`Buffer::GROWS`].
    const GROWS: bool = false;

    /// Implements `Sink::put`.
    fn put<const MSB: bool>(&mut self, value: u128, bits: u32) -> CursorResult<()>;

    /// Implements `Sink::put_varying`.
    fn put_varying<const MSB: bool>(&mut self, value: u128, bits: u32) -> CursorResult<()> {
        self.put::<MSB>(value, bits)
    }

    /// Implements `Cursor::offset`.
    fn offset(&self) -> u64;

    /// Implements `Sink::require`.
    fn require(&mut self, _bits: usize) -> CursorResult<()> {
        Ok(())
    }

    /// Whether the output is known to be at a byte boundary.
    fn is_aligned(&self) -> bool;

    /// Hands out the space for `bits` more, if the output can. Returns the pending bits, which the caller must now
    /// write, and the whole bytes that those and `bits` fill. The caller gives what is left over to `set_pending`.
    fn claim_bits(&mut self, _bits: usize) -> Option<(PartialByte, &mut [u8])> {
        None
    }

    /// Sets the pending bits after [`claim_bits`](Self::claim_bits).
    fn set_pending(&mut self, _pending: PartialByte) {}

    /// Writes whole bytes in one piece. Returns `None` if the output cannot.
    fn append<const MSB: bool>(&mut self, bytes: &[u8]) -> Option<CursorResult<()>> {
        let (before, space) = self.claim_bits(bytes.len().checked_mul(8)?)?;
        let after = shifting::copy_after::<MSB>(before, bytes, space);
        self.set_pending(after);
        Some(Ok(()))
    }

    /// Writes `len` copies of `byte` in one piece. Returns `None` if the output cannot. Unless the output is
    /// byte-aligned, the last thing written must have been one such byte.
    fn repeat<const MSB: bool>(&mut self, byte: u8, len: usize) -> Option<()> {
        let bits = len.checked_mul(8).filter(|_| self.is_aligned())?;
        self.claim_bits(bits).map(|(_, space)| space.fill(byte))
    }

    /// Removes and returns the pending bits, so that writing continues byte-aligned. Returns `None` if the output
    /// cannot.
    fn suspend_pending(&mut self) -> Option<PartialByte> {
        None
    }

    /// Inserts suspended `pending` bits before the byte `start`, and shifts all that was written since.
    fn restore_pending(&mut self, _pending: PartialByte, _start: usize, _order: Order) {}

    /// Clears the bits that were already written from the accumulator. A change of bit order needs this.
    fn clear_accumulator(&mut self) {}

    /// Whether the bits that are written now will be shifted or reordered later.
    fn is_shifted_later(&self) -> bool {
        false
    }

    /// The bit offset, within a byte, at which the innermost region starts.
    fn region_bit_offset(&self) -> u8 {
        0
    }

    /// Sets [`region_bit_offset`](Self::region_bit_offset), and returns its old value.
    fn swap_region_bit_offset(&mut self, _bit_offset: u8) -> u8 {
        0
    }

    /// Implements `Sink::is_trial`.
    fn is_trial(&self) -> bool {
        false
    }

    /// The whole bytes written so far, if the output keeps them.
    fn written_bytes(&mut self) -> Option<&mut [u8]> {
        None
    }

    /// The number of pending bits, if the optimiser may know it as a constant.
    fn known_bit_offset(&self) -> u32 {
        0
    }

    /// Sets the number of pending bits to the value that it already has, so that it stays a constant across a call.
    fn restate_bit_offset(&mut self, _bit_offset: u32) {}

    /// Moves the state into a local value, which can stay in registers. `self` is unusable until `move_back`.
    fn move_out(&mut self) -> Option<Self> {
        None
    }

    /// Undoes [`move_out`](Self::move_out).
    fn move_back(&mut self, _moved: Option<Self>) {}

    /// This output behind a trait object.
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

    fn is_shifted_later(&self) -> bool {
        true
    }
}

/// A [`Buffer`] and the bits that do not fill a byte yet.
pub(crate) struct ByteOutput<B> {
    pub(crate) buffer: B,
    /// The accumulator, whose low `pending_bits` are pending. In `msb` order, written bits remain above those.
    pending: u64,
    pub(crate) pending_bits: u32,
    /// How many calls to `suspend_pending` have not been undone.
    suspensions: u32,
    region_bit_offset: u8,
}

#[inlined]
impl<B: Buffer> ByteOutput<B> {
    pub(crate) fn new(buffer: B) -> Self {
        Self::after(buffer, PartialByte::EMPTY)
    }

    /// An output that starts with `pending` bits.
    pub(crate) fn after(buffer: B, pending: PartialByte) -> Self {
        Self { buffer, pending: pending.value.into(), pending_bits: pending.bits, suspensions: 0, region_bit_offset: 0 }
    }

    fn pending(&self) -> PartialByte {
        PartialByte { value: (self.pending & narrow_mask(self.pending_bits % 8)) as u8, bits: self.pending_bits % 8 }
    }

    /// Removes and returns the pending bits.
    fn take_pending(&mut self) -> PartialByte {
        let pending = self.pending();
        (self.pending, self.pending_bits) = (0, 0);
        pending
    }

    /// Writes up to 56 bits, without branching on their number.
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

    /// Puts up to 56 bits. The number of bytes stored depends only on `bits`, so it is a constant at any bit offset.
    fn put_up_to_56<const MSB: bool>(&mut self, value: u64, bits: u32) -> CursorResult<()> {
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
        self.buffer.append_partial(bytes, total >= 8 * len)
    }
}

#[inlined]
impl<B: Buffer> FastOutput for ByteOutput<B> {
    const GROWS: bool = B::GROWS;

    fn put<const MSB: bool>(&mut self, value: u128, bits: u32) -> CursorResult<()> {
        if bits <= 56 {
            return self.put_up_to_56::<MSB>(value as u64, bits);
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

    fn set_pending(&mut self, pending: PartialByte) {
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

    fn suspend_pending(&mut self) -> Option<PartialByte> {
        // A terminator matcher sees each byte once, so nothing can be shifted afterwards.
        if B::IS_TRIAL && self.buffer.written_bytes().is_none() {
            return None;
        }
        self.suspensions += 1;
        Some(self.take_pending())
    }

    fn clear_accumulator(&mut self) {
        self.pending = 0;
    }

    fn restore_pending(&mut self, pending: PartialByte, start: usize, order: Order) {
        let bytes = self.buffer.written_bytes().and_then(|bytes| bytes.get_mut(start..)).unwrap_or_default();
        self.pending = match order {
            Order::Msb => shifting::insert::<true>(pending, bytes),
            Order::Lsb => shifting::insert::<false>(pending, bytes),
        }
        .into();
        (self.pending_bits, self.suspensions) = (pending.bits, self.suspensions - 1);
    }

    fn is_shifted_later(&self) -> bool {
        self.suspensions > 0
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

    fn written_bytes(&mut self) -> Option<&mut [u8]> {
        self.buffer.written_bytes()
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
