//! Keeping the intact records of a damaged file.

use std::fmt;
use std::ops::Range;

use super::Summary;
use super::scan::{Found, MOST_ZEROS, Scan};
use super::summary::{Tally, counted};
use crate::codec::{Fault, Framing, MAX_RECORD_BYTES, Note};
use crate::{Error, Reader, Writer};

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
pub fn repair(input: Reader<'_>, mut output: Writer<'_>, mut report: impl FnMut(&Damage)) -> Result<Summary, Error> {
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
    let (mut kept, mut is_damaged) = (Tally::default(), false);
    let mut drop_bytes = |bytes, reason| {
        is_damaged = true;
        report(&Damage { bytes, reason });
    };
    let failed = |cause| Error::io(&name, cause);

    // The last record is held back: it may be the stump of a cut one that, with the first bytes of
    // the next, only looks whole.
    let mut held: Option<(Range<u64>, Tally)> = None;
    let (mut at, mut separator, mut filler, mut is_after_gap) = (0, &[][..], Vec::new(), false);
    loop {
        scan.keep_from = held.as_ref().map_or(at, |(range, _)| range.start);
        let found = scan.look(at).map_err(failed)?;
        if let (Found::Damage(_), Some((range, tally)), false) = (&found, &mut held, format.is_text()) {
            let zeros = scan.zeros_shared(range.clone());
            let inside = scan.next_intact(range.start, Some(range.end)).map_err(failed)?;
            if inside.is_some() || zeros >= MOST_ZEROS {
                let next =
                    if inside.is_some() { inside } else { scan.next_intact(at, None).map_err(failed)? }.unwrap_or(at);
                let cause = if inside.is_some() { "another starts inside it" } else { "zeros fill the rest" };
                drop_bytes(range.start..next, format!("the record was cut short, and {cause}"));
                (held, at) = (None, next);
                continue;
            } else if zeros > 0 {
                tally.notes.count(Note::BeforeZeros);
            }
        }
        if let Some((range, tally)) = held.take() {
            output.put_record(scan.slice(range.clone()))?;
            separator = format.spec().framing.separator(scan.slice(range));
            kept.add(&tally);
        }
        // What stood between two records of text may be all that kept them apart.
        let is_gap = matches!(found, Found::Damage(_)) || matches!(found, Found::End) && scan.is_cut();
        if is_gap && !separator.is_empty() {
            output.put_record(std::mem::take(&mut separator))?;
        }
        // A title or a comment beside a gap could read as something else, so it goes too.
        if !is_gap && (!matches!(found, Found::Filler(_)) || filler.len() > MAX_RECORD_BYTES) && !filler.is_empty() {
            output.put_record(&filler)?;
            filler.clear();
        }
        if is_gap {
            filler.clear();
        }
        is_after_gap = is_gap || is_after_gap && matches!(found, Found::Filler(_));
        at = match found {
            Found::End => {
                let Some(cause) = scan.resume() else { break };
                drop_bytes(at..at, cause.to_string());

                at
            }
            Found::Record(end, tally) => held.insert((at..end, tally)).0.end,
            Found::Filler(end) if format.is_text() && !is_after_gap => {
                filler.extend(scan.slice(at..end));
                end
            }
            Found::Filler(end) => end,
            Found::Damage(fault) => {
                let next = scan.next_intact(at, None).map_err(failed)?.unwrap_or(at);
                drop_bytes(at..next, fault.to_string());
                next
            }
        };
    }
    if is_damaged && kept.games + kept.positions == 0 {
        return Err(
            Error::from(Fault::invalid(format_args!("no record is intact; is the data {format}?"))).in_file(name)
        );
    }
    output.finish()?;
    Ok(Summary { sources: vec![format], target: Some(format), read: kept, written: kept, reached_limit: false })
}
