//! A stream cut into runs of whole records, which threads can decode apart.

use super::{Source, joining};
use crate::adapters::Format;
use crate::adapters::codec::{Batch, Blocks, Framing, MAX_RECORD_BYTES, Note, lines, too_large};
use crate::error::{Error, ErrorKind, Fault, Location};

/// It never depends on the number of threads or the size of a read, so neither does any result.
const CHUNK_BYTES: usize = 128 << 10;

/// With the game that passes it, about what fits the first-level cache.
const BATCH_ROWS: u16 = 256;

pub(crate) struct Chunks<'a> {
    pub(crate) source: Source<'a>,
    pub(crate) format: Format,
    /// Whether positions are made into games. Then no chunk or batch ends inside one.
    pub(crate) joins: bool,
    /// Read, and the start of the next chunk.
    carry: Vec<u8>,
    offset: u64,
    pub(crate) is_over: bool,
}

#[derive(Default)]
pub(crate) struct Chunk {
    pub(crate) bytes: Vec<u8>,
    /// Of `bytes` in the stream.
    pub(crate) offset: u64,
    /// Where decoding goes on.
    pub(crate) at: usize,
    /// How many records lie before `at`.
    pub(crate) records: u64,
    /// What is wrong after those records.
    pub(crate) fault: Option<Fault>,
    has_title: bool,
    joins: bool,
}

impl<'a> Chunks<'a> {
    pub(crate) fn new(source: Source<'a>, format: Format) -> Self {
        Self { source, format, joins: false, carry: Vec::new(), offset: 0, is_over: false }
    }

    /// Overwrites `chunk` with the next one, if there is one.
    pub(crate) fn next(&mut self, chunk: &mut Chunk) -> bool {
        if self.is_over {
            return false;
        }
        let mut bytes = std::mem::take(&mut chunk.bytes);
        bytes.clear();
        bytes.append(&mut self.carry);
        *chunk = Chunk { bytes, offset: self.offset, joins: self.joins, ..Chunk::default() };
        let framing = self.format.spec().framing;
        let filled = match framing {
            Framing::Blocks(blocks) => self.fill_block(blocks, chunk),
            _ => self.fill(framing, &mut chunk.bytes),
        };
        chunk.fault = filled.err();
        self.is_over |= chunk.fault.is_some();
        if self.offset == 0 && self.format.is_text() {
            chunk.at = framing.title_len(&chunk.bytes);
            chunk.has_title = chunk.at > 0;
        }
        self.offset += chunk.bytes.len() as u64;
        true
    }

    /// Leaves whole records in `bytes`, or else the last bytes that there are.
    fn fill(&mut self, framing: Framing, bytes: &mut Vec<u8>) -> Result<(), Fault> {
        let mut wanted = bytes.len() + CHUNK_BYTES;
        loop {
            let lasted = super::fill(&mut self.source, bytes, wanted.min(MAX_RECORD_BYTES + 1));
            if let Ok(false) = lasted {
                self.is_over = true;
                let is_missing = bytes.is_empty() && matches!(framing, Framing::WholeFile);
                return if is_missing { Err(Fault::new(ErrorKind::Truncated, "the file is empty")) } else { Ok(()) };
            }
            let len = framing.whole_len(bytes);
            if let Err(cause) = lasted {
                bytes.truncate(len);
                return Err(Fault::from(cause).after(len));
            }
            let may_grow = self.joins && bytes.len() <= MAX_RECORD_BYTES;
            let len = if may_grow { joining::last_game_start(self.format, &bytes[..len]) } else { len };
            if len > 0 {
                self.carry.extend(bytes.drain(len..));
                return Ok(());
            }
            if bytes.len() > MAX_RECORD_BYTES {
                // In binary data this is damage, and the decoder can say where.
                bytes.truncate(if self.format.is_text() { 0 } else { MAX_RECORD_BYTES });
                return Err(too_large());
            }
            wanted *= 2;
        }
    }

    /// A chunk is one block, with its header.
    fn fill_block(&mut self, blocks: &Blocks, chunk: &mut Chunk) -> Result<(), Fault> {
        let Blocks { noun, header_len, read_header, .. } = *blocks;
        let lasted = super::fill(&mut self.source, &mut chunk.bytes, header_len);
        chunk.at = chunk.bytes.len();
        if !lasted? && chunk.bytes.is_empty() {
            self.is_over = true;
            return Ok(());
        }
        let len = read_header(&chunk.bytes).map_err(|error| Fault::from(error).in_field(noun))?;
        let lasted = super::fill(&mut self.source, &mut chunk.bytes, header_len + len);
        let end = chunk.bytes.len();
        if !lasted.map_err(|cause| Fault::from(cause).after(end))? {
            let reason = format_args!("the input ends after {} of the {noun}'s {len} bytes", end - header_len);
            return Err(Fault::new(ErrorKind::Truncated, reason).after(end));
        }
        Ok(())
    }
}

impl Chunk {
    /// Overwrites `batch` with the next records. Returns whether there may be more.
    pub(crate) fn decode(&mut self, format: Format, batch: &mut Batch) -> bool {
        batch.clear();
        if std::mem::take(&mut self.has_title) {
            batch.notes.count(Note::Title);
        }
        batch.joins = self.joins;
        let mut decoded = format.driver().decode(&self.bytes, &mut self.at, batch, BATCH_ROWS);
        if self.joins && decoded.is_ok() {
            decoded = joining::finish_game(format, &self.bytes, &mut self.at, batch);
        }
        self.records += batch.spans.len() as u64;
        if let Err(fault) = decoded {
            batch.drop_unfinished();
            self.fail(fault);
        }
        self.at < self.bytes.len()
    }

    /// Ends the chunk at the record that starts at `at`.
    pub(crate) fn fail(&mut self, fault: Fault) {
        // That the bytes run out is better explained by what cut them short.
        if self.fault.is_none() || fault.kind() != ErrorKind::Truncated {
            self.fault = Some(fault);
        }
        self.at = self.bytes.len();
    }

    /// Ends the chunk at record `source` of the last batch, which could not be written.
    pub(crate) fn refuse(&mut self, batch: &Batch, source: usize, fault: Fault) {
        self.records -= (batch.spans.len() - source) as u64;
        self.fail(fault.unplaced().after(batch.spans[source].start));
    }

    pub(crate) fn end(&mut self, format: Format) -> ChunkEnd {
        let len = self.fault.as_ref().map_or(self.bytes.len(), |fault| fault.byte().min(self.bytes.len()));
        let lines = if format.is_text() { lines::count(&self.bytes[..len]) } else { 0 };
        ChunkEnd { offset: self.offset, records: self.records, lines, fault: self.fault.take() }
    }
}

/// How a chunk went. The counts stop at the fault, if there is one.
pub(crate) struct ChunkEnd {
    offset: u64,
    records: u64,
    lines: u64,
    fault: Option<Fault>,
}

/// How far into a file its chunks have got, so that a fault in one can be placed.
pub(crate) struct Place {
    pub(crate) name: String,
    pub(crate) format: Format,
    /// The format that the data looks like, if that is not the one it is read as.
    likelier: Option<Format>,
    pub(crate) records: u64,
    lines: u64,
}

impl Place {
    pub(crate) fn new(name: String, format: Format, likelier: Option<Format>) -> Self {
        Self { name, format, likelier, records: 0, lines: 0 }
    }

    pub(crate) fn advance(&mut self, end: ChunkEnd) -> Result<(), Error> {
        self.records += end.records;
        self.lines += end.lines;
        let Some(mut fault) = end.fault else { return Ok(()) };
        let location = Location {
            noun: self.format.spec().unit.noun(),
            record: self.records + 1,
            byte: end.offset + fault.byte() as u64,
            line: self.format.is_text().then_some(self.lines + 1),
        };
        if let Some(other) = self.likelier.filter(|_| matches!(fault.kind(), ErrorKind::Invalid | ErrorKind::Truncated))
        {
            fault = fault
                .with_advice(format_args!("the data looks like {other} and not {}; try --from {other}", self.format));
        }
        Err(Error::from(fault).at(location).in_file(&self.name))
    }
}
