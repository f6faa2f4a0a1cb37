//! The type of an input stream, and how buffers are filled from one.

use std::io::{self, Read};

pub(crate) type ByteStream<'a> = Box<dyn Read + Send + 'a>;

/// Reads until `bytes` has `len` of them. Returns whether the source lasted that long. It reserves
/// only as data arrives, so a length from a damaged file is harmless.
pub(crate) fn fill(source: &mut ByteStream<'_>, bytes: &mut Vec<u8>, len: usize) -> io::Result<bool> {
    source.take(len.saturating_sub(bytes.len()) as u64).read_to_end(bytes)?;
    Ok(bytes.len() >= len)
}
