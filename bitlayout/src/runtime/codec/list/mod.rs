//! Lists: a way to end, a codec for the elements, and perhaps a state that passes along them.
//!
//! Each way to end is written once. It reads into something that can [`Gather`] elements, and writes from [`Items`].

#[cfg(feature = "alloc")]
mod bytes;
mod carrying;
mod endings;
mod filled;
mod gather;
mod items;
mod listed;
#[cfg(feature = "alloc")]
mod owned;
mod until;

#[cfg(feature = "alloc")]
pub use bytes::RestOfBytes;
pub use carrying::Carrying;
pub(crate) use endings::least_bits;
pub use endings::{Counted, Prefixed, Rest, Terminated};
pub use filled::Filled;
pub(crate) use filled::bits_before;
pub(super) use gather::Passed;
pub use items::Items;
pub use listed::{ListCodec, Listed};
#[cfg(feature = "alloc")]
pub use owned::VecCodec;
pub use until::Until;
