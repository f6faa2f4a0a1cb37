//! Finds the size of a field before it is written, for `size_of` and `byte_prefix`.
//!
//! A [`Counter`] walks the field. It notes in a [`Plan`] each size that it needs on the way, and the
//! cursor that then writes the field takes them from there. So however deeply regions nest, each value
//! is visited twice.

mod counter;
mod measured;
mod plan;
mod tally;

pub(crate) use counter::Counter;
pub(crate) use measured::afresh;
pub use measured::{AsMeasured, Measured};
pub use plan::Plan;
pub use tally::Tally;
