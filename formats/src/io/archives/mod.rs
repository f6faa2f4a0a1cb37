//! Presents the files in directories, tars and zips as streams.
//!
//! `directory`, `tar` and `zip` each implement [`Listing`], and `members` walks those listings, nested or not.

mod directory;
mod members;
mod tar;
mod window;
mod zip;

use std::io;
use std::path::Path;

pub(super) use self::directory::OnRead;
pub(super) use self::members::Members;
use self::window::SeekWindow;
use super::ByteStream;
use super::names::plain_extension;

/// The files of one directory or archive.
trait Listing<'a>: Send {
    fn next(&mut self) -> io::Result<Option<ListingItem<'a>>>;
}

enum ListingItem<'a> {
    /// A file's path inside the listing, and its content unless it is no regular file.
    File(String, io::Result<Option<MemberContent<'a>>>),
    /// The listing ends without the marker that it should have.
    MissingEndMarker,
}

struct MemberContent<'a> {
    stream: ByteStream<'a>,
    /// A seekable view of the stream's bytes, if they allow random access.
    window: Option<SeekWindow>,
}

/// Whether the name is an archive's, before any compression.
pub(super) fn has_archive_name(path: &Path) -> bool {
    matches!(plain_extension(path).as_deref(), Some("tar" | "tgz" | "zip"))
}
