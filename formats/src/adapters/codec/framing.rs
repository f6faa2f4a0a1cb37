//! Finds where records end without checking them, so that threads can share a file.

use super::lines;
use crate::error::{ErrorKind, RecordFault};

/// The maximum size of one game or one line.
pub(crate) const MAX_RECORD_BYTES: usize = 8 << 20;

#[cold]
pub(crate) fn too_large() -> RecordFault {
    let mebibytes = MAX_RECORD_BYTES >> 20;
    RecordFault::new(ErrorKind::TooLarge, format_args!("the record is longer than the limit of {mebibytes} MiB"))
}

/// How a format's records are delimited.
#[derive(Clone, Copy)]
pub(crate) enum Framing {
    /// Every record has this many bytes.
    Fixed(usize),
    /// Records of varying size. The function gives the length of the first, if all of it is there.
    Scanned(fn(&[u8]) -> Option<usize>),
    /// A record on each line.
    Lines,
    MultiLine(&'static MultiLine),
    Blocks(&'static Blocks),
    /// A file is one record.
    WholeFile,
}

type LenFn = fn(&[u8]) -> usize;

/// The framing of text records that span several lines. Most fields implement the `Framing` method of the same name.
pub(crate) struct MultiLine {
    pub(crate) record_len: fn(&[u8]) -> Option<usize>,
    /// A faster `whole_len`, for a format in which a record's end can be found by searching backwards.
    pub(crate) whole_len: Option<LenFn>,
    pub(crate) filler_len: LenFn,
    pub(crate) title_len: LenFn,
    pub(crate) separator: fn(&[u8]) -> &'static [u8],
    /// A quick test that returns false only if none of the records in the bytes has a score.
    pub(crate) may_have_scores: fn(&[u8]) -> bool,
}

/// Runs of whole records, each after a header that has its length.
pub(crate) struct Blocks {
    /// The format's own word for a block, for messages.
    pub(crate) noun: &'static str,
    pub(crate) magic: &'static [u8],
    pub(crate) header_len: usize,
    /// A writer starts a new block once the current one holds this many bytes.
    pub(crate) target_len: usize,
    pub(crate) read_header: fn(&[u8]) -> Result<usize, bitlayout::Error>,
    pub(crate) write_header: fn(usize) -> Result<Vec<u8>, bitlayout::Error>,
}

impl Blocks {
    pub(crate) fn starts(&self, bytes: &[u8]) -> bool {
        bytes.starts_with(self.magic)
            && bytes.get(..self.header_len).is_some_and(|header| (self.read_header)(header).is_ok())
    }
}

impl Framing {
    /// The length of the first record, if all of it is there and that can be told without decoding it.
    pub(crate) fn record_len(self, bytes: &[u8]) -> Option<usize> {
        match self {
            Self::Fixed(len) => (len <= bytes.len()).then_some(len),
            Self::Scanned(scan) => scan(bytes),
            Self::Lines => lines::whole_line_len(bytes),
            Self::MultiLine(text) => (text.record_len)(bytes),
            Self::Blocks(_) | Self::WholeFile => None,
        }
    }

    /// The length of all the whole records at the start of `bytes`.
    pub(crate) fn whole_len(self, bytes: &[u8]) -> usize {
        match self {
            Self::Fixed(len) => bytes.len() / len * len,
            Self::Lines => lines::whole_lines_len(bytes),
            Self::MultiLine(MultiLine { whole_len: Some(whole_len), .. }) => whole_len(bytes),
            _ => std::iter::successors(Some(0), |&end| Some(end + self.record_len(&bytes[end..])?)).last().unwrap_or(0),
        }
    }

    /// The length of the blank lines and comments before the first record.
    #[inline(always)]
    pub(crate) fn filler_len(self, bytes: &[u8]) -> usize {
        match self {
            Self::Lines => lines::filler_len(bytes),
            Self::MultiLine(text) => (text.filler_len)(bytes),
            _ => 0,
        }
    }

    /// The length of a title at the start of a file.
    pub(crate) fn title_len(self, bytes: &[u8]) -> usize {
        match self {
            Self::Lines => lines::title_len(bytes),
            Self::MultiLine(text) => (text.title_len)(bytes),
            _ => 0,
        }
    }

    /// What must follow a copy of `record`, so that any other record can come next.
    pub(crate) fn separator(self, record: &[u8]) -> &'static [u8] {
        match self {
            Self::Lines => lines::separator(record),
            Self::MultiLine(text) => (text.separator)(record),
            _ => b"",
        }
    }

    pub(crate) fn blocks(self) -> Option<&'static Blocks> {
        if let Self::Blocks(blocks) = self { Some(blocks) } else { None }
    }
}
