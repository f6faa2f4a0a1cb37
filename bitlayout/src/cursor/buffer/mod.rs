//! The destinations that encoders write whole bytes to.
//!
//! Both the fast and the diagnostic sink write to a [`Buffer`], so the driver can discard the first one's output and
//! let the second start again.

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
