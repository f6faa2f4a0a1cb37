//! The word-at-a-time cursors.
//!
//! Everything here inlines into the generated function, where widths and offsets are constants.
//! A fast cursor may also stop on valid data that it has no quick way to handle, such as a large
//! struct of the other order in the middle of a byte; the careful one then does the work.

mod any_output;
mod bulk;
mod gathering;
mod input;
mod output;
mod sink;
mod source;
mod words;

pub(crate) use any_output::AnyOutput;
pub(crate) use input::{Input, Slice};
pub(crate) use output::{Buffer, Bytes, Discard, Output, Window};
pub(crate) use sink::FastSink;
pub(crate) use source::{FastSource, read_in};
