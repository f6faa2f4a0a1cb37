//! Files and streams of records.

mod chunks;
mod compression;
mod destination;
mod detect;
mod frames;
mod reader;
mod records;
mod temporary;
mod writer;

pub(crate) use chunks::{Chunk, ChunkEnd, Chunks, Place};
pub(crate) use compression::Compression;
pub(crate) use detect::read_small_text;
pub(crate) use frames::BadFrame;
pub use reader::Reader;
pub use records::Records;
pub(crate) use temporary::Temporary;
pub use temporary::remove_temporary_files;
pub use writer::{Overwrite, Writer};

use std::io::{self, Read};

pub(crate) type Source<'a> = Box<dyn Read + Send + 'a>;

/// Reads until `bytes` has `len` of them. Returns whether the source lasted that long. It reserves
/// only as data arrives, so a length from a damaged file is harmless.
pub(crate) fn fill(source: &mut Source<'_>, bytes: &mut Vec<u8>, len: usize) -> io::Result<bool> {
    source.take(len.saturating_sub(bytes.len()) as u64).read_to_end(bytes)?;
    Ok(bytes.len() >= len)
}
