//! One record's input, fetched as a cursor asks for it.

use std::io::{self, Read};

use bitlayout_derive::inlined;

use super::buffer::Buffer;
use crate::runtime::Cause;
use crate::runtime::careful::{ByteFeed, Trouble};
use crate::runtime::fast::{Input, Slice};

pub(super) struct Intake<'a> {
    buffer: &'a mut Buffer,
    reader: &'a mut dyn Read,
    /// The most bytes that the record may take.
    limit: usize,
    /// The whole bytes that are taken, and the bits of the next.
    taken: usize,
    skew: u32,
    has_ended: bool,
    pub(super) failure: Option<io::Error>,
}

impl<'a> Intake<'a> {
    pub(super) fn new(buffer: &'a mut Buffer, reader: &'a mut dyn Read, limit: usize) -> Self {
        Self { buffer, reader, limit, taken: 0, skew: 0, has_ended: false, failure: None }
    }

    /// Goes back to the start of the record.
    pub(super) fn rewind(&mut self) {
        (self.taken, self.skew) = (0, 0);
    }

    /// Reads until `len` bytes are buffered, or the reader ends or fails.
    #[cold]
    fn fetch(&mut self, len: usize) {
        while self.buffer.unread().len() < len && !self.has_ended && self.failure.is_none() {
            match self.buffer.fill(self.reader, self.limit) {
                Ok(brought) => self.has_ended = !brought,
                Err(cause) => self.failure = Some(cause),
            }
        }
    }

    #[inlined]
    fn at_hand(&self) -> Slice<'_> {
        self.at_hand_from(self.taken)
    }

    #[inlined]
    fn at_hand_from(&self, start: usize) -> Slice<'_> {
        let unread = self.buffer.unread();
        let partial = !self.has_ended || unread.len() > self.limit;
        Slice { skew: self.skew, partial, ..Slice::new(&unread[start..unread.len().min(self.limit)]) }
    }
}

#[inlined]
impl Input for Intake<'_> {
    const WHEN_SHORT: Cause = Cause::Starved;
    const WAITS: bool = true;

    type Saved = (usize, u32);

    fn take<const MSB: bool>(&mut self, bits: u32) -> Option<u128> {
        self.wait_for(bits.into());
        let (value, end) = (self.at_hand().take_varying::<MSB>(bits)?, self.skew + bits);
        (self.taken, self.skew) = (self.taken + end as usize / 8, end % 8);
        Some(value)
    }

    fn offset(&self) -> u64 {
        self.taken as u64 * 8 + u64::from(self.skew)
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
        self.at_hand().remaining_bits()
    }

    fn may_hold(&self, bits: usize) -> bool {
        self.at_hand().may_hold(bits)
    }

    fn slice(&self) -> Option<Slice<'_>> {
        Some(self.at_hand())
    }

    fn aligned(&self) -> Option<&[u8]> {
        (self.skew == 0).then_some(self.at_hand().bytes)
    }

    fn advance(&mut self, bytes: usize) {
        self.taken += bytes;
    }

    fn leave_behind(&mut self, bytes: usize) -> Slice<'_> {
        self.taken += bytes;
        self.at_hand_from(self.taken - bytes)
    }

    fn pass(&mut self, bits: u64) {
        let end = u64::from(self.skew) + bits;
        (self.taken, self.skew) = (self.taken + (end / 8) as usize, (end % 8) as u32);
    }

    fn save(&self) -> (usize, u32) {
        (self.taken, self.skew)
    }

    fn since(&self, (taken, skew): (usize, u32)) -> Option<Slice<'_>> {
        Some(Slice { skew, ..Slice::new(&self.buffer.unread()[taken..]) })
    }

    fn lend<'a, const MSB: bool>(&'a self, _spill: &'a mut [u8; 16]) -> Slice<'a> {
        self.at_hand()
    }
}

impl ByteFeed for Intake<'_> {
    fn next_byte(&mut self) -> Result<u8, Trouble> {
        self.fetch(self.taken + 1);
        let trouble = if self.failure.is_some() { Trouble::Io } else { Trouble::Ended };
        let byte = *self.buffer.unread().get(self.taken).ok_or(trouble)?;
        if self.taken == self.limit {
            return Err(Trouble::TooLarge);
        }
        self.taken += 1;
        Ok(byte)
    }

    // The limit and not the end, so that an error is the same however the input was cut into reads.
    fn bound(&self) -> (u64, Trouble) {
        ((self.limit - self.taken) as u64, Trouble::TooLarge)
    }
}
