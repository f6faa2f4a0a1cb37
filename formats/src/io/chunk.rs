//! A chunk: a run of whole records that one thread decodes, a batch at a time.

use super::joining;
use super::progress::{ChunkEnd, Findings};
use crate::adapters::Format;
use crate::adapters::codec::{Batch, ReadSettings, SummaryNotes, lines};
use crate::error::{ErrorKind, RecordFault};

/// A batch ends with the record that reaches this many rows, which about fills the first-level cache.
const BATCH_ROWS: u16 = 256;

#[derive(Default)]
pub(crate) struct Chunk {
    pub(crate) bytes: Vec<u8>,
    /// The offset of `bytes` in the stream.
    pub(crate) offset: u64,
    /// The offset in `bytes` of the next record to decode.
    pub(crate) at: usize,
    /// How many records lie before `at`.
    pub(crate) records: u64,
    /// The fault that follows the decoded records, if any.
    pub(crate) fault: Option<RecordFault>,
    /// How many bad records `fault` stands for, if they are to be skipped.
    pub(super) skipped_after: u64,
    /// The findings since a caller last took them.
    pub(crate) findings: Findings,
    /// Notes from cutting the chunk, which the first batch takes over.
    pub(super) notes: SummaryNotes,
    pub(super) settings: ReadSettings,
    /// How many records lie before the last batch.
    pub(super) batch_start: u64,
    pub(super) has_skipped: bool,
}

impl Chunk {
    /// Overwrites `batch` with the next records. Returns whether there may be more.
    pub(crate) fn decode(&mut self, format: Format, batch: &mut Batch) -> bool {
        batch.clear();
        batch.notes = std::mem::take(&mut self.notes);
        (batch.settings, self.batch_start) = (self.settings, self.records);
        let mut decoded = format.driver().decode(&self.bytes, &mut self.at, batch, BATCH_ROWS);
        if self.settings.joins && decoded.is_ok() {
            decoded = joining::finish_game(format, &self.bytes, &mut self.at, batch);
        }
        self.records += batch.spans.len() as u64;
        if let Some(&first) = batch.contrary.first() {
            self.findings.contrary += batch.contrary.len() as u64;
            self.findings.first_contrary.get_or_insert(self.batch_start + first as u64);
        }
        if let Err(fault) = decoded {
            batch.drop_unfinished();
            if self.settings.skips_bad && !fault.is_of_whole_file() {
                self.skip(format, fault, 1);
                self.at += (format.spec().resync)(&self.bytes[self.at..]).max(1);
            } else {
                self.fail(fault);
            }
        }
        if self.at >= self.bytes.len()
            && let Some(fault) = self.fault.take_if(|_| self.skipped_after > 0)
        {
            self.skip(format, fault, self.skipped_after);
        }
        self.at < self.bytes.len()
    }

    /// Counts bad records. Only the first is located, as that takes counting all the lines before it.
    fn skip(&mut self, format: Format, fault: RecordFault, records: u64) {
        if !std::mem::replace(&mut self.has_skipped, true) {
            self.findings.first_bad = Some(self.up_to(format, Some(fault)));
        }
        self.findings.bad += records;
        self.records += records;
    }

    /// Ends the chunk at the record that starts at `at`.
    pub(crate) fn fail(&mut self, fault: RecordFault) {
        // A truncated record is better explained by the earlier fault that cut the chunk short.
        if self.fault.is_none() || fault.kind() != ErrorKind::Truncated {
            self.fault = Some(fault);
        }
        self.at = self.bytes.len();
    }

    /// Ends the chunk at record `source` of the last batch, which could not be written.
    pub(crate) fn refuse(&mut self, batch: &Batch, source: usize, fault: RecordFault) {
        self.records = self.batch_start + source as u64;
        self.fail(fault.unplaced().after(batch.spans[source].start));
    }

    pub(crate) fn end(&mut self, format: Format) -> ChunkEnd {
        let fault = self.fault.take();
        self.up_to(format, fault)
    }

    fn up_to(&self, format: Format, fault: Option<RecordFault>) -> ChunkEnd {
        let len = fault.as_ref().map_or(self.bytes.len(), |fault| fault.byte().min(self.bytes.len()));
        let lines = if format.is_text() { lines::count(&self.bytes[..len]) } else { 0 };
        ChunkEnd { offset: self.offset, records: self.records, lines, fault }
    }
}
