//! A `Vec` that is written as quickly as a slice.
//!
//! Each append to a `Vec` loads and stores its length, because the optimiser cannot rule out that a written byte is
//! part of that length. [`VecBuffer`] extends the `Vec` with zeros ahead of the writes, and keeps the true length in a
//! register.

use alloc::vec::Vec;

use bitlayout_derive::inlined;

use super::slice::Buffer;
use crate::protocol::CursorResult;

/// The fewest zeros by which the `Vec` is extended at a time.
const MIN_SLACK: usize = 64;

/// Appends to a `Vec`. The caller must afterwards truncate the `Vec` to [`written`](Buffer::written).
pub(crate) struct VecBuffer<'a> {
    /// `None` only between `move_out` and the move back.
    bytes: Option<&'a mut Vec<u8>>,
    start: usize,
    written: usize,
}

#[inlined]
impl<'a> VecBuffer<'a> {
    pub(crate) fn new(bytes: &'a mut Vec<u8>) -> Self {
        let start = bytes.len();
        if bytes.capacity() - start >= MIN_SLACK {
            bytes.extend_from_slice(&[0; MIN_SLACK]);
        }
        Self { bytes: Some(bytes), start, written: start }
    }

    fn bytes(&mut self) -> &mut Vec<u8> {
        self.bytes.as_mut().expect("it is moved back before it is used")
    }

    fn space(&mut self, start: usize, len: usize) -> &mut [u8] {
        let (end, first, bytes) = (start + len, self.start, self.bytes());
        if start > end || end > bytes.len() {
            return &mut grow(bytes, start, len, start - first)[..len];
        }
        &mut bytes[start..end]
    }
}

/// Extends `bytes` to hold `len` bytes from `start`, and returns all from `start` on. The extra zeros are in proportion
/// to the `done` bytes that were written, and never cause an allocation of their own.
#[cold]
#[inline(never)]
fn grow(bytes: &mut Vec<u8>, start: usize, len: usize, done: usize) -> &mut [u8] {
    const MAX_SLACK: usize = 4096;
    let min = start + len;
    bytes.reserve((min - bytes.len()).max(if bytes.capacity() == 0 { MIN_SLACK } else { 0 }));
    bytes.resize((min + done.clamp(MIN_SLACK, MAX_SLACK)).min(bytes.capacity()), 0);
    &mut bytes[start..]
}

/// Appends a long slice directly, since zeroing its space first would take as long as the copy.
#[inline(never)]
fn append_long(written: usize, out: &mut Vec<u8>, bytes: &[u8]) {
    out.truncate(written);
    out.extend_from_slice(bytes);
}

#[inlined]
impl Buffer for VecBuffer<'_> {
    const GROWS: bool = true;

    fn append(&mut self, bytes: &[u8]) -> CursorResult<()> {
        if bytes.len() > 16 * MIN_SLACK {
            append_long(self.written, self.bytes(), bytes);
        } else if !bytes.is_empty() {
            // Some processors are slow to copy zero bytes from the dangling pointer of an empty slice.
            self.space(self.written, bytes.len()).copy_from_slice(bytes);
        }
        self.written += bytes.len();
        Ok(())
    }

    fn append_first(&mut self, bytes: [u8; 8], len: usize) -> CursorResult<()> {
        self.space(self.written, 8).copy_from_slice(&bytes);
        self.written += len;
        Ok(())
    }

    fn append_partial(&mut self, bytes: &[u8], is_full: bool) -> CursorResult<()> {
        self.append(bytes).map(|()| self.written -= usize::from(!is_full))
    }

    fn repeat(&mut self, byte: u8, len: usize) -> Option<()> {
        // A fill of constant length needs no call, and what it writes beyond `len` is not counted as written.
        if len <= MIN_SLACK / 2 {
            self.space(self.written, MIN_SLACK / 2).fill(byte);
        } else {
            self.space(self.written, len).fill(byte);
        }
        self.written += len;
        Some(())
    }

    fn written(&self) -> usize {
        self.written
    }

    fn truncated(self, len: usize) -> Self {
        Self { written: len, ..self }
    }

    fn require(&mut self, len: usize) -> CursorResult<()> {
        // A small value soon grows the buffer itself, so an extra check would cost as much as it saves.
        if len > MIN_SLACK {
            let more = self.written.saturating_add(len).saturating_sub(self.bytes().len());
            self.bytes().reserve(more);
        }
        Ok(())
    }

    fn claim(&mut self, len: usize) -> Option<&mut [u8]> {
        self.written += len;
        Some(self.space(self.written - len, len))
    }

    fn written_bytes(&mut self) -> Option<&mut [u8]> {
        self.bytes.as_mut()?.get_mut(..self.written)
    }

    fn move_out(&mut self) -> Option<Self> {
        Some(Self { bytes: self.bytes.take(), ..*self })
    }
}
