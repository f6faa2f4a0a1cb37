//! Tries to decode records at any offset of a stream, which is how `salvage` finds the end of damage.

use std::ops::Range;

use super::{BadFrame, ByteStream, fill};
use crate::adapters::Format;
use crate::adapters::codec::{Batch, Framing, MAX_RECORD_BYTES, RecordTally};
use crate::error::RecordFault;

/// A run of this many zeros is taken as the mark of a crash. Zeros can complete a truncated record, and a valid one
/// hardly ever ends in so many.
pub(super) const MIN_CRASH_ZEROS: usize = 8;

/// What starts at an offset, and where it ends.
pub(super) enum ScanResult {
    Record(u64),
    /// Comments in text, or the header of a block, which the writer makes anew.
    Filler(u64),
    Damage(RecordFault),
    End,
}

/// A window that slides over the input.
pub(super) struct Scan<'a> {
    format: Format,
    source: ByteStream<'a>,
    bytes: Vec<u8>,
    /// The offset of `bytes`.
    base: u64,
    /// The first offset that will still be asked for.
    pub(super) keep_from: u64,
    is_over: bool,
    /// Why `bytes` end where they do, if a compressed frame was bad there.
    cut: Option<std::io::Error>,
    batch: Batch,
}

impl<'a> Scan<'a> {
    pub(super) fn new(source: ByteStream<'a>, format: Format) -> Self {
        Self {
            format,
            source,
            bytes: Vec::new(),
            base: 0,
            keep_from: 0,
            is_over: false,
            cut: None,
            batch: Batch::default(),
        }
    }

    /// Whether the end is only that of a bad compressed frame.
    fn is_cut(&self) -> bool {
        self.cut.is_some()
    }

    /// At an end that is only a bad compressed frame, goes on to the next, and says what was wrong.
    pub(super) fn resume(&mut self) -> Option<std::io::Error> {
        self.cut.take().inspect(|_| self.is_over = false)
    }

    pub(super) fn slice(&self, range: Range<u64>) -> &[u8] {
        &self.bytes[(range.start - self.base) as usize..(range.end - self.base) as usize]
    }

    /// The indexes in `bytes` of the longest record that could start at `at`.
    fn ahead(&mut self, at: u64) -> std::io::Result<Range<usize>> {
        if !self.is_over && self.bytes.len() <= (at - self.base) as usize + MAX_RECORD_BYTES {
            self.bytes.drain(..(self.keep_from - self.base) as usize);
            self.base = self.keep_from;
            match fill(&mut self.source, &mut self.bytes, (at - self.base) as usize + 2 * MAX_RECORD_BYTES) {
                Ok(lasted) => self.is_over = !lasted,
                Err(cause) if BadFrame::of(&cause).is_some() => (self.is_over, self.cut) = (true, Some(cause)),
                Err(cause) => return Err(cause),
            }
        }
        let start = (at - self.base) as usize;
        Ok(start..self.bytes.len().min(start + MAX_RECORD_BYTES))
    }

    pub(super) fn look(&mut self, at: u64) -> std::io::Result<ScanResult> {
        let (range, framing) = (self.ahead(at)?, self.format.spec().framing);
        let bytes = &self.bytes[range];
        let filler = match framing {
            Framing::Blocks(blocks) if blocks.starts(bytes) => blocks.header_len,
            _ if at == 0 => framing.title_len(bytes).max(framing.filler_len(bytes)),
            _ => framing.filler_len(bytes),
        };
        if bytes.is_empty() || filler > 0 {
            return Ok(if filler > 0 { ScanResult::Filler(at + filler as u64) } else { ScanResult::End });
        }
        // A cut record and the next block's header can add up to a whole record, with no fault after it.
        let block_at_end = |len: usize| {
            framing.blocks().filter(|blocks| blocks.starts(&bytes[len.saturating_sub(blocks.header_len)..]))
        };
        let is_truncated = self.is_cut() && matches!(framing, Framing::Lines) && framing.record_len(bytes).is_none();
        Ok(match self.format.driver().decode_one(bytes, &mut self.batch) {
            Ok(_) if is_truncated => ScanResult::Damage(RecordFault::invalid("the line was cut short")),
            Ok(len) if let Some(blocks) = block_at_end(len) => ScanResult::Damage(RecordFault::invalid(format_args!(
                "the record was cut short, and a {} starts inside it",
                blocks.noun
            ))),
            Ok(len) => ScanResult::Record(at + len as u64),
            Err(fault) if fault.is_of_whole_file() => return Err(fault.into()),
            Err(fault) => ScanResult::Damage(fault),
        })
    }

    /// The counts of the record that was last looked at.
    pub(super) fn tally(&self) -> RecordTally {
        let mut tally = RecordTally { notes: self.batch.notes, ..RecordTally::default() };
        tally.count_records(&self.batch, self.format.spec());
        tally
    }

    /// If a run of zeros follows `record`, how many of them the record itself ends in.
    pub(super) fn zeros_shared(&self, record: Range<u64>) -> usize {
        let is_followed = self.bytes[(record.end - self.base) as usize..].starts_with(&[0; MIN_CRASH_ZEROS]);
        if is_followed { self.slice(record).iter().rev().take_while(|&&byte| byte == 0).count() } else { 0 }
    }

    /// The first offset after `start`, and before `limit`, at which the damage ends.
    pub(super) fn next_intact(&mut self, start: u64, limit: Option<u64>) -> std::io::Result<Option<u64>> {
        let spec = self.format.spec();
        let mut at = start;
        loop {
            let range = self.ahead(at)?;
            at += (spec.resync)(&self.bytes[range]) as u64;
            if limit.is_some_and(|limit| at >= limit) {
                return Ok(None);
            }
            if limit.is_none() {
                self.keep_from = at;
            }
            let is_in_step = matches!(spec.framing, Framing::Fixed(len) if (at - start).is_multiple_of(len as u64));
            let is_sure = is_in_step || !spec.wire.as_ref().is_some_and(|wire| wire.easily_mistaken);
            match self.look(at)? {
                ScanResult::Damage(_) => {}
                ScanResult::Record(end) if !is_sure && matches!(self.look(end)?, ScanResult::Damage(_)) => {}
                _ => return Ok(Some(at)),
            }
        }
    }
}
