//! Looks at the start of a stream without consuming it, and undoes the compression and UTF-16 that it shows.

use std::fs::File;
use std::io::{self, Cursor, Read};
use std::path::Path;

use encoding_rs::{Encoding, UTF_16BE, UTF_16LE};
use encoding_rs_io::DecodeReaderBytesBuilder;

use super::frames::{BadFrame, Frames};
use super::{ByteStream, Compression};
use crate::adapters::Format;
use crate::error::{ErrorKind, RecordFault};

pub(super) const HEAD_BYTES: usize = 256 << 10;

/// A source whose start has been read.
pub(super) struct Peeked<'a> {
    pub(super) head: Vec<u8>,
    /// The read error that cut the head short, if any. The stream reports it after the head has been read.
    pub(super) failure: Option<io::Error>,
    /// Whether the head is all that there is.
    pub(super) is_whole: bool,
    rest: ByteStream<'a>,
}

struct FailingReader(Option<io::Error>);

impl Read for FailingReader {
    fn read(&mut self, _: &mut [u8]) -> io::Result<usize> {
        self.0.take().map_or(Ok(0), Err)
    }
}

impl<'a> Peeked<'a> {
    pub(super) fn new(mut rest: ByteStream<'a>, len: usize) -> Self {
        let mut head = Vec::new();
        let lasted = super::fill(&mut rest, &mut head, len);
        Self { head, is_whole: matches!(lasted, Ok(false)), failure: lasted.err(), rest }
    }

    /// The data without its compression, and whether it had one.
    pub(super) fn decompressed(source: ByteStream<'a>) -> (Self, bool) {
        let peeked = Self::new(source, HEAD_BYTES);
        match Compression::from_magic(&peeked.head).filter(|_| !peeked.starts_with_record()) {
            Some(compression) => {
                (Self::new(Box::new(Frames::new(compression, peeked.into_source())), HEAD_BYTES), true)
            }
            None => (peeked, false),
        }
    }

    /// Converts the data to UTF-8 if it is UTF-16. Fails if nothing could be read.
    pub(super) fn decoded(mut self, named: Option<Format>) -> io::Result<Self> {
        if let Some(encoding) = utf16_of(&self.head).filter(|_| named.is_none_or(Format::is_text)) {
            let decoder = DecodeReaderBytesBuilder::new().encoding(Some(encoding)).build(self.into_source());
            self = Self::new(Box::new(decoder), HEAD_BYTES);
        }
        let may_recover = |cause: &io::Error| named.is_some() && BadFrame::of(cause).is_some();
        match self.failure.take_if(|cause| self.head.is_empty() && !may_recover(cause)) {
            Some(cause) => Err(cause),
            None => Ok(self),
        }
    }

    /// The read error, such as a bad checksum, that comes in or soon after the head and explains garbled data. Consumes
    /// the stream.
    pub(super) fn near_failure(&mut self) -> Option<io::Error> {
        const NEAR_BYTES: u64 = 4 << 20;
        let mut near = self.rest.by_ref().take(if self.is_whole { 0 } else { NEAR_BYTES });
        self.failure.take().or_else(|| io::copy(&mut near, &mut io::sink()).err())
    }

    pub(super) fn into_source(self) -> ByteStream<'a> {
        // A terminal that has reported the end once would wait for more if it were read again.
        let rest = if self.is_whole { Box::new(io::empty()) } else { self.rest };
        Box::new(Cursor::new(self.head).chain(FailingReader(self.failure)).chain(rest))
    }
}

/// Reads a whole file of settings, whatever its compression and text encoding.
pub(crate) fn read_small_text(path: &Path) -> Result<String, RecordFault> {
    let peeked = Peeked::decompressed(Box::new(File::open(path)?)).0.decoded(None)?;
    match peeked.failure {
        Some(cause) => Err(cause.into()),
        None if peeked.is_whole => Ok(String::from_utf8_lossy(&peeked.head).into_owned()),
        None => Err(RecordFault::new(
            ErrorKind::TooLarge,
            format_args!("the file is longer than the limit of {} KiB", HEAD_BYTES >> 10),
        )),
    }
}

/// Detects UTF-16 by content and not by the byte-order mark alone, as `ff fe` is also a common occupancy.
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
