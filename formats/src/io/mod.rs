//! Files and streams of records.

mod chunks;
mod compression;
mod destination;
mod detect;
mod frames;
mod joining;
mod names;
mod reader;
mod records;
mod source;
mod temporary;
mod writer;

pub(crate) use chunks::{Chunk, ChunkEnd, Chunks, Place};
use compression::Compression;
pub(crate) use detect::read_small_text;
pub(crate) use frames::BadFrame;
pub use reader::Reader;
pub use records::Records;
pub(crate) use source::{Source, fill};
pub(crate) use temporary::Temporary;
pub use temporary::remove_temporary_files;
pub use writer::{Overwrite, Writer};
