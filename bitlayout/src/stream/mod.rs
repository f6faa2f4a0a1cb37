//! Records from any `Read`.
//!
//! A record is first tried on what is buffered. One that runs past that is read again by a cursor that
//! waits for its input, so the time stays linear however the input is cut into reads.

mod buffer;
mod intake;
mod reader;

pub use reader::StreamReader;
