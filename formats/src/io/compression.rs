//! Recognises Zstandard, gzip, bzip2 and xz, and compresses output. `frames` does the decompression.

use std::io::{self, Write};
use std::path::Path;

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Compression {
    Zstd,
    Gzip,
    Bzip2,
    Xz,
}

/// A writer that must be told when the data ends.
pub(super) trait Finish: Write + Send {
    fn finish(&mut self) -> io::Result<()>;
}

impl<W: Write + Send> Finish for io::BufWriter<W> {
    fn finish(&mut self) -> io::Result<()> {
        self.flush()
    }
}

impl<W: Write + Send> Finish for zstd::Encoder<'static, W> {
    fn finish(&mut self) -> io::Result<()> {
        self.do_finish().and_then(|()| self.get_mut().flush())
    }
}

impl<W: Write + Send> Finish for flate2::write::GzEncoder<W> {
    fn finish(&mut self) -> io::Result<()> {
        self.try_finish().and_then(|()| self.get_mut().flush())
    }
}

impl<W: Write + Send> Finish for bzip2::write::BzEncoder<W> {
    fn finish(&mut self) -> io::Result<()> {
        self.try_finish().and_then(|()| self.get_mut().flush())
    }
}

impl<W: Write + Send> Finish for liblzma::write::XzEncoder<W> {
    fn finish(&mut self) -> io::Result<()> {
        self.try_finish().and_then(|()| self.get_mut().flush())
    }
}

/// The default of `xz`.
const XZ_LEVEL: u32 = 6;

impl Compression {
    pub(crate) fn from_path(path: &Path) -> Option<Self> {
        match path.extension()?.to_str()?.to_ascii_lowercase().as_str() {
            "zst" | "zstd" => Some(Self::Zstd),
            "gz" => Some(Self::Gzip),
            "bz2" => Some(Self::Bzip2),
            "xz" => Some(Self::Xz),
            _ => None,
        }
    }

    pub(super) fn from_magic(head: &[u8]) -> Option<Self> {
        match head {
            // The second magic is that of a skippable frame, with which pzstd starts.
            [0x28, 0xb5, 0x2f, 0xfd, ..] | [0x50..=0x5f, 0x2a, 0x4d, 0x18, ..] => Some(Self::Zstd),
            [0x1f, 0x8b, 0x08, ..] => Some(Self::Gzip),
            [b'B', b'Z', b'h', b'1'..=b'9', ..] => Some(Self::Bzip2),
            [0xfd, b'7', b'z', b'X', ..] => Some(Self::Xz),
            _ => None,
        }
    }

    pub(super) fn encoder(self, out: Box<dyn Write + Send>) -> io::Result<Box<dyn Finish>> {
        Ok(match self {
            Self::Zstd => {
                let mut encoder = zstd::Encoder::new(out, zstd::DEFAULT_COMPRESSION_LEVEL)?;
                encoder.include_checksum(true)?;
                Box::new(encoder)
            }
            Self::Gzip => Box::new(flate2::write::GzEncoder::new(out, flate2::Compression::default())),
            Self::Bzip2 => Box::new(bzip2::write::BzEncoder::new(out, bzip2::Compression::best())),
            Self::Xz => Box::new(liblzma::write::XzEncoder::new(out, XZ_LEVEL)),
        })
    }
}
