//! The bytes that a stream has read and not yet decoded.

use alloc::vec::Vec;
use std::io::{self, Read};

/// The size of the buffer at the first read.
const FIRST_BYTES: usize = 64 << 10;

/// A growable buffer, whose unread bytes are `start..end`.
#[derive(Default)]
pub(crate) struct ReadBuffer {
    bytes: Vec<u8>,
    start: usize,
    end: usize,
}

impl ReadBuffer {
    #[inline]
    pub(crate) fn unread(&self) -> &[u8] {
        &self.bytes[self.start..self.end]
    }

    #[inline]
    pub(crate) fn consume(&mut self, len: usize) {
        self.start += len;
    }

    /// Reads once, and returns whether any bytes came. A full buffer doubles, up to about `limit` bytes.
    pub(crate) fn fill(&mut self, reader: &mut dyn Read, limit: usize) -> io::Result<bool> {
        if self.end == self.bytes.len() || self.start == self.end {
            self.bytes.copy_within(self.start..self.end, 0);
            (self.start, self.end) = (0, self.end - self.start);
            let wanted = (self.end * 2).min(limit).max(self.end + FIRST_BYTES / 2);
            self.bytes.resize(wanted.max(FIRST_BYTES).max(self.bytes.len()), 0);
        }
        loop {
            match reader.read(&mut self.bytes[self.end..]) {
                Ok(len) => {
                    self.end += len;
                    return Ok(len > 0);
                }
                Err(cause) if cause.kind() == io::ErrorKind::Interrupted => {}
                Err(cause) => return Err(cause),
            }
        }
    }
}
