//! Turns offsets and counts within a chunk into record, byte and line numbers within its file.

use super::{Incident, Incidents};
use crate::adapters::Format;
use crate::error::{Error, ErrorKind, Location, RecordFault, Remedy};

/// A chunk's counts, and the fault that ended it. The counts cover only what precedes the fault.
pub(crate) struct ChunkEnd {
    pub(super) offset: u64,
    pub(super) records: u64,
    pub(super) lines: u64,
    pub(super) fault: Option<RecordFault>,
}

/// Problems in a chunk that did not end it.
#[derive(Default)]
pub(crate) struct Findings {
    /// Games whose scores seem to be from the other side.
    pub(super) contrary: u64,
    /// How many records of the chunk lie before the first contrary game.
    pub(super) first_contrary: Option<u64>,
    /// Records that were skipped.
    pub(super) bad: u64,
    pub(super) first_bad: Option<ChunkEnd>,
}

/// The records and lines in a file's finished chunks, from which a fault in the next chunk is located.
pub(crate) struct FileProgress {
    pub(crate) name: String,
    pub(crate) format: Format,
    /// The format that the data looks like, if that is not the one it is read as.
    likelier: Option<Format>,
    pub(crate) records: u64,
    lines: u64,
}

impl FileProgress {
    pub(crate) fn new(name: String, format: Format, likelier: Option<Format>) -> Self {
        Self { name, format, likelier, records: 0, lines: 0 }
    }

    /// Adds the findings of the current chunk to `incidents`. Call it before `advance` for that chunk.
    pub(crate) fn notice(&self, findings: Findings, incidents: &mut Incidents) {
        let Findings { contrary, first_contrary, bad, first_bad } = findings;
        let game = self.records + first_contrary.unwrap_or(0) + 1;
        incidents.count(Incident::ContraryGame, contrary, || format!("{}: game {game}", self.name));
        let error = || first_bad.and_then(|end| self.error_at(end)).map(|error| error.to_string());
        incidents.count(Incident::BadRecord, bad, || error().unwrap_or_default());
    }

    pub(crate) fn advance(&mut self, end: ChunkEnd) -> Result<(), Error> {
        let (records, lines) = (self.records + end.records, self.lines + end.lines);
        let error = self.error_at(end);
        (self.records, self.lines) = (records, lines);
        error.map_or(Ok(()), Err)
    }

    fn error_at(&self, end: ChunkEnd) -> Option<Error> {
        let mut fault = end.fault?;
        let location = Location {
            noun: self.format.spec().unit.noun(),
            record: self.records + end.records + 1,
            byte: end.offset + fault.byte() as u64,
            line: self.format.is_text().then_some(self.lines + end.lines + 1),
        };
        if matches!(fault.kind(), ErrorKind::Invalid | ErrorKind::Truncated) && !fault.is_of_whole_file() {
            fault = match self.likelier {
                Some(other) => fault.with_advice(format_args!(
                    "the data looks like {other} and not {}; try --from {other}",
                    self.format
                )),
                None => fault.with_remedy(Remedy::SkipBad),
            };
        }
        Some(Error::from(fault).at(location).in_file(&self.name))
    }
}
