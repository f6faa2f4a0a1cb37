//! Scratch space for a copy of some bytes: on the heap, or without an allocator a fixed amount on the stack.

use super::slice::Buffer;
use crate::protocol::{Abort, CursorResult};

/// Scratch space, which a value is encoded to when the encoder needs to read it back.
pub struct ScratchBuffer {
    #[cfg(feature = "alloc")]
    bytes: alloc::vec::Vec<u8>,
    #[cfg(not(feature = "alloc"))]
    bytes: [u8; Self::MAX_BYTES],
    len: usize,
}

impl ScratchBuffer {
    /// The capacity. Without an allocator it is enough for an Ethernet frame.
    pub(crate) const MAX_BYTES: usize = if cfg!(feature = "alloc") { usize::MAX } else { 2048 };

    /// Empty scratch space.
    pub(crate) fn new() -> Self {
        Self {
            #[cfg(feature = "alloc")]
            bytes: alloc::vec::Vec::new(),
            #[cfg(not(feature = "alloc"))]
            bytes: [0; _],
            len: 0,
        }
    }

    /// The bytes that were written.
    pub(crate) fn bytes(&self) -> &[u8] {
        &self.bytes[..self.len]
    }
}

impl Buffer for &mut ScratchBuffer {
    const IS_TRIAL: bool = true;

    fn append(&mut self, bytes: &[u8]) -> CursorResult<()> {
        self.claim(bytes.len()).map(|space| space.copy_from_slice(bytes)).ok_or(Abort)
    }

    fn written(&self) -> usize {
        self.len
    }

    fn truncated(self, len: usize) -> Self {
        self.len = len;
        self
    }

    fn claim(&mut self, len: usize) -> Option<&mut [u8]> {
        let end = self.len.checked_add(len)?;
        #[cfg(feature = "alloc")]
        self.bytes.resize(end, 0);
        let space = self.bytes.get_mut(self.len..end)?;
        self.len = end;
        Some(space)
    }

    fn written_bytes(&mut self) -> Option<&mut [u8]> {
        Some(&mut self.bytes[..self.len])
    }
}
