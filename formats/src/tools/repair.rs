//! The `repair` command, which keeps the intact records of a damaged file.

use std::fmt;
use std::ops::Range;

use super::Summary;
use super::summary::counted;
use crate::adapters::codec::{Framing, MAX_RECORD_BYTES, RecordTally, SummaryNote};
use crate::error::{Error, RecordFault};
use crate::io::{BadFrame, InputPart, Reader, Salvage, Salvaged, Writer};

/// Bytes that [`repair`] left out. It displays as a line that says which, and why.
#[derive(Clone, Debug)]
pub struct Damage {
    /// The file, if it is one in a directory or an archive.
    member: Option<String>,
    bytes: Range<u64>,
    /// How many bytes before the dropped ones came from a bad compressed frame.
    unchecked: u64,
    reason: String,
}

impl Damage {
    /// The dropped bytes' offsets in their file, after any decompression. The range is empty for data that could not be
    /// decompressed.
    pub fn bytes(&self) -> Range<u64> {
        self.bytes.clone()
    }

    /// The bytes that a bad compressed frame gave before it failed. Their valid records were kept, but may be altered.
    pub fn unchecked(&self) -> Range<u64> {
        self.bytes.start.saturating_sub(self.unchecked)..self.bytes.start
    }
}

impl fmt::Display for Damage {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.member.as_ref().map_or(Ok(()), |member| write!(f, "{member}: "))?;
        let Range { start, end } = self.bytes;
        if start < end {
            return write!(f, "dropped bytes {start}..{end} ({}): {}", counted(end - start, "byte"), self.reason);
        }
        write!(f, "lost data at byte {start}: {}", self.reason)?;
        if self.unchecked > 0 {
            write!(f, "; bytes {:?} may be altered, as no checksum vouches for them", self.unchecked())?;
        }
        Ok(())
    }
}

/// Copies each intact record, byte for byte, tells `report` of the rest, and finishes the output.
///
/// The output must have the input's format. An input with damage and no intact record is an error.
pub fn repair(mut input: Reader<'_>, output: Writer<'_>, mut report: impl FnMut(&Damage)) -> Result<Summary, Error> {
    let format = output.format();
    let mut summary = Summary { sources: vec![format], target: Some(format), ..Summary::default() };
    let (mut out, mut is_damaged) = (RepairOutput::new(output), false);
    while let Some(part) = input.next_part(&mut summary.incidents)? {
        let refusal = |reason: fmt::Arguments<'_>| Err(Error::usage(reason).in_file(&part.progress.name));
        if part.format() != format {
            return refusal(format_args!("repair keeps the format, so {} cannot become {format}", part.format()));
        } else if let Framing::WholeFile = format.spec().framing {
            return refusal(format_args!("a {format} file is one record, so there is no other to keep"));
        }
        let member = Some(part.progress.name.clone()).filter(|name| name != input.name());
        if member.is_some() {
            // A member's title or comment could read as something else in the middle of the output.
            out.gap()?;
        }
        keep_intact(part, &mut out, |bytes, unchecked, reason| {
            is_damaged = true;
            report(&Damage { member: member.clone(), bytes, unchecked, reason });
        })?;
    }
    let tally = out.tally;
    if is_damaged && tally.games + tally.positions == 0 {
        let fault = RecordFault::invalid(format_args!("no record is intact; is the data {format}?"));
        return Err(Error::from(fault).in_file(input.name()));
    }
    out.finish()?;
    Ok(Summary { read: tally, written: tally, ..summary })
}

/// Copies the intact records of one file. `report` gets the bytes that are dropped, how many before them are unchecked,
/// and why.
fn keep_intact(
    part: InputPart<'_>,
    out: &mut RepairOutput<'_>,
    mut report: impl FnMut(Range<u64>, u64, String),
) -> Result<(), Error> {
    let mut salvage = Salvage::new(part.chunks.source, part.progress.format);
    while let Some(found) = salvage.next().map_err(|cause| Error::io(&part.progress.name, cause))? {
        match found {
            Salvaged::Record(bytes, tally) => out.record(bytes, tally)?,
            Salvaged::Filler(bytes) => out.filler(bytes)?,
            Salvaged::Damage(bytes, fault) => {
                out.gap()?;
                report(bytes, 0, fault.to_string());
            }
            Salvaged::BadFrame(at, cause) => {
                out.gap()?;
                let unchecked = BadFrame::of(&cause).map_or(0, |bad| bad.unchecked);
                out.tally.notes.count_many(SummaryNote::Unchecked, (unchecked > 0).into());
                report(at..at, unchecked, cause.to_string());
            }
        }
    }
    Ok(())
}

/// The output, and what stands between the records of a text format.
struct RepairOutput<'a> {
    output: Writer<'a>,
    tally: RecordTally,
    /// What the last record needs after it if the bytes that followed it are dropped.
    separator: &'static [u8],
    /// Titles and comments since the last record. Beside a gap they could read as something else,
    /// so they wait to see what follows.
    filler: Vec<u8>,
    is_after_gap: bool,
}

impl<'a> RepairOutput<'a> {
    fn new(output: Writer<'a>) -> Self {
        Self { output, tally: RecordTally::default(), separator: &[], filler: Vec::new(), is_after_gap: false }
    }

    fn record(&mut self, bytes: &[u8], tally: &RecordTally) -> Result<(), Error> {
        self.flush_filler()?;
        self.tally.add(tally);
        (self.separator, self.is_after_gap) = (self.output.format().spec().framing.separator(bytes), false);
        self.output.put_record(bytes)
    }

    fn filler(&mut self, bytes: &[u8]) -> Result<(), Error> {
        if self.filler.len() > MAX_RECORD_BYTES {
            self.flush_filler()?;
        }
        if self.output.format().is_text() && !self.is_after_gap {
            self.filler.extend(bytes);
        }
        Ok(())
    }

    fn flush_filler(&mut self) -> Result<(), Error> {
        let filler = std::mem::take(&mut self.filler);
        self.put_between(&filler)
    }

    fn gap(&mut self) -> Result<(), Error> {
        self.filler.clear();
        self.is_after_gap = true;
        let separator = std::mem::take(&mut self.separator);
        self.put_between(separator)
    }

    fn put_between(&mut self, bytes: &[u8]) -> Result<(), Error> {
        if bytes.is_empty() { Ok(()) } else { self.output.put_record(bytes) }
    }

    fn finish(mut self) -> Result<(), Error> {
        self.flush_filler()?;
        self.output.finish()
    }
}
