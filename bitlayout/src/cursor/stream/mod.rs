//! The input from an `io::Read`: a buffer that lasts between records, and a cursor input that fills it on demand.

mod buffer;
mod input;

pub(crate) use buffer::ReadBuffer;
pub(crate) use input::StreamInput;
