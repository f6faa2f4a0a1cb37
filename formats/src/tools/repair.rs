//! Keeping the intact records of a damaged file.

use std::ops::Range;
use std::{fmt, io};

use super::Summary;
use super::scan::{Found, MOST_ZEROS, Scan};
use super::summary::{Tally, counted};
use crate::adapters::codec::{Framing, MAX_RECORD_BYTES, Note};
use crate::error::{Error, Fault};
use crate::io::{Reader, Writer};

/// Bytes that [`repair`] left out. It displays as a line that says which, and why.
#[derive(Clone, Debug)]
pub struct Damage {
    bytes: Range<u64>,
    reason: String,
}

impl Damage {
    /// Where they lie in the input, after any decompression. It is empty for what could not be decompressed.
    pub fn bytes(&self) -> Range<u64> {
        self.bytes.clone()
    }
}

impl fmt::Display for Damage {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Range { start, end } = self.bytes;
        if start == end {
            return write!(f, "lost data at byte {start}: {}", self.reason);
        }
        write!(f, "dropped bytes {start}..{end} ({}): {}", counted(end - start, "byte"), self.reason)
    }
}

/// Copies each intact record, byte for byte, tells `report` of the rest, and finishes the output.
///
/// The output must have the input's format. An input with damage and no intact record is an error.
pub fn repair(input: Reader<'_>, output: Writer<'_>, mut report: impl FnMut(&Damage)) -> Result<Summary, Error> {
    let (format, name) = (input.format(), input.place.name);
    if output.format() != format {
        return Err(Error::usage(format_args!(
            "repair keeps the format, so {format} cannot become {}",
            output.format()
        )));
    }
    if let Framing::WholeFile = format.spec().framing {
        return Err(
            Error::usage(format_args!("a {format} file is one record, so there is no other to keep")).in_file(name)
        );
    }
    let mut scan = Scan::new(input.chunks.source, format);
    let (mut kept, mut is_damaged) = (Kept::new(output), false);
    let mut drop_bytes = |damage| {
        is_damaged = true;
        report(&damage);
    };
    let failed = |cause| Error::io(&name, cause);

    // The last record is held back: it may be the stump of a cut one that, with the first bytes of
    // the next, only looks whole.
    let mut held: Option<(Range<u64>, Tally)> = None;
    let mut at = 0;
    loop {
        scan.keep_from = held.as_ref().map_or(at, |(range, _)| range.start);
        let found = scan.look(at).map_err(failed)?;
        if let Some((range, mut tally)) = held.take() {
            if matches!(found, Found::Damage(_))
                && !format.is_text()
                && let Some(damage) = as_stump(&mut scan, range.clone(), &mut tally).map_err(failed)?
            {
                at = damage.bytes.end;
                drop_bytes(damage);
                continue;
            }
            kept.record(scan.slice(range), &tally)?;
        }
        at = match found {
            Found::Record(end, tally) => {
                kept.flush_filler()?;
                held.insert((at..end, tally)).0.end
            }
            Found::Filler(end) => {
                kept.filler(scan.slice(at..end))?;
                end
            }
            Found::Damage(fault) => {
                kept.gap()?;
                let next = scan.next_intact(at, None).map_err(failed)?.unwrap_or(at);
                drop_bytes(Damage { bytes: at..next, reason: fault.to_string() });
                next
            }
            Found::End => {
                let Some(cause) = scan.resume() else { break };
                kept.gap()?;
                drop_bytes(Damage { bytes: at..at, reason: cause.to_string() });
                at
            }
        };
    }
    let tally = kept.tally;
    if is_damaged && tally.games + tally.positions == 0 {
        return Err(
            Error::from(Fault::invalid(format_args!("no record is intact; is the data {format}?"))).in_file(name)
        );
    }
    kept.finish()?;
    Ok(Summary { sources: vec![format], target: Some(format), read: tally, written: tally, reached_limit: false })
}

/// The bytes to drop if `record`, which damage follows, only looks whole. A doubt goes in `tally`.
fn as_stump(scan: &mut Scan<'_>, record: Range<u64>, tally: &mut Tally) -> io::Result<Option<Damage>> {
    let zeros = scan.zeros_shared(record.clone());
    let (next, cause) = match scan.next_intact(record.start, Some(record.end))? {
        Some(inside) => (inside, "another starts inside it"),
        None if zeros >= MOST_ZEROS => {
            (scan.next_intact(record.end, None)?.unwrap_or(record.end), "zeros fill the rest")
        }
        None => {
            if zeros > 0 {
                tally.notes.count(Note::BeforeZeros);
            }
            return Ok(None);
        }
    };
    Ok(Some(Damage { bytes: record.start..next, reason: format!("the record was cut short, and {cause}") }))
}

/// The output, and what stands between the records of a text format.
struct Kept<'a> {
    output: Writer<'a>,
    tally: Tally,
    /// What the last record needs after it if the bytes that followed it are dropped.
    separator: &'static [u8],
    /// Titles and comments since the last record. Beside a gap they could read as something else,
    /// so they wait to see what follows.
    filler: Vec<u8>,
    is_after_gap: bool,
}

impl<'a> Kept<'a> {
    fn new(output: Writer<'a>) -> Self {
        Self { output, tally: Tally::default(), separator: &[], filler: Vec::new(), is_after_gap: false }
    }

    fn record(&mut self, bytes: &[u8], tally: &Tally) -> Result<(), Error> {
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
