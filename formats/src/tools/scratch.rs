//! Scratch files, to which `shuffle` and `dedup` spill what does not fit in memory.

use std::fs::File;
use std::io::{self, BufRead, BufReader, BufWriter, Read, Seek, Write};
use std::path::{Path, PathBuf};

use bitlayout::{BitLayout, FixedLayout};

use crate::adapters::codec::binary;
use crate::error::Error;
use crate::io::{Temporary, Writer};

const BUFFER_BYTES: usize = 64 << 10;

/// Spilled data is partitioned into 64 files, so three levels stay within 256 open files.
pub(super) const PARTITION_BITS: u32 = 6;

/// The memory and disk space that [`shuffle`](super::shuffle()) and [`dedup`](super::dedup()) may use.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Scratch {
    /// The maximum number of bytes of data to hold at once: 1 GiB unless changed.
    pub memory: usize,
    /// Where to make a directory for the rest. Unless changed it is beside the output, or with no output file in the
    /// system's temporary directory.
    pub directory: Option<PathBuf>,
}

impl Default for Scratch {
    fn default() -> Self {
        Self { memory: 1 << 30, directory: None }
    }
}

/// The directory in which spill files are made.
pub(super) struct ScratchSpace {
    parent: PathBuf,
    /// The temporary directory in `parent`, made when it is first needed.
    directory: Option<Temporary>,
}

impl ScratchSpace {
    pub(super) fn new(scratch: &Scratch, output: Option<&Writer<'_>>) -> Result<Self, Error> {
        let beside = || output.and_then(Writer::parent).map(Path::to_path_buf);
        let parent = scratch.directory.clone().or_else(beside).unwrap_or_else(std::env::temp_dir);
        let mut space = Self { parent, directory: None };
        if scratch.directory.is_some() {
            // A bad directory should show now, and not when the memory is full.
            space.spill_file()?;
        }
        Ok(space)
    }

    /// Creates a spill file. The file has no name, and so vanishes however the process ends.
    pub(super) fn spill_file(&mut self) -> Result<SpillWriter, Error> {
        let mut file = || {
            let directory = match &self.directory {
                Some(directory) => directory,
                None => self.directory.insert(Temporary::directory(&self.parent)?),
            };
            tempfile::tempfile_in(directory.path())
        };
        let file = file().map_err(|cause| self.failure(cause))?;
        Ok(SpillWriter(BufWriter::with_capacity(BUFFER_BYTES, file)))
    }

    pub(super) fn failure(&self, cause: impl Into<io::Error>) -> Error {
        Error::io(format_args!("scratch space in {}", self.parent.display()), cause.into())
    }
}

/// The header of each record in a spill file.
#[derive(BitLayout)]
#[layout(bytes = 12, order = lsb)]
pub(super) struct SpillHeader {
    pub(super) number: u64,
    pub(super) len: u32,
}

pub(super) const SPILL_HEADER_BYTES: usize = binary::size_of::<SpillHeader>();

/// A file of records, each with a number, to be read back once in their order.
pub(super) struct SpillWriter(BufWriter<File>);

impl SpillWriter {
    pub(super) fn add(&mut self, number: u64, record: &[u8], space: &ScratchSpace) -> Result<(), Error> {
        let mut write = || {
            self.0.write_all(&SpillHeader { number, len: record.len() as u32 }.to_bytes()?)?;
            self.0.write_all(record)
        };
        write().map_err(|cause| space.failure(cause))
    }

    pub(super) fn rewind(self, space: &ScratchSpace) -> Result<SpillReader, Error> {
        let mut file = self.0.into_inner().map_err(|cause| space.failure(cause))?;
        file.rewind().map_err(|cause| space.failure(cause))?;
        Ok(SpillReader { file: BufReader::with_capacity(BUFFER_BYTES, file), record: Vec::new() })
    }
}

pub(super) struct SpillReader {
    file: BufReader<File>,
    record: Vec<u8>,
}

impl SpillReader {
    pub(super) fn next(&mut self, space: &ScratchSpace) -> Result<Option<(u64, &[u8])>, Error> {
        let mut read = || {
            if self.file.fill_buf()?.is_empty() {
                return io::Result::Ok(None);
            }
            let mut header = [0; SPILL_HEADER_BYTES];
            self.file.read_exact(&mut header)?;
            let SpillHeader { number, len } = SpillHeader::from_bytes(&header)?;
            self.record.resize(len as usize, 0);
            self.file.read_exact(&mut self.record).map(|()| Some(number))
        };
        Ok(read().map_err(|cause| space.failure(cause))?.map(|number| (number, &self.record[..])))
    }
}
