//! Finds a format from a file's extension.

use std::path::Path;

use super::Compression;
use crate::adapters::Format;

impl Format {
    /// The format that the extension stands for, in any case, before any `.zst`, `.gz`, `.bz2` or `.xz`.
    pub fn from_path(path: impl AsRef<Path>) -> Option<Self> {
        let extension = plain_extension(path.as_ref())?;
        Self::all().iter().copied().find(|format| format.spec().extensions.contains(&extension.as_str()))
    }
}

/// The extension before that of any compression, in lower case.
pub(super) fn plain_extension(path: &Path) -> Option<String> {
    let plain = if Compression::from_path(path).is_some() { Path::new(path.file_stem()?) } else { path };
    Some(plain.extension()?.to_str()?.to_ascii_lowercase())
}
