//! Lists the members of a tar: in name order if it is seekable, and otherwise in stored order.

use std::io::{self, Read, Seek, SeekFrom, Take};
use std::path::Path;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use tar::{Archive, EntryType, Header};

use super::window::cut_short;
use super::{Listing, ListingItem, MemberContent, SeekWindow};
use crate::error::{ErrorKind, RecordFault};
use crate::io::{BadFrame, ByteStream};

const BLOCK_BYTES: u64 = 512;

/// The limit for the headers of one member, with its long name and its attributes.
const MAX_HEADER_BYTES: u64 = 1 << 20;

/// Whether `head` starts a tar. The header's checksum decides, as the oldest tars have no magic.
pub(super) fn starts(head: &[u8]) -> bool {
    head.get(..BLOCK_BYTES as usize).map(Header::from_byte_slice).is_some_and(|header| {
        let mut summed = header.clone();
        summed.set_cksum();
        header.cksum().is_ok_and(|stated| Some(stated) == summed.cksum().ok())
    })
}

struct Member {
    name: String,
    len: u64,
    kind: EntryType,
}

impl Member {
    fn padded_len(&self) -> u64 {
        self.len.checked_next_multiple_of(BLOCK_BYTES).unwrap_or(u64::MAX)
    }

    /// The member as an item of the listing, or `None` for a directory or a global header, which get no warning.
    fn listed<'a>(self, content: impl FnOnce() -> io::Result<MemberContent<'a>>) -> Option<ListingItem<'a>> {
        let content = match self.kind {
            EntryType::Directory | EntryType::XGlobalHeader => return None,
            EntryType::Regular if self.len == 0 && self.name.ends_with('/') => return None,
            EntryType::Regular | EntryType::Continuous => content().map(Some),
            EntryType::GNUSparse => Err(io::Error::other("the file is stored as a sparse one; unpack it first")),
            _ => Ok(None),
        };
        Some(ListingItem::File(self.name, content))
    }
}

/// Reads up to the data of the next member. At the end of the stream, returns instead whether blocks of zeros marked
/// it. Reading goes on past those zeros, as concatenated tars have more members and a compressed tar has its checksum.
fn next_member(source: &mut impl Read) -> io::Result<Result<Member, bool>> {
    let mut is_marked = false;
    loop {
        let mut headers = source.by_ref().take(MAX_HEADER_BYTES);
        let member = Archive::new(&mut headers).entries()?.next().map(|entry| {
            let mut entry = entry?;
            let is_sparse = entry.header().entry_type().is_file()
                && entry
                    .pax_extensions()?
                    .into_iter()
                    .flatten()
                    .flatten()
                    .any(|pair| pair.key_bytes().starts_with(b"GNU.sparse"));
            let kind = if is_sparse { EntryType::GNUSparse } else { entry.header().entry_type() };
            io::Result::Ok(Member {
                name: String::from_utf8_lossy(&entry.path_bytes()).into(),
                len: entry.size(),
                kind,
            })
        });
        return match member {
            _ if headers.limit() == 0 => {
                let reason =
                    format_args!("a member's header is longer than the limit of {} MiB", MAX_HEADER_BYTES >> 20);
                Err(RecordFault::new(ErrorKind::TooLarge, reason).into())
            }
            Some(Ok(member)) => Ok(Ok(member)),
            // The `tar` crate's own errors quote the header's bytes, so they are replaced.
            Some(Err(cause)) if cause.kind() == io::ErrorKind::Other && !RecordFault::is_in(&cause) => {
                Err(io::Error::new(io::ErrorKind::InvalidData, "a header of the archive is damaged or cut short"))
            }
            Some(Err(cause)) => Err(cause),
            None if headers.limit() == MAX_HEADER_BYTES => Ok(Err(is_marked)),
            None => {
                is_marked = true;
                continue;
            }
        };
    }
}

pub(super) struct SortedTar {
    window: SeekWindow,
    /// The remaining members, each with the offset of its data.
    members: std::vec::IntoIter<(u64, Member)>,
    /// Whether the archive had its end marker, or the error that ended the listing. Reset once it has been reported.
    end: io::Result<bool>,
}

impl SortedTar {
    pub(super) fn list(mut window: SeekWindow) -> Self {
        let mut members = Vec::new();
        let mut list = || loop {
            let member = match next_member(&mut window)? {
                Ok(member) => member,
                Err(is_marked) => return Ok(is_marked),
            };
            let start = window.stream_position()?;
            window.seek(SeekFrom::Start(start.saturating_add(member.padded_len())))?;
            members.push((start, member));
        };
        let end = list();
        members.sort_by(|(_, one), (_, other)| Path::new(&one.name).cmp(Path::new(&other.name)));
        Self { window, members: members.into_iter(), end }
    }
}

impl<'a> Listing<'a> for SortedTar {
    fn next(&mut self) -> io::Result<Option<ListingItem<'a>>> {
        let listed = self.members.find_map(|(start, member)| {
            let len = member.len;
            member.listed(|| self.window.part(start, len).map(SeekWindow::into_content))
        });
        match listed {
            Some(listed) => Ok(Some(listed)),
            None => Ok((!std::mem::replace(&mut self.end, Ok(true))?).then_some(ListingItem::MissingEndMarker)),
        }
    }
}

/// The unread rest of the current member, shared between its reader and the listing.
#[derive(Clone)]
struct SharedMember<'a>(Arc<Mutex<Take<ByteStream<'a>>>>);

impl<'a> SharedMember<'a> {
    fn lock(&self) -> MutexGuard<'_, Take<ByteStream<'a>>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Read for SharedMember<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let mut member = self.lock();
        match member.read(buffer) {
            Ok(0) if member.limit() > 0 && !buffer.is_empty() => Err(cut_short()),
            // After a bad frame nothing shows where the member ends, so the error is made unrecoverable.
            Err(cause) if BadFrame::of(&cause).is_some() => Err(io::Error::new(cause.kind(), cause.to_string())),
            read => read,
        }
    }
}

pub(super) struct StreamedTar<'a> {
    member: SharedMember<'a>,
    padding: u64,
    is_over: bool,
}

impl<'a> StreamedTar<'a> {
    pub(super) fn new(source: ByteStream<'a>) -> Self {
        Self { member: SharedMember(Arc::new(Mutex::new(source.take(0)))), padding: 0, is_over: false }
    }
}

impl<'a> Listing<'a> for StreamedTar<'a> {
    fn next(&mut self) -> io::Result<Option<ListingItem<'a>>> {
        while !self.is_over {
            io::copy(&mut self.member, &mut io::sink())?;
            let mut rest = self.member.lock();
            io::copy(&mut rest.get_mut().take(self.padding), &mut io::sink())?;
            let member = match next_member(rest.get_mut())? {
                Ok(member) => member,
                Err(is_marked) => {
                    self.is_over = true;
                    return Ok((!is_marked).then_some(ListingItem::MissingEndMarker));
                }
            };
            rest.set_limit(member.len);
            self.padding = member.padded_len() - member.len;
            if let Some(listed) =
                member.listed(|| Ok(MemberContent { stream: Box::new(self.member.clone()), window: None }))
            {
                return Ok(Some(listed));
            }
        }
        Ok(None)
    }
}
