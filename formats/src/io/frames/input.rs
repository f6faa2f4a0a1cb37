//! Buffers compressed bytes, and finds where the next frame starts after damage.

use std::io::{self, BufRead, Read};

use crate::io::{ByteStream, Compression, fill};

const READ_BYTES: usize = 64 << 10;

/// How much input is kept for searching again. Before it fails, the decoder of a truncated frame consumes up to a block
/// of the next one, and bzip2's blocks are the longest.
const HISTORY_BYTES: usize = 1 << 20;

const GZIP_MAGIC: &[u8] = &[0x1f, 0x8b, 0x08];

/// The lookahead for `starts_gzip`. It gives more output than one stored block, which random bytes could imitate.
const PROOF_BYTES: usize = 256 << 10;

/// Compressed bytes, of which the last few can be read again.
pub(super) struct CompressedInput<'a> {
    source: ByteStream<'a>,
    bytes: Vec<u8>,
    at: usize,
    pub(super) compression: Compression,
    /// How many bytes from `at` surely belong to the current frame.
    clear: usize,
    /// Where to look for a frame if the current one is bad.
    retry_from: usize,
    /// Whether reading the source has failed, which is not damage to a frame.
    pub(super) has_failed: bool,
}

impl<'a> CompressedInput<'a> {
    pub(super) fn new(compression: Compression, source: ByteStream<'a>) -> Self {
        Self { source, bytes: Vec::new(), at: 0, compression, clear: 0, retry_from: 0, has_failed: false }
    }

    /// Goes to the start of the next frame, and returns whether there is one.
    pub(super) fn start_frame(&mut self, after_damage: bool) -> io::Result<bool> {
        if after_damage {
            self.skip_to_frame()?;
        }
        self.retry_from = self.at + 1;
        Ok(!self.fill_buf()?.is_empty())
    }

    /// Passes over the zeros after a frame, and returns their number.
    pub(super) fn skip_zeros(&mut self) -> io::Result<u64> {
        let mut total = 0;
        loop {
            self.retry_from = self.at + 1;
            let zeros = self.fill_buf()?.iter().take_while(|&&byte| byte == 0).count();
            if zeros == 0 {
                // If the zeros are damage, the next frame may start right here.
                self.retry_from = self.at;
                return Ok(total);
            }
            self.consume(zeros);
            total += zeros as u64;
        }
    }

    /// Reads more input, and returns whether there was any.
    fn extend(&mut self) -> io::Result<bool> {
        if self.at > 2 * HISTORY_BYTES {
            let old = self.at - HISTORY_BYTES;
            self.bytes.drain(..old);
            (self.at, self.retry_from) = (self.at - old, self.retry_from.saturating_sub(old));
        }
        let len = self.bytes.len();
        fill(&mut self.source, &mut self.bytes, len + READ_BYTES).inspect_err(|_| self.has_failed = true)?;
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

/// Whether a gzip member starts here: one whose checksum holds, or that decodes further than random bytes would.
///
/// The decoder of a truncated member must not run into the next, as it would take those bytes for copies of earlier
/// data, and so invent valid records.
fn starts_gzip(bytes: &[u8]) -> bool {
    bytes.starts_with(GZIP_MAGIC) && {
        let mut data = flate2::bufread::GzDecoder::new(bytes).take(PROOF_BYTES as u64 / 2);
        io::copy(&mut data, &mut io::sink()).is_ok()
    }
}

impl BufRead for CompressedInput<'_> {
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

impl Read for CompressedInput<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let len = self.fill_buf()?.read(buffer)?;
        self.consume(len);
        Ok(len)
    }
}
