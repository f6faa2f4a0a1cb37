//! One record's input, fetched as a cursor asks for it.

use std::io::{self, Read};

use bitlayout_inlined::inlined;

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
    /// The limit is the end of a region, all of which is buffered.
    is_bounded: bool,
    is_fenced: bool,
    pub(super) failure: Option<io::Error>,
}

impl<'a> Intake<'a> {
    pub(super) fn new(buffer: &'a mut Buffer, reader: &'a mut dyn Read, limit: usize) -> Self {
        Self {
            buffer,
            reader,
            limit,
            taken: 0,
            skew: 0,
            has_ended: false,
            is_bounded: false,
            is_fenced: false,
            failure: None,
        }
    }

    /// Goes back to the start of a record of at most `limit` bytes.
    pub(super) fn rewind(&mut self, limit: usize) {
        (self.taken, self.skew, self.limit, self.is_bounded, self.is_fenced) = (0, 0, limit, false, false);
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
        let unread = self.buffer.unread();
        let partial = !self.is_bounded && (!self.has_ended || unread.len() > self.limit);
        Slice {
            bytes: &unread[self.taken..unread.len().min(self.limit)],
            skew: self.skew,
            partial,
            is_fenced: self.is_fenced,
        }
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Saved {
    taken: usize,
    skew: u32,
    limit: usize,
    is_bounded: bool,
    is_fenced: bool,
}

#[inlined]
impl Input for Intake<'_> {
    const WHEN_SHORT: Cause = Cause::Starved;
    const WAITS: bool = true;

    type Saved = Saved;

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

    fn save(&self) -> Saved {
        let Self { taken, skew, limit, is_bounded, is_fenced, .. } = *self;
        Saved { taken, skew, limit, is_bounded, is_fenced }
    }

    fn since(&self, saved: Saved) -> Option<Slice<'_>> {
        Some(Slice { skew: saved.skew, ..Slice::new(&self.buffer.unread()[saved.taken..]) })
    }

    fn fence(&mut self, len: Option<usize>) -> Saved {
        let fence = self.save();
        if let Some(len) = len {
            (self.limit, self.is_bounded) = (self.taken + len, true);
        }
        self.is_fenced = true;
        fence
    }

    fn unfence(&mut self, fence: Saved) {
        Saved { limit: self.limit, is_bounded: self.is_bounded, is_fenced: self.is_fenced, .. } = fence;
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
