//! Decompression that can resume after damage, at the next frame. A frame is also a gzip member, or a bzip2 or xz
//! stream.

mod input;

use std::io::{self, Read};

use liblzma::stream::{Error as XzError, Stream};

use self::input::CompressedInput;
use super::{ByteStream, Compression};
use crate::error::{ErrorKind, RecordFault};

/// The limit for a decoder's window, which is Zstandard's own, and twice what `xz -9` takes.
const WINDOW_BYTES: u64 = 128 << 20;

/// What xz needs beside its window.
const XZ_STATE_BYTES: u64 = 1 << 20;

/// The error for a frame that is cut or damaged. Reading again gives the next frame's data.
#[derive(Debug, thiserror::Error)]
#[error("the compressed data is damaged or cut short: {cause}")]
pub(crate) struct BadFrame {
    pub(super) cause: io::Error,
    /// How many bytes the frame gave, for which no checksum vouches.
    pub(crate) unchecked: u64,
}

impl BadFrame {
    pub(crate) fn of(error: &io::Error) -> Option<&Self> {
        error.get_ref()?.downcast_ref()
    }
}

impl From<BadFrame> for io::Error {
    fn from(bad: BadFrame) -> Self {
        Self::new(io::ErrorKind::InvalidData, bad)
    }
}

enum DecoderState<'a> {
    Between { input: CompressedInput<'a>, after_damage: bool },
    Zstd(zstd::Decoder<'static, CompressedInput<'a>>),
    Gzip(flate2::bufread::GzDecoder<CompressedInput<'a>>),
    Bzip2(bzip2::bufread::BzDecoder<CompressedInput<'a>>),
    Xz(liblzma::bufread::XzDecoder<CompressedInput<'a>>),
    Over,
}

/// The data of one frame after another.
pub(super) struct Frames<'a> {
    state: DecoderState<'a>,
    /// How many bytes the current frame has produced.
    given: u64,
}

impl<'a> Frames<'a> {
    pub(super) fn new(compression: Compression, source: ByteStream<'a>) -> Self {
        Self {
            state: DecoderState::Between { input: CompressedInput::new(compression, source), after_damage: false },
            given: 0,
        }
    }

    fn open(&mut self, mut input: CompressedInput<'a>, after_damage: bool) -> io::Result<()> {
        self.given = 0;
        // Archivers pad the end of a file with zeros. Zeros before more data are what a crash leaves, unless xz allows
        // them.
        let zeros = if after_damage || input.compression == Compression::Zstd { 0 } else { input.skip_zeros()? };
        let is_gap = zeros > 0 && (input.compression != Compression::Xz || zeros % 4 != 0);
        if !input.start_frame(after_damage)? {
            return Ok(());
        }
        if is_gap {
            self.state = DecoderState::Between { input, after_damage: false };
            let cause = io::Error::other(format!("{zeros} zero bytes stand before more data"));
            return Err(BadFrame { cause, unchecked: 0 }.into());
        }
        self.state = match input.compression {
            Compression::Zstd => DecoderState::Zstd(zstd::Decoder::with_buffer(input)?.single_frame()),
            Compression::Gzip => DecoderState::Gzip(flate2::bufread::GzDecoder::new(input)),
            Compression::Bzip2 => DecoderState::Bzip2(bzip2::bufread::BzDecoder::new(input)),
            Compression::Xz => {
                let stream = Stream::new_stream_decoder(WINDOW_BYTES + XZ_STATE_BYTES, 0)?;
                DecoderState::Xz(liblzma::bufread::XzDecoder::new_stream(input, stream))
            }
        };
        Ok(())
    }
}

/// The error to report if `cause` means that a frame needs too much memory, and not that it is damaged.
fn lack_of_memory(cause: &io::Error) -> Option<io::Error> {
    let beyond = |pipe| {
        let mebibytes = WINDOW_BYTES >> 20;
        let reason =
            format_args!("the compression's window is larger than the limit of {mebibytes} MiB; pipe from `{pipe}`");
        Some(RecordFault::new(ErrorKind::TooLarge, reason).into())
    };
    if cause.kind() == io::ErrorKind::OutOfMemory {
        return Some(cause.kind().into());
    }
    // The `zstd` crate's errors can be recognised only by their text.
    match (cause.get_ref()?.downcast_ref(), cause.to_string()) {
        (Some(XzError::MemLimit), _) => beyond("xz -dc"),
        (Some(XzError::Mem), _) => Some(io::ErrorKind::OutOfMemory.into()),
        (_, text) if text.contains("requires too much memory") => beyond("zstd -dc --long=31"),
        _ => None,
    }
}

impl Read for Frames<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        loop {
            let read = match &mut self.state {
                DecoderState::Over => return Ok(0),
                DecoderState::Between { .. } => Ok(0),
                DecoderState::Zstd(decoder) => decoder.read(buffer),
                DecoderState::Gzip(decoder) => decoder.read(buffer),
                DecoderState::Bzip2(decoder) => decoder.read(buffer),
                DecoderState::Xz(decoder) => decoder.read(buffer),
            };
            if buffer.is_empty() || read.as_ref().is_ok_and(|&len| len > 0) {
                return read.inspect(|&len| self.given += len as u64);
            }
            let input = match std::mem::replace(&mut self.state, DecoderState::Over) {
                DecoderState::Over => continue,
                DecoderState::Between { input, after_damage } => {
                    self.open(input, after_damage)?;
                    continue;
                }
                DecoderState::Zstd(decoder) => decoder.finish(),
                DecoderState::Gzip(decoder) => decoder.into_inner(),
                DecoderState::Bzip2(decoder) => decoder.into_inner(),
                DecoderState::Xz(decoder) => decoder.into_inner(),
            };
            let has_failed = input.has_failed;
            self.state = DecoderState::Between { input, after_damage: read.is_err() };
            read.map_err(|cause| match lack_of_memory(&cause) {
                _ if has_failed => cause,
                Some(lack) => lack,
                None => BadFrame { cause, unchecked: self.given }.into(),
            })?;
        }
    }
}
