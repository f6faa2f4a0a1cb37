//! Resolves an output path to the file or the open descriptor that it leads to.

use std::fs::{self, FileType};
use std::io;
use std::path::{Path, PathBuf};

/// The maximum length of a chain of symbolic links, as in Linux.
const MAX_LINKS: usize = 40;

pub(super) enum OutputTarget {
    /// A file descriptor that this process has open. Its file may be a log that is being appended to.
    Descriptor(u32),
    /// Where the links end, whether or not anything is there.
    Path(PathBuf),
}

impl OutputTarget {
    pub(super) fn of(path: &Path) -> io::Result<Self> {
        let mut path = path.to_path_buf();
        for _ in 0..=MAX_LINKS {
            if let Some(number) = descriptor(&path) {
                return Ok(Self::Descriptor(number));
            }
            let Ok(link) = fs::read_link(&path) else { return Ok(Self::Path(path)) };
            path = parent_of(&path).join(link);
        }
        Err(io::Error::other("the links lead in a circle"))
    }
}

fn descriptor(path: &Path) -> Option<u32> {
    let (number, parent) = (path.file_name()?.to_str()?.parse().ok()?, fs::canonicalize(parent_of(path)).ok()?);
    let lists_them = |directory| fs::canonicalize(directory).is_ok_and(|directory| directory == parent);
    ["/dev/fd", "/proc/self/fd", "/proc/thread-self/fd"].into_iter().any(lists_them).then_some(number)
}

pub(super) fn parent_of(path: &Path) -> &Path {
    path.parent().filter(|parent| !parent.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

pub(super) fn names_directory(path: &Path) -> bool {
    path.is_dir() || path.to_string_lossy().ends_with(std::path::is_separator)
}

#[cfg(unix)]
pub(super) fn is_disk(kind: FileType) -> bool {
    std::os::unix::fs::FileTypeExt::is_block_device(&kind)
}

#[cfg(not(unix))]
pub(super) fn is_disk(_: FileType) -> bool {
    false
}
