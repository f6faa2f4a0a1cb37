//! One record's input, fetched as a cursor asks for it.

use std::io::{self, Read};

use bitlayout_derive::inlined;

use super::buffer::ReadBuffer;
use crate::cursor::diagnostic::{ReadBytes, TransferError};
use crate::cursor::fast::{BitSlice, FastInput};

/// The input of one record, for the fast and the diagnostic source alike.
pub(crate) struct StreamInput<'a> {
    buffer: &'a mut ReadBuffer,
    reader: &'a mut dyn Read,
    /// The most bytes that the record may take.
    limit: usize,
    /// The number of whole bytes taken. `bit_offset` bits of the next byte are taken too.
    taken: usize,
    bit_offset: u32,
    has_ended: bool,
    /// The reader's error, which the driver attaches to the decoder's.
    pub(crate) failure: Option<io::Error>,
}

impl<'a> StreamInput<'a> {
    pub(crate) fn new(buffer: &'a mut ReadBuffer, reader: &'a mut dyn Read, limit: usize) -> Self {
        Self { buffer, reader, limit, taken: 0, bit_offset: 0, has_ended: false, failure: None }
    }

    /// The number of bytes that have arrived, from the start of the record.
    pub(crate) fn buffered_len(&self) -> usize {
        self.buffer.unread().len()
    }

    /// Goes back to the start of the record.
    pub(crate) fn rewind(&mut self) {
        (self.taken, self.bit_offset) = (0, 0);
    }

    /// Reads until `len` bytes are buffered, or the reader ends or fails.
    #[cold]
    fn fetch(&mut self, len: usize) {
        while self.buffer.unread().len() < len && !self.has_ended && self.failure.is_none() {
            match self.buffer.fill(self.reader, self.limit) {
                Ok(has_more) => self.has_ended = !has_more,
                Err(cause) => self.failure = Some(cause),
            }
        }
    }

    /// The buffered bytes that are not yet taken, up to the limit.
    #[inlined]
    fn buffered(&self) -> BitSlice<'_> {
        self.buffered_from(self.taken)
    }

    #[inlined]
    fn buffered_from(&self, start: usize) -> BitSlice<'_> {
        let unread = self.buffer.unread();
        let partial = !self.has_ended || unread.len() > self.limit;
        BitSlice { bit_offset: self.bit_offset, partial, ..BitSlice::new(&unread[start..unread.len().min(self.limit)]) }
    }
}

#[inlined]
impl FastInput for StreamInput<'_> {
    const WAITS: bool = true;

    type Saved = (usize, u32);

    fn take<const MSB: bool>(&mut self, bits: u32) -> Option<u128> {
        self.wait_for(bits.into());
        let (value, end) = (self.buffered().take_varying::<MSB>(bits)?, self.bit_offset + bits);
        (self.taken, self.bit_offset) = (self.taken + end as usize / 8, end % 8);
        Some(value)
    }

    fn offset(&self) -> u64 {
        self.taken as u64 * 8 + u64::from(self.bit_offset)
    }

    fn wait_for(&mut self, bits: u64) {
        let len = self.offset().saturating_add(bits).div_ceil(8);
        if len > self.buffer.unread().len() as u64 && len <= self.limit as u64 {
            self.fetch(len as usize);
        }
    }

    fn wait_for_the_end(&mut self) {
        self.fetch(self.limit);
    }

    fn remaining_bits(&self) -> u64 {
        self.buffered().remaining_bits()
    }

    fn may_hold(&self, bits: usize) -> bool {
        self.buffered().may_hold(bits)
    }

    fn slice(&self) -> Option<BitSlice<'_>> {
        Some(self.buffered())
    }

    fn aligned(&self) -> Option<&[u8]> {
        (self.bit_offset == 0).then_some(self.buffered().bytes)
    }

    fn skip_bytes(&mut self, bytes: usize) {
        self.taken += bytes;
    }

    fn slice_and_skip(&mut self, bytes: usize) -> BitSlice<'_> {
        self.taken += bytes;
        self.buffered_from(self.taken - bytes)
    }

    fn skip_bits(&mut self, bits: u64) {
        let end = u64::from(self.bit_offset) + bits;
        (self.taken, self.bit_offset) = (self.taken + (end / 8) as usize, (end % 8) as u32);
    }

    fn save(&self) -> (usize, u32) {
        (self.taken, self.bit_offset)
    }

    fn saved_slice(&self, (taken, bit_offset): (usize, u32)) -> Option<BitSlice<'_>> {
        Some(BitSlice { bit_offset, ..BitSlice::new(&self.buffer.unread()[taken..]) })
    }

    fn to_slice<'a, const MSB: bool>(&'a self, _spill: &'a mut [u8; 16]) -> BitSlice<'a> {
        self.buffered()
    }
}

impl ReadBytes for StreamInput<'_> {
    fn next_byte(&mut self) -> Result<u8, TransferError> {
        self.fetch(self.taken + 1);
        let problem = if self.failure.is_some() { TransferError::Io } else { TransferError::Ended };
        let byte = *self.buffer.unread().get(self.taken).ok_or(problem)?;
        if self.taken == self.limit {
            return Err(TransferError::TooLarge);
        }
        self.taken += 1;
        Ok(byte)
    }

    // The bound is the limit and not the buffer's end, so that an error does not depend on how the input was cut into
    // reads.
    fn bound(&self) -> (u64, TransferError) {
        ((self.limit - self.taken) as u64, TransferError::TooLarge)
    }
}
