//! Telling a file's compression, text encoding and format from its start and its name.

use std::fs::File;
use std::io::{self, Cursor, Read};
use std::path::Path;

use encoding_rs::{Encoding, UTF_16BE, UTF_16LE};
use encoding_rs_io::DecodeReaderBytesBuilder;

use super::frames::{BadFrame, Frames};
use super::{Chunk, Chunks, Compression, Source};
use crate::adapters::Format;
use crate::adapters::codec::{Batch, Framing, Unit};
use crate::error::{Error, ErrorKind, Fault, Remedy};

const HEAD_BYTES: usize = 256 << 10;

/// A source whose start has been read.
pub(super) struct Peeked<'a> {
    head: Vec<u8>,
    /// Why the head is short, if not because the data is. It is reported after the head has been used.
    failure: Option<io::Error>,
    rest: Source<'a>,
}

struct Failing(Option<io::Error>);

impl Read for Failing {
    fn read(&mut self, _: &mut [u8]) -> io::Result<usize> {
        self.0.take().map_or(Ok(0), Err)
    }
}

impl<'a> Peeked<'a> {
    fn new(mut rest: Source<'a>) -> Self {
        let mut head = Vec::new();
        let failure = super::fill(&mut rest, &mut head, HEAD_BYTES).err();
        Self { head, failure, rest }
    }

    /// The data without its compression, and as UTF-8 if it was UTF-16.
    pub(super) fn plain(source: Source<'a>, named: Option<Format>) -> io::Result<Self> {
        let mut peeked = Self::new(source);
        // An occupancy can start like a compressed file.
        let is_record = |format: &Format| !format.is_text() && Trial::of(*format, &peeked.head, false).records > 0;
        if let Some(compression) =
            Compression::from_magic(&peeked.head).filter(|_| !Format::all().iter().any(is_record))
        {
            peeked = Self::new(Box::new(Frames::new(compression, peeked.into_source())));
        }
        if let Some(encoding) = utf16_of(&peeked.head).filter(|_| named.is_none_or(Format::is_text)) {
            let decoder = DecodeReaderBytesBuilder::new().encoding(Some(encoding)).build(peeked.into_source());
            peeked = Self::new(Box::new(decoder));
        }
        match peeked.failure.take_if(|cause| peeked.head.is_empty() && (named.is_none() || !BadFrame::is(cause))) {
            Some(cause) => Err(cause),
            None => Ok(peeked),
        }
    }

    pub(super) fn into_source(self) -> Source<'a> {
        // A terminal that has ended once would wait for more.
        let rest = if self.is_whole() { Box::new(io::empty()) } else { self.rest };
        Box::new(Cursor::new(self.head).chain(Failing(self.failure)).chain(rest))
    }

    /// The format of the data, which its extension says is `hint`.
    pub(super) fn format(&self, hint: Option<Format>) -> Result<Format, Error> {
        if let Some(format) = hint.filter(|format| !format.spec().shares_extensions) {
            return Ok(format);
        }
        let fault = match (self.candidates().as_slice(), hint) {
            (&[format], _) | ([], Some(format)) => return Ok(format),
            (candidates, Some(format)) if candidates.contains(&format) => return Ok(format),
            ([], None) if self.is_whole() && Framing::Lines.filler_len(&self.head) == self.head.len() => {
                return Ok(Format::OF_NO_RECORDS);
            }
            ([], None) => Fault::invalid(format_args!(
                "the data starts like no known format; if it is damaged, name one of {}",
                Format::list(Format::all())
            )),
            (candidates, _) => Fault::new(
                ErrorKind::Usage,
                format_args!("the data could be any of {}; name its format", Format::list(candidates)),
            ),
        };
        Err(fault.with_remedy(Remedy::NameFormat).into())
    }

    /// The format that the data is in, if that is clear and `chosen` does not get through the head.
    pub(super) fn likelier_than(&self, chosen: Format) -> Option<Format> {
        let rank = |format| Trial::of(format, &self.head, self.is_whole()).rank(format);
        if rank(chosen) == usize::MAX {
            return None;
        }
        Some(*self.candidates().first()?).filter(|&other| rank(other) == usize::MAX)
    }

    fn is_whole(&self) -> bool {
        self.head.len() < HEAD_BYTES && self.failure.is_none()
    }

    /// The formats that read all of the head, or else those that get furthest into it.
    fn candidates(&self) -> Vec<Format> {
        let is_whole = self.is_whole();
        let trials: Vec<_> = Format::all()
            .iter()
            .map(|&format| (format, Trial::of(format, &self.head, is_whole).rank(format)))
            .collect();
        let best = trials.iter().map(|&(_, rank)| rank).max().filter(|&rank| rank > 0);
        trials.into_iter().filter(|&(_, rank)| Some(rank) == best).map(|(format, _)| format).collect()
    }
}

/// All of a file of settings, whatever its encoding.
pub(crate) fn read_small_text(path: &Path) -> Result<String, Fault> {
    let peeked = Peeked::plain(Box::new(File::open(path)?), None)?;
    match peeked.failure {
        Some(cause) => Err(cause.into()),
        None if peeked.is_whole() => Ok(String::from_utf8_lossy(&peeked.head).into_owned()),
        None => Err(Fault::new(
            ErrorKind::TooLarge,
            format_args!("the file is longer than the limit of {} KiB", HEAD_BYTES >> 10),
        )),
    }
}

/// By content and not by the byte-order mark alone, as `ff fe` is also a common occupancy.
fn utf16_of(head: &[u8]) -> Option<&'static Encoding> {
    let (units, _) = head[..head.len().min(4096)].as_chunks::<2>();
    let is_mostly_ascii = |decode: fn([u8; 2]) -> u16| {
        let ascii = units.iter().filter(|&&unit| matches!(decode(unit), 0x09..=0x0d | 0x20..=0x7e | 0xfeff));
        ascii.count() * 4 > units.len() * 3
    };
    if is_mostly_ascii(u16::from_le_bytes) {
        Some(UTF_16LE)
    } else {
        is_mostly_ascii(u16::from_be_bytes).then_some(UTF_16BE)
    }
}

/// How far a format gets in the head of a file.
struct Trial {
    records: u64,
    /// Positions, also those of a game that then failed.
    rows: usize,
    /// Where it failed, unless that is only because the head ends.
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

    /// 0 if the format does not fit, and the most if nothing speaks against it.
    fn rank(&self, format: Format) -> usize {
        // One position may also be how a game of another format starts.
        let least = if format.spec().unit == Unit::Position && !format.is_text() { 2 } else { 1 };
        match self.failed_at {
            None if self.rows > 0 => usize::MAX,
            Some(at) if self.rows >= least => at + 1,
            _ => 0,
        }
    }
}
