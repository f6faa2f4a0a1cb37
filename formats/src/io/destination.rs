//! Where a writer's bytes go. A file is written under a temporary name, and renamed only when it is complete.

use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use super::compression::Finish;
use super::target::{OutputTarget, is_disk, names_directory, parent_of};
use super::{Compression, Overwrite, Temporary, archives};
use crate::error::{ErrorKind, RecordFault, Remedy};

const BUFFER_BYTES: usize = 64 << 10;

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

fn check_free(target: &Path, overwrite: Overwrite) -> Result<(), RecordFault> {
    if overwrite == Overwrite::Refuse && target.symlink_metadata().is_ok() {
        let name = target.file_name().unwrap_or_default().display();
        let link = if target.exists() { "" } else { ", as a link to a file that is still to be made" };
        return Err(
            RecordFault::new(ErrorKind::Usage, format_args!("{name} exists{link}")).with_remedy(Remedy::Overwrite)
        );
    }
    Ok(())
}

impl<'a> Destination<'a> {
    pub(super) fn stream(out: impl Write + Send + 'a) -> Self {
        Self::Stream(Box::new(BufWriter::with_capacity(BUFFER_BYTES, out)))
    }

    pub(super) fn file(path: &Path, overwrite: Overwrite) -> Result<Self, RecordFault> {
        let existing = fs::metadata(path).ok();
        if names_directory(path) {
            return Err(RecordFault::new(ErrorKind::Usage, "this is a directory; name a file"));
        }
        if archives::has_archive_name(path) {
            let reason = "archives are read, but not written; to compress, end the name in .zst, .gz, .bz2 or .xz";
            return Err(RecordFault::new(ErrorKind::Usage, reason));
        }
        if existing.as_ref().is_some_and(|existing| is_disk(existing.file_type())) {
            check_free(path, overwrite)?;
        }
        let encoder = |file| match Compression::from_path(path) {
            Some(compression) => compression.encoder(file),
            None => Ok(Box::new(BufWriter::with_capacity(BUFFER_BYTES, file)) as Box<dyn Finish>),
        };
        let target = match OutputTarget::of(path)? {
            // The inherited descriptors share their offset with the shell's, which opening them again would not.
            OutputTarget::Descriptor(1) => return Ok(Self::Stream(encoder(Box::new(io::stdout()))?)),
            OutputTarget::Descriptor(2) => return Ok(Self::Stream(encoder(Box::new(io::stderr()))?)),
            OutputTarget::Path(target) if existing.as_ref().is_none_or(fs::Metadata::is_file) => target,
            // A pipe or a device cannot be replaced.
            _ => {
                let is_file = existing.is_some_and(|existing| existing.is_file());
                return Ok(Self::Stream(encoder(Box::new(File::options().write(true).append(is_file).open(path)?))?));
            }
        };
        check_free(path, overwrite)?;
        let target = std::path::absolute(target)?;
        let (file, temporary) = Temporary::file(parent_of(&target))?;
        if let Some(existing) = existing {
            file.set_permissions(existing.permissions())?;
        }
        let out = encoder(Box::new(file.try_clone()?))?;
        Ok(Self::File { out, file, staged: Staged { temporary, target, overwrite } })
    }

    pub(super) fn directory(path: &Path, extension: &'static str, overwrite: Overwrite) -> Result<Self, RecordFault> {
        // The last separator is dropped, so that a dangling link is recognised as a link.
        let named: PathBuf = path.components().collect();
        let path = &if let OutputTarget::Path(target) = OutputTarget::of(&named)? { target } else { named };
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

    pub(super) fn finish(self) -> Result<(), RecordFault> {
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

fn numbered(number: u64, extension: &str) -> String {
    format!("{number:09}.{extension}")
}
