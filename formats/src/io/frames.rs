//! Decompression that can go on after damage, from the next frame.

use std::io::{self, BufRead, Read};

use super::{Compression, Source};

const READ_BYTES: usize = 64 << 10;

/// Zstandard takes up to 128 KiB of the next frame for the rest of a cut one before it fails.
const HISTORY_BYTES: usize = 256 << 10;

const GZIP_MAGIC: &[u8] = &[0x1f, 0x8b, 0x08];

/// Enough input for more output than one stored block, which chance could supply.
const PROOF_BYTES: usize = 256 << 10;

/// The error for a frame that is cut or damaged. Reading again gives the next frame's data.
#[derive(Debug, thiserror::Error)]
#[error("the compressed data is damaged or cut short: {0}")]
pub(crate) struct BadFrame(io::Error);

impl BadFrame {
    pub(crate) fn is(error: &io::Error) -> bool {
        error.get_ref().is_some_and(|inner| inner.is::<Self>())
    }
}

/// Compressed bytes, of which the last few can be read again.
struct Input<'a> {
    source: Source<'a>,
    bytes: Vec<u8>,
    at: usize,
    compression: Compression,
    /// How many bytes from `at` surely belong to the current frame.
    clear: usize,
    /// Where to look for a frame if the current one is bad.
    retry_from: usize,
    has_failed: bool,
}

impl Input<'_> {
    /// Returns whether there were more bytes.
    fn extend(&mut self) -> io::Result<bool> {
        if self.at > 2 * HISTORY_BYTES {
            let old = self.at - HISTORY_BYTES;
            self.bytes.drain(..old);
            (self.at, self.retry_from) = (self.at - old, self.retry_from.saturating_sub(old));
        }
        let len = self.bytes.len();
        super::fill(&mut self.source, &mut self.bytes, len + READ_BYTES).inspect_err(|_| self.has_failed = true)?;
        Ok(self.bytes.len() > len)
    }

    fn skip_to_frame(&mut self) -> io::Result<()> {
        const MAGIC_BYTES: usize = 4;
        (self.at, self.clear) = (self.retry_from, 0);
        loop {
            let mut starts = self.bytes[self.at..].windows(MAGIC_BYTES);
            if let Some(offset) = starts.position(|start| Compression::from_magic(start) == Some(self.compression)) {
                self.at += offset;
                return Ok(());
            }
            self.at = self.at.max(self.bytes.len().saturating_sub(MAGIC_BYTES - 1));
            if !self.extend()? {
                self.at = self.bytes.len();
                return Ok(());
            }
        }
    }
}

/// Whether a gzip member starts here: one whose checksum holds, or that goes on as chance never does.
///
/// The decoder of a cut member must not run into the next, as it would take those bytes for copies of
/// earlier data, and so invent sound records.
fn starts_gzip(bytes: &[u8]) -> bool {
    bytes.starts_with(GZIP_MAGIC) && {
        let mut data = flate2::bufread::GzDecoder::new(bytes).take(PROOF_BYTES as u64 / 2);
        io::copy(&mut data, &mut io::sink()).is_ok()
    }
}

impl BufRead for Input<'_> {
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        while self.clear == 0 {
            if self.bytes.len() - self.at < PROOF_BYTES {
                while self.bytes.len() - self.at < 2 * PROOF_BYTES && self.extend()? {}
            }
            let ahead = &self.bytes[self.at..];
            let is_inside = self.compression == Compression::Gzip && self.at >= self.retry_from;
            if ahead.is_empty() || is_inside && starts_gzip(ahead) {
                break;
            }
            let near = &ahead[1..ahead.len().min(READ_BYTES + GZIP_MAGIC.len())];
            self.clear =
                memchr::memmem::find(near, GZIP_MAGIC).map_or(ahead.len().min(READ_BYTES), |offset| offset + 1);
        }
        Ok(&self.bytes[self.at..][..self.clear])
    }

    fn consume(&mut self, len: usize) {
        self.at += len;
        self.clear -= len;
    }
}

impl Read for Input<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let len = self.fill_buf()?.read(buffer)?;
        self.consume(len);
        Ok(len)
    }
}

enum State<'a> {
    Between { input: Input<'a>, after_damage: bool },
    Zstd(zstd::Decoder<'static, Input<'a>>),
    Gzip(flate2::bufread::GzDecoder<Input<'a>>),
    Over,
}

/// The data of one frame after another.
pub(super) struct Frames<'a>(State<'a>);

impl<'a> Frames<'a> {
    pub(super) fn new(compression: Compression, source: Source<'a>) -> Self {
        let input = Input { source, bytes: Vec::new(), at: 0, compression, clear: 0, retry_from: 0, has_failed: false };
        Self(State::Between { input, after_damage: false })
    }

    fn open(mut input: Input<'a>, after_damage: bool) -> io::Result<State<'a>> {
        if after_damage {
            input.skip_to_frame()?;
        }
        input.retry_from = input.at + 1;
        if input.fill_buf()?.is_empty() {
            return Ok(State::Over);
        }
        Ok(match input.compression {
            Compression::Zstd => State::Zstd(zstd::Decoder::with_buffer(input)?.single_frame()),
            Compression::Gzip => State::Gzip(flate2::bufread::GzDecoder::new(input)),
        })
    }
}

impl Read for Frames<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        loop {
            let read = match &mut self.0 {
                State::Over => return Ok(0),
                State::Between { .. } => Ok(0),
                State::Zstd(decoder) => decoder.read(buffer),
                State::Gzip(decoder) => decoder.read(buffer),
            };
            if buffer.is_empty() || read.as_ref().is_ok_and(|&len| len > 0) {
                return read;
            }
            let input = match std::mem::replace(&mut self.0, State::Over) {
                State::Over => continue,
                State::Between { input, after_damage } => {
                    self.0 = Self::open(input, after_damage)?;
                    continue;
                }
                State::Zstd(decoder) => decoder.finish(),
                State::Gzip(decoder) => decoder.into_inner(),
            };
            let has_failed = input.has_failed;
            self.0 = State::Between { input, after_damage: read.is_err() };
            read.map_err(
                |cause| if has_failed { cause } else { io::Error::new(io::ErrorKind::InvalidData, BadFrame(cause)) },
            )?;
        }
    }
}
