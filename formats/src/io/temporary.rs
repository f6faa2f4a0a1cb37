//! Files and directories that must not outlive the work that made them.

use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};

const PREFIX: &str = ".chessfmt-";
const SUFFIX: &str = ".part";

static LIVE: Mutex<Vec<PathBuf>> = Mutex::new(Vec::new());

fn live() -> MutexGuard<'static, Vec<PathBuf>> {
    LIVE.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Removes the unfinished outputs and scratch directories of this process.
///
/// Such files are removed anyway when their work ends or fails. The function is for a Ctrl-C handler that is about to
/// exit.
pub fn remove_temporary_files() {
    live().drain(..).for_each(|path| remove(&path));
}

fn remove(path: &Path) {
    // Another thread may still be adding to a directory, but cannot once it has another name.
    let aside = path.with_extension("gone");
    let path = if path.is_dir() && fs::rename(path, &aside).is_ok() { &aside } else { path };
    let _ = fs::remove_file(path).or_else(|_| fs::remove_dir_all(path));
}

/// A fresh path, whose file or directory is removed on drop.
pub(crate) struct Temporary(PathBuf);

impl Temporary {
    pub(crate) fn file(parent: &Path) -> io::Result<(File, Self)> {
        Self::create(parent, |path| File::create_new(path))
    }

    pub(crate) fn directory(parent: &Path) -> io::Result<Self> {
        Self::create(parent, |path| fs::create_dir(path)).map(|((), temporary)| temporary)
    }

    fn create<T>(parent: &Path, make: impl FnMut(&Path) -> io::Result<T>) -> io::Result<(T, Self)> {
        let mut live = live();
        let made =
            tempfile::Builder::new().prefix(PREFIX).suffix(SUFFIX).disable_cleanup(true).make_in(parent, make)?;
        let (made, path) = made.into_parts();
        live.push(path.to_path_buf());
        Ok((made, Self(path.to_path_buf())))
    }

    pub(super) fn has_temporary_name(path: &Path) -> bool {
        path.file_name()
            .and_then(|name| name.to_str())
            .is_some_and(|name| name.starts_with(PREFIX) && name.ends_with(SUFFIX))
    }

    pub(crate) fn path(&self) -> &Path {
        &self.0
    }
}

impl Drop for Temporary {
    fn drop(&mut self) {
        remove(&self.0);
        live().retain(|path| *path != self.0);
    }
}
