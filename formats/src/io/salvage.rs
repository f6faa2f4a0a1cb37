//! Splits a stream into intact records and the damage between them, for `repair` and for skipping bad binary records.

use std::io;
use std::ops::Range;

use super::ByteStream;
use super::scan::{MIN_CRASH_ZEROS, Scan, ScanResult};
use crate::adapters::Format;
use crate::adapters::codec::{RecordTally, SummaryNote};
use crate::error::RecordFault;

pub(crate) enum Salvaged<'a> {
    Record(&'a [u8], &'a RecordTally),
    /// Comments in text, or the header of a block.
    Filler(&'a [u8]),
    /// Damaged bytes, and their fault, whose offset counts from their start.
    Damage(Range<u64>, RecordFault),
    /// Data that could not be decompressed, which belongs at that offset.
    BadFrame(u64, io::Error),
}

pub(crate) struct Salvage<'a> {
    scan: Scan<'a>,
    is_text: bool,
    at: u64,
    /// What starts at `at`, if that has been looked at.
    ahead: Option<ScanResult>,
    /// The counts of the last record.
    tally: RecordTally,
}

impl<'a> Salvage<'a> {
    pub(crate) fn new(source: ByteStream<'a>, format: Format) -> Self {
        Self {
            scan: Scan::new(source, format),
            is_text: format.is_text(),
            at: 0,
            ahead: None,
            tally: RecordTally::default(),
        }
    }

    pub(crate) fn next(&mut self) -> io::Result<Option<Salvaged<'_>>> {
        let start = self.at;
        self.scan.keep_from = start;
        let found = self.ahead.take().map_or_else(|| self.scan.look(start), Ok)?;
        Ok(Some(match found {
            ScanResult::Record(end) => {
                self.tally = self.scan.tally();
                // The record may be a truncated one that only looks whole with the first bytes of the next.
                let next = self.scan.look(end)?;
                if matches!(next, ScanResult::Damage(_))
                    && !self.is_text
                    && let Some((end, fault)) = self.as_truncated(start..end)?
                {
                    self.at = end;
                    return Ok(Some(Salvaged::Damage(start..end, fault)));
                }
                (self.at, self.ahead) = (end, Some(next));
                Salvaged::Record(self.scan.slice(start..end), &self.tally)
            }
            ScanResult::Filler(end) => {
                self.at = end;
                Salvaged::Filler(self.scan.slice(start..end))
            }
            ScanResult::Damage(fault) => {
                self.at = self.scan.next_intact(start, None)?.unwrap_or(start);
                Salvaged::Damage(start..self.at, fault)
            }
            ScanResult::End => return Ok(self.scan.resume().map(|cause| Salvaged::BadFrame(start, cause))),
        }))
    }

    /// Tests whether `record`, which damage follows, is truncated and only looks whole. If so, returns where the damage
    /// ends, and why. If that is uncertain, the record is kept with a note in the tally.
    fn as_truncated(&mut self, record: Range<u64>) -> io::Result<Option<(u64, RecordFault)>> {
        let scan = &mut self.scan;
        let zeros = scan.zeros_shared(record.clone());
        let (next, cause) = match scan.next_intact(record.start, Some(record.end))? {
            Some(inside) => (inside, "another starts inside it"),
            None if zeros >= MIN_CRASH_ZEROS => {
                (scan.next_intact(record.end, None)?.unwrap_or(record.end), "zeros fill the rest")
            }
            None => {
                if zeros > 0 {
                    self.tally.notes.count(SummaryNote::BeforeZeros);
                }
                return Ok(None);
            }
        };
        Ok(Some((next, RecordFault::invalid(format_args!("the record was cut short, and {cause}")))))
    }
}
