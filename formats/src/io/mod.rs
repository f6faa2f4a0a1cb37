//! Reads and writes files and streams of records, for any format.
//!
//! - Opening: `archives` lists an input's files, `peeked` and `frames` decompress each, `detect` and `names` find its
//!   format, and `survey` samples its labels. The result is a `part`.
//! - Reading: `chunks` cuts a part into runs of whole records, with `joining` to keep games together, and `chunk`
//!   decodes one. `progress` locates errors, and `incidents` counts warnings. `reader` and `records` are the public
//!   face.
//! - Recovering from damage: `scan` and `salvage`.
//! - Writing: `writer`, over `destination`, `target`, `temporary` and `compression`.

mod archives;
mod chunk;
mod chunks;
mod compression;
mod destination;
mod detect;
mod frames;
mod incidents;
mod joining;
mod names;
mod part;
mod peeked;
mod progress;
mod reader;
mod records;
mod salvage;
mod scan;
mod stream;
mod survey;
mod target;
mod temporary;
mod writer;

pub(crate) use chunk::Chunk;
pub(crate) use chunks::Chunks;
use compression::Compression;
pub(crate) use frames::BadFrame;
pub(crate) use incidents::{Incident, Incidents};
pub(crate) use part::InputPart;
pub(crate) use peeked::read_small_text;
pub(crate) use progress::{ChunkEnd, FileProgress, Findings};
pub use reader::Reader;
pub use records::Records;
pub(crate) use salvage::{Salvage, Salvaged};
use stream::{ByteStream, fill};
pub(crate) use temporary::Temporary;
pub use temporary::remove_temporary_files;
pub use writer::{Overwrite, Writer};
