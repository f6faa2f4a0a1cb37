//! Lists the members of a zip, in name order.

use std::io::{self, Cursor, Read};
use std::path::Path;

use flate2::CrcReader;
use zip::{CompressionMethod, ZipArchive};

use super::{Listing, ListingItem, MemberContent, SeekWindow};
use crate::error::{ErrorKind, RecordFault};
use crate::io::frames::{BadFrame, Frames};
use crate::io::{ByteStream, Compression, fill};

/// The limit for a zip that comes as a stream, which is held in memory because its index is at its end.
const MAX_IN_MEMORY_BYTES: usize = 128 << 20;

/// Whether `head` starts a zip: with a member, or with the end record of an empty one.
pub(super) fn starts(head: &[u8]) -> bool {
    matches!(head, [b'P', b'K', 3, 4, ..] | [b'P', b'K', 5, 6, ..])
}

/// Reads all of a stream into memory, for random access.
pub(super) fn read_into_memory(mut source: ByteStream<'_>) -> io::Result<SeekWindow> {
    let mut bytes = Vec::new();
    // The test for one more byte uses another buffer, since growing this one would double its memory.
    if fill(&mut source, &mut bytes, MAX_IN_MEMORY_BYTES)? && fill(&mut source, &mut Vec::new(), 1)? {
        let mebibytes = MAX_IN_MEMORY_BYTES >> 20;
        let reason = format_args!("a zip that is not a file of its own has a limit of {mebibytes} MiB; save it as one");
        return Err(RecordFault::new(ErrorKind::TooLarge, reason).into());
    }
    let len = bytes.len() as u64;
    Ok(SeekWindow::new(Cursor::new(bytes), len))
}

/// A zip's listing. The `zip` crate reads only the index: its decoders would borrow the archive, and have other limits
/// than ours.
pub(super) struct Zip {
    window: SeekWindow,
    archive: ZipArchive<SeekWindow>,
    /// The remaining names, each with its position in the index.
    names: std::vec::IntoIter<(usize, String)>,
}

impl Zip {
    pub(super) fn list(window: SeekWindow) -> io::Result<Self> {
        let damaged =
            |cause| io::Error::new(io::ErrorKind::InvalidData, format!("the zip is damaged or cut short: {cause}"));
        let archive = ZipArchive::new(window.clone()).map_err(damaged)?;
        // The `zip` crate would silently show only the last of two equal names, or of two concatenated zips.
        if archive.has_duplicate_names() {
            return Err(io::Error::other("two files in the zip have one name; unpack it first, and rename one"));
        } else if archive.offset() > 0 {
            return Err(io::Error::other("the zip's index leaves out its start, as if zips were joined; name each"));
        }
        let names = archive.file_names_raw().map(|name| String::from_utf8_lossy(name).replace('\\', "/")).enumerate();
        let mut names: Vec<_> = names.filter(|(_, name)| !name.ends_with('/')).collect();
        names.sort_by(|(_, one), (_, other)| Path::new(one).cmp(Path::new(other)));
        Ok(Self { window, archive, names: names.into_iter() })
    }

    fn open<'a>(&mut self, index: usize) -> io::Result<Option<MemberContent<'a>>> {
        let member = self.archive.by_index_raw(index)?;
        if member.is_symlink() {
            return Ok(None);
        } else if member.encrypted() {
            return Err(io::Error::other("the file is encrypted; unpack it first"));
        }
        let stored = self.window.part(member.data_start().unwrap_or(u64::MAX), member.compressed_size())?;
        let frames = |compression, stored| Box::new(Frames::new(compression, Box::new(stored)));
        let data: ByteStream<'a> = match member.compression() {
            CompressionMethod::STORE => Box::new(stored),
            CompressionMethod::DEFLATE => Box::new(flate2::read::DeflateDecoder::new(stored)),
            CompressionMethod::DEFLATE64 => Box::new(deflate64::Deflate64Decoder::new(stored)),
            CompressionMethod::BZIP2 => frames(Compression::Bzip2, stored),
            CompressionMethod::ZSTD => frames(Compression::Zstd, stored),
            CompressionMethod::XZ => frames(Compression::Xz, stored),
            other => {
                return Err(io::Error::other(format!(
                    "the file has a compression that is not read, {other}; unpack it first"
                )));
            }
        };
        let checked =
            CrcChecked { data: Some(CrcReader::new(data)), given: 0, len: member.size(), crc: member.crc32() };
        Ok(Some(MemberContent { stream: Box::new(checked), window: None }))
    }
}

impl<'a> Listing<'a> for Zip {
    fn next(&mut self) -> io::Result<Option<ListingItem<'a>>> {
        Ok(self.names.next().map(|(index, name)| ListingItem::File(name, self.open(index))))
    }
}

/// A member's data, checked against the length and CRC in the index. Damage is reported as one `BadFrame`, and ends the
/// data.
struct CrcChecked<'a> {
    data: Option<CrcReader<ByteStream<'a>>>,
    given: u64,
    len: u64,
    crc: u32,
}

impl Read for CrcChecked<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let Some(data) = self.data.as_mut().filter(|_| !buffer.is_empty()) else { return Ok(0) };
        let cause = match data.read(buffer) {
            Ok(0) if (self.given, data.crc().sum()) != (self.len, self.crc) => {
                io::Error::other("its checksum does not match")
            }
            Ok(len) => {
                self.given += len as u64;
                return Ok(len);
            }
            Err(cause)
                if cause.raw_os_error().is_some()
                    || cause.kind() == io::ErrorKind::OutOfMemory
                    || RecordFault::is_in(&cause) =>
            {
                return Err(cause);
            }
            Err(cause) => cause.downcast::<BadFrame>().map_or_else(|cause| cause, |bad| bad.cause),
        };
        self.data = None;
        Err(BadFrame { cause, unchecked: self.given }.into())
    }
}
