//! Walks an input's directories and nested archives, and yields each file of records.

use std::io;
use std::path::Path;

use super::directory::{self, Directory};
use super::{Listing, ListingItem, MemberContent, OnRead, tar, zip};
use crate::adapters::Format;
use crate::error::{Error, ErrorKind, RecordFault, Remedy};
use crate::io::peeked::Peeked;
use crate::io::{ByteStream, Incident, Incidents, InputPart};

/// The maximum depth of archives in archives. Each level holds a decoder's memory, and an archive can contain itself.
const MAX_NESTING: usize = 3;

pub(crate) struct Members<'a> {
    format: Option<Format>,
    /// The input itself, until it has been opened.
    input: Option<(String, MemberContent<'a>)>,
    /// The open listings with their names, the innermost last.
    listings: Vec<(String, Box<dyn Listing<'a> + 'a>)>,
    /// How many listings may be open. A directory does not count.
    max_listings: usize,
}

impl<'a> Members<'a> {
    pub(crate) fn of_stream(name: String, stream: ByteStream<'a>, format: Option<Format>) -> Self {
        Self::of(Some((name, MemberContent { stream, window: None })), format)
    }

    pub(crate) fn of_path(path: &Path, format: Option<Format>, on_read: OnRead) -> io::Result<Self> {
        let name = path.display().to_string();
        if !path.is_dir() {
            return Ok(Self::of(Some((name, directory::open(path, &on_read)?)), format));
        }
        let listings = vec![(name, Box::new(Directory::list(path, on_read)) as _)];
        Ok(Self { listings, max_listings: MAX_NESTING + 1, ..Self::of(None, format) })
    }

    fn of(input: Option<(String, MemberContent<'a>)>, format: Option<Format>) -> Self {
        Self { format, input, listings: Vec::new(), max_listings: MAX_NESTING }
    }

    /// The next file of records. The previous one must no longer be read. After an error, call this again only if the
    /// remedy is `SkipBad`.
    pub(crate) fn next(&mut self, incidents: &mut Incidents) -> Result<Option<InputPart<'a>>, Error> {
        while let Some((name, content)) = self.next_file(incidents)? {
            let (peeked, was_compressed) = Peeked::decompressed(content.stream);
            if peeked.is_whole
                && peeked.head.is_empty()
                && !self.listings.is_empty()
                && Format::from_path(&name).is_none()
            {
                continue;
            }
            let (is_zip, is_tar) = (zip::starts(&peeked.head), tar::starts(&peeked.head));
            if !(is_zip || is_tar) || peeked.starts_with_record() {
                return InputPart::new(name.clone(), peeked, self.format)
                    .map(Some)
                    .map_err(|error| self.as_member(error, &name));
            }
            if self.listings.len() == self.max_listings {
                let reason = format_args!("archives lie in each other deeper than the limit of {MAX_NESTING}");
                return Err(Error::from(RecordFault::new(ErrorKind::TooLarge, reason)).in_file(name));
            }
            let listing: Box<dyn Listing<'a>> = match content.window.filter(|_| !was_compressed) {
                Some(window) if is_tar => Box::new(tar::SortedTar::list(window)),
                None if is_tar => Box::new(tar::StreamedTar::new(peeked.into_source())),
                window => {
                    let window = window.map_or_else(|| zip::read_into_memory(peeked.into_source()), Ok);
                    Box::new(window.and_then(zip::Zip::list).map_err(|cause| Error::io(&name, cause))?)
                }
            };
            self.listings.push((name, listing));
        }
        Ok(None)
    }

    fn next_file(&mut self, incidents: &mut Incidents) -> Result<Option<(String, MemberContent<'a>)>, Error> {
        while let Some((outer, listing)) = self.listings.last_mut() {
            match listing.next().map_err(|cause| Error::io(&outer, cause))? {
                None => drop(self.listings.pop()),
                Some(ListingItem::MissingEndMarker) => {
                    incidents.count(Incident::UnterminatedArchive, 1, || outer.clone())
                }
                Some(ListingItem::File(inner, content)) => {
                    let shown = inner.trim_start_matches("./").replace(char::is_control, "\u{fffd}");
                    let name = format!("{}/{shown}", outer.trim_end_matches('/'));
                    let content = if is_no_data(&inner) { Ok(None) } else { content };
                    match content.map_err(|cause| Error::io(&name, cause))? {
                        Some(content) => return Ok(Some((name, content))),
                        None => incidents.count(Incident::NoData, 1, || name),
                    }
                }
            }
        }
        Ok(self.input.take())
    }

    /// Rewords a failed detection for a file in a directory or archive, where `--from` is no help but skipping is.
    fn as_member(&self, error: Error, name: &str) -> Error {
        if self.listings.is_empty() || error.kind() != ErrorKind::Invalid {
            return error;
        }
        Error::from(RecordFault::invalid("the data starts like no known format").with_remedy(Remedy::SkipBad))
            .in_file(name)
    }
}

pub(super) fn is_hidden(name: &str) -> bool {
    name.starts_with('.') && !matches!(name, "." | "..") || name == "__MACOSX"
}

/// Whether a member's path says that it is hidden, or a document that comes with the data.
fn is_no_data(path: &str) -> bool {
    let name = path.rsplit(std::path::is_separator).next().unwrap_or(path).to_ascii_lowercase();
    let (stem, extension) = name.rsplit_once('.').unwrap_or((&name, ""));
    let is_document = ["readme", "license", "licence", "copying", "sha256sums", "md5sums"].contains(&stem);
    path.split(std::path::is_separator).any(is_hidden)
        || is_document && matches!(extension, "" | "txt")
        || matches!(extension, "md" | "md5" | "sha256")
}
