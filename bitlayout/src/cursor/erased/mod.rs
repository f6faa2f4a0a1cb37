//! Erased.

mod layouts;
mod output;

pub use layouts::{ErasedSink, ErasedSource};
pub(crate) use layouts::{SinkKind, SourceKind};
pub(crate) use output::ErasedOutput;
