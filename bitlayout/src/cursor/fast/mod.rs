//! The word-at-a-time cursors.
//!
//! Everything here inlines into the generated function, where widths and offsets are constants.
//! A fast cursor may also stop on valid data that it has no quick way to handle, as docs/performance.md
//! lists; the careful one then does the work.

mod batching;
mod bulk;
mod indexed;
mod input;
mod output;
mod searching;
mod sink;
mod sink_bytes;
mod source;
mod source_bytes;
mod strategy;

pub(crate) use indexed::IndexedSlice;
pub use input::BitSlice;
pub(crate) use input::FastInput;
pub(crate) use output::{ByteOutput, FastOutput};
pub(crate) use sink::FastSink;
pub(crate) use source::FastSource;
