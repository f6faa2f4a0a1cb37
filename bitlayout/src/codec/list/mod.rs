//! Lists: a way to end, a codec for the elements, and perhaps a state that passes along them.
//!
//! Each way to end is written once. It reads into something that can [`Collect`] elements, and writes from [`ListItems`].

#[cfg(feature = "alloc")]
mod bytes;
mod collect;
mod endings;
mod filled;
#[cfg(feature = "alloc")]
mod owned;
mod plain;
mod stateful;
mod until;

#[cfg(feature = "alloc")]
pub use bytes::RestOfBytes;
pub use collect::InPlaceElements;
pub(crate) use endings::min_element_bits;
pub use endings::{Counted, Prefixed, Rest, Terminated};
pub use filled::Filled;
#[cfg(feature = "alloc")]
pub use owned::VecCodec;
pub use plain::{ListCodec, PlainList};
pub use stateful::StatefulList;
pub use until::Until;
