//! The bits that a careful cursor keeps for a checksum.

#[cfg(feature = "alloc")]
use alloc::vec::Vec;
use core::ops::Range;

use crate::bits::{Order, Word, extract, overwrite};

/// What a tape holds with no allocator.
#[cfg(not(feature = "alloc"))]
const BYTES: usize = 64;

pub(super) struct History {
    #[cfg(feature = "alloc")]
    bytes: Vec<u8>,
    #[cfg(not(feature = "alloc"))]
    bytes: [u8; BYTES],
    order: Order,
    /// The cursor's offsets of the bits that it has.
    pub(super) offsets: Range<u64>,
    /// How many layouts, one inside another, have asked for it.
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

    pub(super) fn start(&mut self, offset: u64) {
        if self.users == 0 {
            self.offsets = offset..offset;
        }
        self.users += 1;
    }

    /// Returns whether that was its last user.
    pub(super) fn stop(&mut self) -> bool {
        self.users -= 1;
        self.users == 0
    }

    /// Adds the bits at the offset `at`. Returns whether it is running, has missed nothing, and had room.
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

    /// Returns whether it has those bits.
    pub(super) fn patch(&mut self, at: u64, word: Word) -> bool {
        let has = self.has(&(at..at + u64::from(word.bits)));
        if has {
            overwrite(&mut self.bytes, at - self.offsets.start, word, self.order);
        }
        has
    }

    /// Shows `read` the whole bytes at `offsets`, or gives it back if they are not all here.
    pub(super) fn recall<R, F: FnOnce(&[u8]) -> R>(&self, offsets: Range<u64>, read: F) -> Result<R, F> {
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
