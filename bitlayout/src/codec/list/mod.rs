//! The codecs of lists. Each has an ending, a codec for the elements, and optionally a state that passes from one
//! element to the next.
//!
//! Each ending is written once, for `Vec`, `String`, slices and `List` alike. It reads into any
//! [`Collect`](collect::Collect), and writes from any [`ListItems`](crate::protocol::ListItems).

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
