//! The public `Writer`, which writes games and positions to a file or a stream.

use std::fmt;
use std::fs::File;
use std::io::{self, Read, Seek, Write};
use std::path::Path;

use super::Compression;
use super::destination::Destination;
use super::target::names_directory;
use crate::adapters::Format;
use crate::adapters::codec::{Batch, EncodedRecords, Framing};
use crate::chess::{Entry, Game};
use crate::error::{Error, ErrorKind, RecordFault, Remedy};
use crate::kernel::Portable;

/// What to do if the output exists.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Overwrite {
    /// Fail, and leave the existing output as it is.
    Refuse,
    /// Replace the existing output, once the new one is complete.
    Replace,
}

/// Writes any format. Call [`finish`](Self::finish) at the end.
///
/// A record that the format cannot hold is an error, and writes nothing.
///
/// ```
/// use formats::{Entry, Format, Position, Writer};
///
/// let mut bytes = Vec::new();
/// let mut writer = Writer::new("example", &mut bytes, Format::Hoover);
/// writer.write_entry(&Entry::new(Position::start(), None, None))?;
/// writer.finish()?;
/// assert_eq!(bytes.len(), 24);
/// # Ok::<(), formats::Error>(())
/// ```
pub struct Writer<'a> {
    name: String,
    format: Format,
    destination: Destination<'a>,
    /// The block so far, or the one record that a file can have.
    held: Vec<u8>,
    flushes_each: bool,
    batch: Batch,
    encoded: EncodedRecords,
}

impl Writer<'static> {
    /// Writes beside `path`, and gives the file that name in `finish`. Without that, nothing remains.
    ///
    /// A name that ends in `.zst`, `.gz`, `.bz2` or `.xz` is compressed. For a format of one position in a file, a
    /// directory, or a path that ends in a separator, gets a numbered file for each position.
    ///
    /// A link is followed. A pipe, a device or an open descriptor, such as `/dev/stdout`, is written in place.
    pub fn create(path: impl AsRef<Path>, format: Format, overwrite: Overwrite) -> Result<Self, Error> {
        let (path, spec) = (path.as_ref(), format.spec());
        let destination = match spec.framing {
            Framing::WholeFile if names_directory(path) => Destination::directory(path, spec.extensions[0], overwrite),
            _ => Destination::file(path, overwrite),
        };
        Ok(Self::to(path, destination.map_err(|fault| Error::from(fault).in_file(path.display()))?, format))
    }

    /// Adds to the end of a file, which it creates if need be. Each record goes to the file at once,
    /// so a crash can cut only the last. The file cannot be compressed, nor of a format of one position in a file.
    pub fn append(path: impl AsRef<Path>, format: Format) -> Result<Self, Error> {
        let path = path.as_ref();
        let is_single = matches!(format.spec().framing, Framing::WholeFile);
        if is_single || Compression::from_path(path).is_some() {
            let kind = if is_single { format.name() } else { "compressed" };
            return Err(Error::usage(format_args!("a {kind} file cannot be added to")).in_file(path.display()));
        }
        let file = open_at_end(path, format.is_text()).map_err(|cause| Error::io(path.display(), cause))?;
        Ok(Self { flushes_each: true, ..Self::new(path, file, format) })
    }
}

fn open_at_end(path: &Path, is_text: bool) -> io::Result<File> {
    let mut file = File::options().create(true).read(true).append(true).open(path)?;
    if is_text && file.metadata()?.len() > 0 {
        let mut last = [0];
        file.seek(io::SeekFrom::End(-1))?;
        file.read_exact(&mut last)?;
        if last != *b"\n" {
            file.write_all(b"\n")?;
        }
    }
    Ok(file)
}

impl<'a> Writer<'a> {
    /// Writes to a stream, which needs no buffering. `name` is for messages.
    pub fn new(name: impl AsRef<Path>, out: impl Write + Send + 'a, format: Format) -> Self {
        Self::to(name.as_ref(), Destination::stream(out), format)
    }

    fn to(name: &Path, destination: Destination<'a>, format: Format) -> Self {
        let name = name.display().to_string();
        Self {
            name,
            format,
            destination,
            held: Vec::new(),
            flushes_each: false,
            batch: Batch::default(),
            encoded: EncodedRecords::default(),
        }
    }

    /// The format of the output.
    pub fn format(&self) -> Format {
        self.format
    }

    /// Writes a game, or in a format of positions the one before each of its moves.
    pub fn write_game(&mut self, game: &Game) -> Result<(), Error> {
        self.batch.clear();
        self.batch.push_game(game)?;
        self.write_batch()
    }

    /// Writes a position on its own. Its move is written only in a format that has one with each position.
    pub fn write_entry(&mut self, entry: &Entry) -> Result<(), Error> {
        self.batch.clear();
        match entry.mv.filter(|_| self.format.spec().has_played_positions()) {
            Some(mv) => self.batch.replay(Portable, entry.position, entry.result).play(mv, entry.score)?,
            None => self.batch.push_position(entry.position, entry.score, entry.result),
        }
        self.write_batch()
    }

    /// Writes what is buffered, and gives a new file its name.
    pub fn finish(mut self) -> Result<(), Error> {
        let is_single = matches!(self.format.spec().framing, Framing::WholeFile) && !self.is_directory();
        if is_single && self.held.is_empty() {
            return Err(
                self.failure(RecordFault::cannot_hold("there is no position to write, and a file must have one"))
            );
        } else if is_single {
            self.destination.write(&self.held).map_err(|cause| self.failure(cause))?;
        }
        self.end_block()?;
        self.destination.finish().map_err(|fault| Error::from(fault).in_file(self.name))
    }

    fn write_batch(&mut self) -> Result<(), Error> {
        let mut encoded = std::mem::take(&mut self.encoded);
        encoded.clear();
        self.format.driver().encode(&self.batch, &mut encoded).map_err(|(_, fault)| self.failure(fault))?;
        self.put(&encoded)?;
        self.encoded = encoded;
        if self.flushes_each {
            self.end_block()?;
            self.destination.flush().map_err(|cause| self.failure(cause))?;
        }
        Ok(())
    }

    /// Writes records that are already in this format.
    pub(crate) fn put(&mut self, records: &EncodedRecords) -> Result<(), Error> {
        match self.format.spec().framing {
            Framing::Blocks(_) | Framing::WholeFile => records.records().try_for_each(|record| self.put_record(record)),
            _ => self.put_record(records.whole()),
        }
    }

    pub(crate) fn put_record(&mut self, record: &[u8]) -> Result<(), Error> {
        match self.format.spec().framing {
            Framing::Blocks(blocks) if self.held.len() >= blocks.target_len => self.end_block()?,
            Framing::Blocks(_) => {}
            Framing::WholeFile if !self.is_directory() && self.held.is_empty() => {}
            Framing::WholeFile if !self.is_directory() => {
                let reason = "a file holds one position, and there are several; name a directory, such as `out/`";
                return Err(self.failure(RecordFault::new(ErrorKind::Usage, reason).with_remedy(Remedy::WriteOne)));
            }
            _ => return self.put_verbatim(record),
        }
        self.held.extend_from_slice(record);
        Ok(())
    }

    /// Writes bytes that are complete as they are, the headers of blocks included.
    pub(crate) fn put_verbatim(&mut self, bytes: &[u8]) -> Result<(), Error> {
        self.end_block()?;
        self.destination.write(bytes).map_err(|cause| self.failure(cause))
    }

    /// The directory in which the output is being made.
    pub(crate) fn parent(&self) -> Option<&Path> {
        self.destination.parent()
    }

    /// Writes the block so far, if there is one.
    fn end_block(&mut self) -> Result<(), Error> {
        let Some(blocks) = self.format.spec().framing.blocks().filter(|_| !self.held.is_empty()) else { return Ok(()) };
        let header = (blocks.write_header)(self.held.len()).map_err(|error| self.failure(error))?;
        self.held.splice(..0, header);
        let written = self.destination.write(&self.held);
        self.held.clear();
        written.map_err(|cause| self.failure(cause))
    }

    fn is_directory(&self) -> bool {
        matches!(self.destination, Destination::Directory { .. })
    }

    pub(crate) fn failure(&self, fault: impl Into<RecordFault>) -> Error {
        Error::from(fault.into()).in_file(&self.name)
    }
}

impl fmt::Debug for Writer<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Writer").field("name", &self.name).field("format", &self.format).finish_non_exhaustive()
    }
}
