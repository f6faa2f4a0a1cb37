//! The bits that a diagnostic cursor records for a checksum.

#[cfg(feature = "alloc")]
use alloc::vec::Vec;
use core::ops::Range;

use crate::bits::{Order, Word, extract, overwrite};

/// The capacity without an allocator.
#[cfg(not(feature = "alloc"))]
const BYTES: usize = 64;

/// A run of recorded bits, addressed by the cursor's offsets.
pub(super) struct History {
    #[cfg(feature = "alloc")]
    bytes: Vec<u8>,
    #[cfg(not(feature = "alloc"))]
    bytes: [u8; BYTES],
    order: Order,
    /// The offsets of the recorded bits.
    pub(super) offsets: Range<u64>,
    /// The number of nested layouts that have started a recording.
    users: u32,
}

impl History {
    pub(super) fn new(order: Order) -> Self {
        Self {
            #[cfg(feature = "alloc")]
            bytes: Vec::new(),
            #[cfg(not(feature = "alloc"))]
            bytes: [0; BYTES],
            order,
            offsets: 0..0,
            users: 0,
        }
    }

    /// Starts to record at `offset`, or joins the recording that is running.
    pub(super) fn start(&mut self, offset: u64) {
        if self.users == 0 {
            self.offsets = offset..offset;
        }
        self.users += 1;
    }

    /// Ends one user's recording, and returns whether it was the last.
    pub(super) fn stop(&mut self) -> bool {
        self.users -= 1;
        self.users == 0
    }

    /// Records `word` at the offset `at`. Returns `false` if no recording is running, it has a gap, or it is full.
    pub(super) fn push(&mut self, at: u64, word: Word) -> bool {
        if self.users == 0 || at != self.offsets.end {
            return false;
        }
        let (place, end) = (at - self.offsets.start, at + u64::from(word.bits));
        let len = (end - self.offsets.start).div_ceil(8) as usize;
        #[cfg(feature = "alloc")]
        self.bytes.resize(len, 0);
        let has_space = len <= self.bytes.len();
        if has_space {
            overwrite(&mut self.bytes, place, word, self.order);
            self.offsets.end = end;
        }
        has_space
    }

    fn has(&self, offsets: &Range<u64>) -> bool {
        self.offsets.start <= offsets.start && offsets.end <= self.offsets.end
    }

    /// Up to 8 bits from the offset `at`.
    pub(super) fn get(&self, at: u64, bits: u32) -> Word {
        extract(|index| self.bytes[index], at - self.offsets.start, bits, self.order)
    }

    /// Overwrites the bits at the offset `at` with `word`. Returns `false` if they were not recorded.
    pub(super) fn patch(&mut self, at: u64, word: Word) -> bool {
        let has = self.has(&(at..at + u64::from(word.bits)));
        if has {
            overwrite(&mut self.bytes, at - self.offsets.start, word, self.order);
        }
        has
    }

    /// Calls `read` with the whole bytes at `offsets`, or gives `read` back if they were not all recorded.
    pub(super) fn with_recorded<R, F: FnOnce(&[u8]) -> R>(&self, offsets: Range<u64>, read: F) -> Result<R, F> {
        if !self.has(&offsets) {
            return Err(read);
        }
        let (skipped, len) = (offsets.start - self.offsets.start, ((offsets.end - offsets.start) / 8) as usize);
        if skipped.is_multiple_of(8) {
            return Ok(read(&self.bytes[(skipped / 8) as usize..][..len]));
        }
        let mut shifted = Self::new(self.order);
        shifted.start(offsets.start);
        for at in offsets.step_by(8) {
            shifted.push(at, self.get(at, 8));
        }
        Ok(read(&shifted.bytes[..len]))
    }
}
