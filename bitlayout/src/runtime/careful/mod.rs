//! The cursors that can say what went wrong.
//!
//! Each reads or writes in one order. A nested type of the other order gets a new cursor, a layer
//! on top of its container's, which passes it either whole bytes or one integer.

mod census;
mod ends;
mod erased;
mod layer;
mod lookahead;
mod report;
mod run;
mod sink;
mod source;
mod tape;

#[cfg(feature = "std")]
pub use census::careful_runs;
#[cfg(any(feature = "std", feature = "deku"))]
pub(crate) use ends::Trouble;
pub(crate) use ends::{ByteDrain, ByteFeed, Drain, Supply};
pub(crate) use erased::Fields;
pub(crate) use report::Report;
pub use run::own_order;
pub(crate) use run::{Run, fickle, left_over};
pub(crate) use sink::CarefulSink;
pub(crate) use source::CarefulSource;
