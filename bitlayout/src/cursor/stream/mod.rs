//! Stream.

mod buffer;
mod input;

pub(crate) use buffer::ReadBuffer;
pub(crate) use input::StreamInput;
