//! Cursors behind non-generic types.
//!
//! A custom codec is an ordinary function, so it cannot be generic over the cursor. To read or write a nested layout it
//! gets an [`ErasedSource`] or an [`ErasedSink`], which is an enum of a few concrete cursors.

mod cursors;
mod output;

pub use cursors::{ErasedSink, ErasedSource};
pub(crate) use cursors::{SinkKind, SourceKind};
pub(crate) use output::ErasedOutput;
