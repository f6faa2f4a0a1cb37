//! `Vec` fields: a way to end, a codec for the elements, and perhaps a state that passes along them.

mod bytes;
mod carrying;
mod elements;
mod endings;
mod filled;
mod listed;
mod until;

pub use bytes::RestOfBytes;
pub use carrying::Carrying;
pub use endings::{Counted, Prefixed, Rest, Terminated};
pub use filled::Filled;
pub(crate) use filled::bits_before;
pub use listed::{List, Listed};
pub use until::Until;
