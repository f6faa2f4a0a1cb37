//! The [`Buffer`] trait, and its implementations for a slice, a plain `Vec` and a byte counter.

#[cfg(feature = "alloc")]
use alloc::vec::Vec;

use bitlayout_derive::inlined;

use crate::protocol::{Abort, CursorResult};

/// A destination for whole bytes.
#[inlined]
pub(crate) trait Buffer: Sized {
    /// Whether the bytes are only examined, and are not the encoder's output.
    const IS_TRIAL: bool = false;
    /// Whether the buffer grows on demand. `require` cannot then remove the capacity check from later writes.
    const GROWS: bool = false;

    /// Appends `bytes`, or fails if the buffer is full.
    fn append(&mut self, bytes: &[u8]) -> CursorResult<()>;

    /// Appends the first `len` of `bytes`, without a call to `memcpy`.
    fn append_first(&mut self, bytes: [u8; 8], len: usize) -> CursorResult<()> {
        bytes.into_iter().take(len).try_for_each(|byte| self.append(&[byte]))
    }

    /// Appends `bytes`, but counts the last one only if it `is_full`. If not, that byte is written again later.
    fn append_partial(&mut self, bytes: &[u8], is_full: bool) -> CursorResult<()> {
        self.append(&bytes[..bytes.len() - usize::from(!is_full)])
    }

    /// Appends `len` copies of `byte`. Returns `None` if that cannot be done in one piece.
    fn repeat(&mut self, byte: u8, len: usize) -> Option<()> {
        self.claim(len).map(|space| space.fill(byte))
    }

    /// The number of bytes in the buffer.
    fn written(&self) -> usize;

    /// Drops all but the first `len` bytes, so that the diagnostic cursor can start again.
    fn truncated(self, len: usize) -> Self;

    /// Prepares for `len` more bytes, and fails if they cannot fit.
    fn require(&mut self, _len: usize) -> CursorResult<()> {
        Ok(())
    }

    /// Appends `len` bytes for the caller to fill. Returns `None` if the buffer is full or keeps no bytes.
    fn claim(&mut self, _len: usize) -> Option<&mut [u8]> {
        None
    }

    /// The bytes written so far, if the buffer keeps them.
    fn written_bytes(&mut self) -> Option<&mut [u8]> {
        None
    }

    /// Moves the buffer's state into a local value, which can stay in registers. `None` if that gains nothing.
    fn move_out(&mut self) -> Option<Self> {
        None
    }
}

/// A caller's slice, filled from the front.
pub(crate) struct SliceBuffer<'a> {
    bytes: &'a mut [u8],
    written: usize,
}

impl<'a> SliceBuffer<'a> {
    #[inlined]
    pub(crate) fn new(bytes: &'a mut [u8]) -> Self {
        Self { bytes, written: 0 }
    }
}

#[inlined]
impl Buffer for SliceBuffer<'_> {
    fn append(&mut self, bytes: &[u8]) -> CursorResult<()> {
        self.claim(bytes.len()).ok_or(Abort)?.copy_from_slice(bytes);
        Ok(())
    }

    fn append_partial(&mut self, bytes: &[u8], is_full: bool) -> CursorResult<()> {
        self.append(bytes).map(|()| self.written -= usize::from(!is_full))
    }

    fn written(&self) -> usize {
        self.written
    }

    fn truncated(self, len: usize) -> Self {
        Self { bytes: self.bytes, written: len }
    }

    fn require(&mut self, len: usize) -> CursorResult<()> {
        if self.bytes.len() - self.written < len { Err(Abort) } else { Ok(()) }
    }

    fn claim(&mut self, len: usize) -> Option<&mut [u8]> {
        let claimed = self.bytes.get_mut(self.written..)?.get_mut(..len)?;
        self.written += len;
        Some(claimed)
    }

    fn written_bytes(&mut self) -> Option<&mut [u8]> {
        Some(self.bytes.get_mut(..self.written).unwrap_or_default())
    }
}

#[cfg(feature = "alloc")]
#[inlined]
impl Buffer for &mut Vec<u8> {
    fn append(&mut self, bytes: &[u8]) -> CursorResult<()> {
        self.extend_from_slice(bytes);
        Ok(())
    }

    fn append_first(&mut self, bytes: [u8; 8], len: usize) -> CursorResult<()> {
        let end = self.len() + len;
        self.extend_from_slice(&bytes);
        self.truncate(end);
        Ok(())
    }

    fn append_partial(&mut self, bytes: &[u8], is_full: bool) -> CursorResult<()> {
        self.extend_from_slice(bytes);
        self.truncate(self.len() - usize::from(!is_full));
        Ok(())
    }

    fn written(&self) -> usize {
        self.len()
    }

    fn truncated(self, len: usize) -> Self {
        self.truncate(len);
        self
    }

    fn require(&mut self, len: usize) -> CursorResult<()> {
        self.reserve(len);
        Ok(())
    }

    fn claim(&mut self, len: usize) -> Option<&mut [u8]> {
        let start = self.len();
        self.resize(start + len, 0);
        self.get_mut(start..)
    }

    fn written_bytes(&mut self) -> Option<&mut [u8]> {
        Some(self)
    }
}

/// Counts bytes and keeps none, for a run that only checks a value.
pub(crate) struct Discard(pub(crate) usize);

#[inlined]
impl Buffer for Discard {
    fn append(&mut self, bytes: &[u8]) -> CursorResult<()> {
        self.0 += bytes.len();
        Ok(())
    }

    fn written(&self) -> usize {
        self.0
    }

    fn truncated(self, len: usize) -> Self {
        Self(len)
    }
}
