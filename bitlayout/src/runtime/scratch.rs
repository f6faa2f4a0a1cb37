//! Room for a copy of some bytes: on the heap, or with no allocator a fixed amount on the stack.

use super::fast::Buffer;

#[cfg(feature = "alloc")]
pub struct Scratch(alloc::vec::Vec<u8>);

#[cfg(not(feature = "alloc"))]
pub struct Scratch([u8; Self::MOST_BYTES]);

#[cfg(feature = "alloc")]
impl Scratch {
    pub(super) fn new() -> Self {
        Self(alloc::vec::Vec::new())
    }

    /// It starts empty.
    pub(super) fn buffer(&mut self) -> impl Buffer {
        self.0.clear();
        &mut self.0
    }
}

#[cfg(not(feature = "alloc"))]
impl Scratch {
    pub(super) fn new() -> Self {
        Self([0; _])
    }

    pub(super) fn buffer(&mut self) -> impl Buffer {
        super::fast::Window::new(&mut self.0)
    }
}

impl Scratch {
    /// With no allocator, enough for an Ethernet frame.
    pub(super) const MOST_BYTES: usize = if cfg!(feature = "alloc") { usize::MAX } else { 2048 };

    pub(super) fn first(&self, len: usize) -> &[u8] {
        &self.0[..len]
    }
}
