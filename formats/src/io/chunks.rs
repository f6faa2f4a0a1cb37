//! Cuts a stream into chunks of whole records, which threads can decode independently.

use super::salvage::{Salvage, Salvaged};
use super::{ByteStream, Chunk, joining};
use crate::adapters::Format;
use crate::adapters::codec::{Blocks, Framing, MAX_RECORD_BYTES, ReadSettings, SummaryNote, too_large};
use crate::error::{ErrorKind, RecordFault};

/// The target size of a chunk. Cuts never depend on the number of threads or the size of a read, so no result does.
const CHUNK_BYTES: usize = 128 << 10;

pub(crate) struct Chunks<'a> {
    pub(crate) source: ByteStream<'a>,
    pub(crate) format: Format,
    pub(crate) settings: ReadSettings,
    /// Takes over `source` when bad binary records are skipped, as their ends are found only by searching for a valid
    /// one.
    salvage: Option<Salvage<'a>>,
    /// Bytes that have been read, and that start the next chunk.
    carry: Vec<u8>,
    offset: u64,
    pub(crate) is_over: bool,
}

impl<'a> Chunks<'a> {
    pub(crate) fn new(source: ByteStream<'a>, format: Format) -> Self {
        Self {
            source,
            format,
            settings: ReadSettings::default(),
            salvage: None,
            carry: Vec::new(),
            offset: 0,
            is_over: false,
        }
    }

    /// Overwrites `chunk` with the next one, if there is one.
    pub(crate) fn next(&mut self, chunk: &mut Chunk) -> bool {
        if self.is_over {
            return false;
        }
        let mut bytes = std::mem::take(&mut chunk.bytes);
        bytes.clear();
        bytes.append(&mut self.carry);
        *chunk = Chunk { bytes, offset: self.offset, settings: self.settings, ..Chunk::default() };
        let framing = self.format.spec().framing;
        let is_single = matches!(framing, Framing::WholeFile);
        if self.settings.skips_bad && !self.format.is_text() && !is_single {
            self.fill_intact(chunk);
            return true;
        }
        let filled = match framing {
            Framing::Blocks(blocks) => self.fill_block(blocks, chunk),
            _ => self.fill(framing, &mut chunk.bytes),
        };
        chunk.fault = filled.err();
        let is_empty = |fault: &RecordFault| is_single && fault.kind() == ErrorKind::Truncated;
        chunk.skipped_after = (self.settings.skips_bad && chunk.fault.as_ref().is_some_and(is_empty)).into();
        self.is_over |= chunk.fault.is_some();
        if self.offset == 0 && self.format.is_text() {
            chunk.at = framing.title_len(&chunk.bytes);
            chunk.notes.count_many(SummaryNote::Title, (chunk.at > 0).into());
        }
        self.offset += chunk.bytes.len() as u64;
        true
    }

    /// Leaves whole records in `bytes`, or else the last bytes that there are.
    fn fill(&mut self, framing: Framing, bytes: &mut Vec<u8>) -> Result<(), RecordFault> {
        let mut wanted = bytes.len() + CHUNK_BYTES;
        loop {
            let lasted = super::fill(&mut self.source, bytes, wanted.min(MAX_RECORD_BYTES + 1));
            if let Ok(false) = lasted {
                self.is_over = true;
                let is_missing = bytes.is_empty() && matches!(framing, Framing::WholeFile);
                return if is_missing {
                    Err(RecordFault::new(ErrorKind::Truncated, "the file is empty"))
                } else {
                    Ok(())
                };
            }
            let len = framing.whole_len(bytes);
            if let Err(cause) = lasted {
                bytes.truncate(len);
                return Err(RecordFault::from(cause).after(len));
            }
            let may_grow = self.settings.joins && bytes.len() <= MAX_RECORD_BYTES;
            let len = if may_grow { joining::last_game_start(self.format, &bytes[..len]) } else { len };
            if len > 0 {
                self.carry.extend(bytes.drain(len..));
                return Ok(());
            }
            if bytes.len() > MAX_RECORD_BYTES {
                // In binary data so long a record is damage, and the decoder can say where.
                bytes.truncate(if self.format.is_text() { 0 } else { MAX_RECORD_BYTES });
                return Err(too_large());
            }
            wanted *= 2;
        }
    }

    /// Fills `chunk` with adjacent valid records. Any damage after them becomes the chunk's fault.
    fn fill_intact(&mut self, chunk: &mut Chunk) {
        let (format, source) = (self.format, &mut self.source);
        let salvage = self
            .salvage
            .get_or_insert_with(|| Salvage::new(std::mem::replace(source, Box::new(std::io::empty())), format));
        let mut wanted = chunk.bytes.len() + CHUNK_BYTES;
        while chunk.fault.is_none() && !self.is_over {
            let len = chunk.bytes.len();
            match salvage.next() {
                Ok(Some(Salvaged::Record(bytes, tally))) => {
                    chunk.bytes.extend_from_slice(bytes);
                    // The decoder finds the other notes again.
                    chunk.notes.count_many(SummaryNote::BeforeZeros, tally.notes.get(SummaryNote::BeforeZeros));
                }
                Ok(Some(Salvaged::Filler(header))) if len == 0 => chunk.offset += header.len() as u64,
                Ok(Some(Salvaged::Filler(header))) => {
                    self.offset = chunk.offset + (len + header.len()) as u64;
                    return;
                }
                Ok(Some(Salvaged::Damage(bytes, fault))) => {
                    let whole = |size: usize| (bytes.end - bytes.start).div_ceil(size as u64);
                    chunk.skipped_after =
                        if let Framing::Fixed(size) = format.spec().framing { whole(size) } else { 1 };
                    (chunk.fault, self.offset) = (Some(fault.after(len)), bytes.end);
                }
                // The records of a bad frame may be altered, so this fault is never skipped.
                Ok(Some(Salvaged::BadFrame(_, cause))) | Err(cause) => {
                    (chunk.fault, self.is_over) = (Some(RecordFault::from(cause).after(len)), true);
                }
                Ok(None) => self.is_over = true,
            }
            if chunk.bytes.len() >= wanted {
                let may_grow = self.settings.joins && len <= MAX_RECORD_BYTES;
                let len = if may_grow { joining::last_game_start(format, &chunk.bytes) } else { chunk.bytes.len() };
                if len > 0 {
                    self.carry.extend(chunk.bytes.drain(len..));
                    self.offset = chunk.offset + len as u64;
                    return;
                }
                wanted *= 2;
            }
        }
    }

    /// Fills `chunk` with one block, including its header.
    fn fill_block(&mut self, blocks: &Blocks, chunk: &mut Chunk) -> Result<(), RecordFault> {
        let Blocks { noun, header_len, read_header, .. } = *blocks;
        let lasted = super::fill(&mut self.source, &mut chunk.bytes, header_len);
        chunk.at = chunk.bytes.len();
        if !lasted? && chunk.bytes.is_empty() {
            self.is_over = true;
            return Ok(());
        }
        let len = read_header(&chunk.bytes).map_err(|error| RecordFault::from(error).in_field(noun))?;
        let lasted = super::fill(&mut self.source, &mut chunk.bytes, header_len + len);
        let end = chunk.bytes.len();
        if !lasted.map_err(|cause| RecordFault::from(cause).after(end))? {
            let reason = format_args!("the input ends after {} of the {noun}'s {len} bytes", end - header_len);
            return Err(RecordFault::new(ErrorKind::Truncated, reason).after(end));
        }
        Ok(())
    }
}
