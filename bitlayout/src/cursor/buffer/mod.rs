//! Buffers.

mod scratch;
mod slice;
mod terminator;
#[cfg(feature = "alloc")]
mod vec;

pub use scratch::ScratchBuffer;
pub(crate) use slice::{Buffer, Discard, SliceBuffer};
pub(crate) use terminator::TerminatorMatcher;
#[cfg(feature = "alloc")]
pub(crate) use vec::VecBuffer;
