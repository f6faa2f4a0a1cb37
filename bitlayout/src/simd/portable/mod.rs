//! Bit packing for any processor, in 64-bit words (SWAR).
//!
//! The portable code finishes what a SIMD kernel leaves, and does all the work where there is none. It needs
//! no spare bytes after the data, unlike a kernel, so it can convert the very end of a buffer.

mod pack;
mod unpack;

pub(super) use pack::pack;
pub(super) use unpack::unpack;
