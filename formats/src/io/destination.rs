//! Where bytes go, and how they get their name only when they are complete.

use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use super::compression::Finish;
use super::{Compression, Overwrite, Temporary};
use crate::error::{ErrorKind, Fault, Remedy};

pub(super) enum Destination<'a> {
    Stream(Box<dyn Finish + 'a>),
    File {
        out: Box<dyn Finish>,
        file: File,
        staged: Staged,
    },
    /// A file for each call of `write`.
    Directory {
        extension: &'static str,
        files: u64,
        staged: Staged,
    },
}

/// Output that lies beside its target until it is complete.
pub(super) struct Staged {
    temporary: Temporary,
    target: PathBuf,
    overwrite: Overwrite,
}

fn parent_of(path: &Path) -> &Path {
    path.parent().filter(|parent| !parent.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

fn check_free(target: &Path, overwrite: Overwrite) -> Result<(), Fault> {
    if overwrite == Overwrite::Refuse && target.symlink_metadata().is_ok() {
        let name = target.file_name().unwrap_or_default().display();
        return Err(Fault::new(ErrorKind::Usage, format_args!("{name} exists")).with_remedy(Remedy::Overwrite));
    }
    Ok(())
}

impl<'a> Destination<'a> {
    pub(super) fn stream(out: impl Write + Send + 'a) -> Self {
        Self::Stream(Box::new(BufWriter::with_capacity(64 << 10, out)))
    }

    pub(super) fn file(path: &Path, overwrite: Overwrite) -> Result<Self, Fault> {
        let existing = fs::metadata(path).ok();
        if names_directory(path) {
            return Err(Fault::new(ErrorKind::Usage, "this is a directory; name a file"));
        }
        if existing.as_ref().is_some_and(|existing| !existing.is_file()) {
            // A pipe or a device cannot be replaced, and holds nothing to lose.
            return Ok(Self::stream(File::options().write(true).open(path)?));
        }
        check_free(path, overwrite)?;
        let target = fs::canonicalize(path).unwrap_or_else(|_| path.into());
        let (file, temporary) = Temporary::file(parent_of(&target))?;
        if let Some(existing) = existing {
            file.set_permissions(existing.permissions())?;
        }
        let out = match Compression::from_path(path) {
            Some(compression) => compression.encoder(file.try_clone()?)?,
            None => Box::new(BufWriter::with_capacity(64 << 10, file.try_clone()?)),
        };
        Ok(Self::File { out, file, staged: Staged { temporary, target, overwrite } })
    }

    pub(super) fn directory(path: &Path, extension: &'static str, overwrite: Overwrite) -> Result<Self, Fault> {
        let temporary = Temporary::directory(if path.is_dir() { path } else { parent_of(path) })?;
        Ok(Self::Directory { extension, files: 0, staged: Staged { temporary, target: path.into(), overwrite } })
    }

    /// The directory in which the output is being made.
    pub(super) fn parent(&self) -> Option<&Path> {
        match self {
            Self::Stream(_) => None,
            Self::File { staged, .. } | Self::Directory { staged, .. } => staged.temporary.path().parent(),
        }
    }

    pub(super) fn write(&mut self, bytes: &[u8]) -> io::Result<()> {
        match self {
            Self::Stream(out) => out.write_all(bytes),
            Self::File { out, .. } => out.write_all(bytes),
            Self::Directory { extension, files, staged } => {
                *files += 1;
                fs::write(staged.temporary.path().join(numbered(*files, extension)), bytes)
            }
        }
    }

    pub(super) fn flush(&mut self) -> io::Result<()> {
        if let Self::Stream(out) = self { out.flush() } else { Ok(()) }
    }

    pub(super) fn finish(self) -> Result<(), Fault> {
        match self {
            Self::Stream(mut out) => out.finish()?,
            Self::File { mut out, file, staged } => {
                out.finish()?;
                check_free(&staged.target, staged.overwrite)?;
                if staged.target.exists() {
                    // The old data goes only once the new is on the disk.
                    file.sync_all()?;
                }
                drop((out, file));
                fs::rename(staged.temporary.path(), staged.target)?;
            }
            Self::Directory { staged, .. } if !staged.target.exists() => {
                fs::rename(staged.temporary.path(), staged.target)?
            }
            Self::Directory { extension, files, staged } => {
                let mut names = (1..=files).map(|number| numbered(number, extension));
                names.clone().try_for_each(|name| check_free(&staged.target.join(name), staged.overwrite))?;
                names.try_for_each(|name| fs::rename(staged.temporary.path().join(&name), staged.target.join(name)))?;
            }
        }
        Ok(())
    }
}

pub(super) fn names_directory(path: &Path) -> bool {
    path.is_dir() || path.to_string_lossy().ends_with(std::path::is_separator)
}

fn numbered(number: u64, extension: &str) -> String {
    format!("{number:09}.{extension}")
}
