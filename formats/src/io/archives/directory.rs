//! Opens files on a disk, and lists directories.

use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use walkdir::WalkDir;

use super::members::is_hidden;
use super::{Listing, ListingItem, MemberContent, SeekWindow};
use crate::io::Temporary;

/// A progress callback, which gets the number of bytes of each read from a file.
pub(crate) type OnRead = Arc<dyn Fn(u64) + Send + Sync>;

#[derive(Clone)]
struct ReportingFile(Arc<File>, OnRead);

impl Read for ReportingFile {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.0.read(buffer).inspect(|&len| (self.1)(len as u64))
    }
}

impl Seek for ReportingFile {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        self.0.seek(to)
    }
}

pub(super) fn open<'a>(path: &Path, on_read: &OnRead) -> io::Result<MemberContent<'a>> {
    let file = ReportingFile(Arc::new(File::open(path)?), on_read.clone());
    let facts = file.0.metadata()?;
    Ok(MemberContent {
        window: facts.is_file().then(|| SeekWindow::new(file.clone(), facts.len())),
        stream: Box::new(file),
    })
}

/// Everything under a directory, in name order. The list is made at once, so files written there later are not read.
pub(super) struct Directory {
    root: PathBuf,
    /// The remaining paths, each with whether it is a regular file.
    paths: std::vec::IntoIter<(PathBuf, io::Result<bool>)>,
    on_read: OnRead,
}

impl Directory {
    pub(super) fn list(root: &Path, on_read: OnRead) -> Self {
        let (mut walk, mut paths) =
            (WalkDir::new(root).min_depth(1).follow_links(true).sort_by_file_name().into_iter(), Vec::new());
        while let Some(found) = walk.next() {
            match found {
                Ok(entry) => {
                    let is_directory = entry.file_type().is_dir();
                    if is_directory && !is_hidden(&entry.file_name().to_string_lossy()) {
                        continue;
                    } else if is_directory {
                        walk.skip_current_dir();
                    }
                    if !Temporary::has_temporary_name(entry.path()) {
                        paths.push((entry.path().into(), Ok(entry.file_type().is_file())));
                    }
                }
                Err(error) => {
                    let path = error.path().unwrap_or(root).into();
                    let circle = || io::Error::other("the link leads to a directory above it");
                    paths.push((path, Err(error.into_io_error().unwrap_or_else(circle))));
                }
            }
        }
        Self { root: root.into(), paths: paths.into_iter(), on_read }
    }
}

impl<'a> Listing<'a> for Directory {
    fn next(&mut self) -> io::Result<Option<ListingItem<'a>>> {
        let Some((path, is_file)) = self.paths.next() else { return Ok(None) };
        let content = is_file.and_then(|is_file| is_file.then(|| open(&path, &self.on_read)).transpose());
        Ok(Some(ListingItem::File(path.strip_prefix(&self.root).unwrap_or(&path).display().to_string(), content)))
    }
}
