//! The intact records of a stream, and the damage between them.

use std::io;
use std::ops::Range;

use super::Source;
use super::scan::{Found, MOST_ZEROS, Scan};
use crate::adapters::Format;
use crate::adapters::codec::{Note, Tally};
use crate::error::Fault;

pub(crate) enum Salvaged<'a> {
    Record(&'a [u8], &'a Tally),
    /// Comments in text, or the header of a block.
    Filler(&'a [u8]),
    /// The fault is placed from the start of those bytes.
    Damage(Range<u64>, Fault),
    /// Data that could not be decompressed, which belongs at that offset.
    BadFrame(u64, io::Error),
}

pub(crate) struct Salvage<'a> {
    scan: Scan<'a>,
    is_text: bool,
    at: u64,
    /// What starts at `at`, if that has been looked at.
    ahead: Option<Found>,
    /// Of the last record.
    tally: Tally,
}

impl<'a> Salvage<'a> {
    pub(crate) fn new(source: Source<'a>, format: Format) -> Self {
        Self { scan: Scan::new(source, format), is_text: format.is_text(), at: 0, ahead: None, tally: Tally::default() }
    }

    pub(crate) fn next(&mut self) -> io::Result<Option<Salvaged<'_>>> {
        let start = self.at;
        self.scan.keep_from = start;
        let found = self.ahead.take().map_or_else(|| self.scan.look(start), Ok)?;
        Ok(Some(match found {
            Found::Record(end) => {
                self.tally = self.scan.tally();
                // It may be the stump of a cut record that, with the first bytes of the next, only looks whole.
                let next = self.scan.look(end)?;
                if matches!(next, Found::Damage(_))
                    && !self.is_text
                    && let Some((end, fault)) = self.as_stump(start..end)?
                {
                    self.at = end;
                    return Ok(Some(Salvaged::Damage(start..end, fault)));
                }
                (self.at, self.ahead) = (end, Some(next));
                Salvaged::Record(self.scan.slice(start..end), &self.tally)
            }
            Found::Filler(end) => {
                self.at = end;
                Salvaged::Filler(self.scan.slice(start..end))
            }
            Found::Damage(fault) => {
                self.at = self.scan.next_intact(start, None)?.unwrap_or(start);
                Salvaged::Damage(start..self.at, fault)
            }
            Found::End => return Ok(self.scan.resume().map(|cause| Salvaged::BadFrame(start, cause))),
        }))
    }

    /// Where the damage ends if `record`, which damage follows, only looks whole. A doubt goes in the tally.
    fn as_stump(&mut self, record: Range<u64>) -> io::Result<Option<(u64, Fault)>> {
        let scan = &mut self.scan;
        let zeros = scan.zeros_shared(record.clone());
        let (next, cause) = match scan.next_intact(record.start, Some(record.end))? {
            Some(inside) => (inside, "another starts inside it"),
            None if zeros >= MOST_ZEROS => {
                (scan.next_intact(record.end, None)?.unwrap_or(record.end), "zeros fill the rest")
            }
            None => {
                if zeros > 0 {
                    self.tally.notes.count(Note::BeforeZeros);
                }
                return Ok(None);
            }
        };
        Ok(Some((next, Fault::invalid(format_args!("the record was cut short, and {cause}")))))
    }
}
