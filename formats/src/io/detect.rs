//! Detects a file's format from its name, and by trying each format on its first bytes.

use super::peeked::Peeked;
use super::{Chunk, Chunks};
use crate::adapters::Format;
use crate::adapters::codec::{Batch, Framing, Unit};
use crate::error::{Error, ErrorKind, RecordFault, Remedy};

impl Peeked<'_> {
    /// Whether the data starts with a binary record. An occupancy can look like the magic of a compression or an archive.
    pub(super) fn starts_with_record(&self) -> bool {
        Format::all().iter().any(|&format| !format.is_text() && Trial::of(format, &self.head, false).records > 0)
    }

    /// The format of the data, which its extension says is `hint`.
    pub(super) fn format(&mut self, hint: Option<Format>) -> Result<Format, Error> {
        if let Some(format) = hint.filter(|format| !format.spec().shares_extensions) {
            return Ok(format);
        }
        let fault = match (self.candidates().as_slice(), hint) {
            (&[format], _) | ([], Some(format)) => return Ok(format),
            (candidates, Some(format)) if candidates.contains(&format) => return Ok(format),
            ([], None) if self.is_whole && Framing::Lines.filler_len(&self.head) == self.head.len() => {
                return Ok(Format::OF_NO_RECORDS);
            }
            ([], None) if let Some(cause) = self.near_failure() => return Err(cause.into()),
            ([], None) => RecordFault::invalid(format_args!(
                "the data starts like no known format; if it is damaged, name one of {}",
                Format::list(Format::all())
            )),
            (candidates, _) => RecordFault::new(
                ErrorKind::Usage,
                format_args!("the data could be any of {}; name its format", Format::list(candidates)),
            ),
        };
        Err(fault.with_remedy(Remedy::NameFormat).into())
    }

    /// Another format that reads all of the head, if `chosen` does not. Errors suggest it.
    pub(super) fn likelier_than(&self, chosen: Format) -> Option<Format> {
        let rank = |format| Trial::of(format, &self.head, self.is_whole).rank(format);
        if rank(chosen) == usize::MAX {
            return None;
        }
        Some(*self.candidates().first()?).filter(|&other| rank(other) == usize::MAX)
    }

    /// The formats that read all of the head, or else those that get furthest into it.
    fn candidates(&self) -> Vec<Format> {
        let is_whole = self.is_whole;
        let trials: Vec<_> = Format::all()
            .iter()
            .map(|&format| (format, Trial::of(format, &self.head, is_whole).rank(format)))
            .collect();
        let best = trials.iter().map(|&(_, rank)| rank).max().filter(|&rank| rank > 0);
        trials.into_iter().filter(|&(_, rank)| Some(rank) == best).map(|(format, _)| format).collect()
    }
}

/// How far a format gets in the head of a file.
struct Trial {
    records: u64,
    /// The positions that were read, including those of a game that then failed.
    rows: usize,
    /// Where decoding failed, unless that is only because the head ends.
    failed_at: Option<usize>,
}

impl Trial {
    /// A format that reads this many positions needs no more trying.
    const ENOUGH_ROWS: usize = 256;

    fn of(format: Format, head: &[u8], is_whole: bool) -> Self {
        let mut trial = Self { records: 0, rows: 0, failed_at: None };
        if let Some(blocks) = format.spec().framing.blocks() {
            // The magic is proof enough, and a block is longer than the head.
            trial.rows = if head.starts_with(blocks.magic) { Self::ENOUGH_ROWS } else { 0 };
            return trial;
        }
        let (mut chunks, mut chunk, mut batch) =
            (Chunks::new(Box::new(head), format), Chunk::default(), Batch::default());
        while trial.rows < Self::ENOUGH_ROWS && trial.failed_at.is_none() && chunks.next(&mut chunk) {
            let decoded = format.driver().decode(&chunk.bytes, &mut chunk.at, &mut batch, Self::ENOUGH_ROWS as u16);
            (trial.records, trial.rows) = (batch.spans.len() as u64, batch.rows.len());
            let fault = decoded.err().filter(|fault| is_whole || fault.kind() != ErrorKind::Truncated);
            trial.failed_at = fault.map(|fault| chunk.offset as usize + fault.byte());
        }
        trial
    }

    /// How well the format fits: 0 for not at all, `usize::MAX` if nothing failed, and otherwise how far it got.
    fn rank(&self, format: Format) -> usize {
        // A single position may also be how a game of another format starts.
        let min = if format.spec().unit == Unit::Position && !format.is_text() { 2 } else { 1 };
        match self.failed_at {
            None if self.rows > 0 => usize::MAX,
            Some(at) if self.rows >= min => at + 1,
            _ => 0,
        }
    }
}
