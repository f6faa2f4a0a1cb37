//! The word-at-a-time cursors.
//!
//! Everything here inlines into the generated function, where widths and offsets are constants.
//! A fast cursor may also stop on valid data that it has no quick way to handle, as docs/performance.md
//! lists; the careful one then does the work.

mod any_output;
mod buffer;
mod gathering;
#[cfg(feature = "alloc")]
mod growing;
mod indexed;
mod input;
mod output;
mod runs;
pub(crate) mod searching;
mod shifting;
mod sink;
mod sink_bytes;
mod source;
mod source_bytes;
mod words;

pub(crate) use any_output::AnyOutput;
pub(crate) use buffer::{Buffer, Discard, Window};
#[cfg(feature = "alloc")]
pub(crate) use growing::Growing;
pub(crate) use indexed::Indexed;
pub(crate) use input::{Input, Slice};
pub(crate) use output::{Bytes, Output};
pub(crate) use sink::FastSink;
pub(crate) use source::{FastSource, read_in};
pub(crate) use words::{load, store};
