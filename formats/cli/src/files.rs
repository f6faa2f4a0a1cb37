//! Opens the paths on the command line as readers and writers, and keeps an input from being overwritten.

use std::fs;
use std::io::{self, IsTerminal};
use std::path::{Path, PathBuf};

use formats::{Format, Overwrite, Reader, ScoreSide, Writer};
use indicatif::{ProgressBar, ProgressStyle};
use same_file::Handle;
use walkdir::WalkDir;

use crate::CliError;
use crate::args::{MultiInputArgs, ScoreSideArg, SkipArgs};

pub fn is_standard(path: &Path) -> bool {
    path == Path::new("-")
}

/// The inputs of a command, and a bar that shows how much of them has been read.
pub struct Sources<'a> {
    paths: &'a [PathBuf],
    format: Option<Format>,
    side: Option<ScoreSide>,
    skips_bad: bool,
    pub progress: ProgressBar,
}

impl<'a> Sources<'a> {
    /// The bar draws only on a terminal, and only if `shows_progress`.
    pub fn new(paths: &'a [PathBuf], format: Option<Format>, shows_progress: bool) -> Self {
        let size = |path: PathBuf| {
            fs::metadata(&path).ok().filter(|file| file.is_file() && !is_standard(&path)).map(|file| file.len())
        };
        let is_drawn = shows_progress && io::stderr().is_terminal();
        let total = is_drawn.then(|| paths.iter().flat_map(|path| files_at(path)).map(size).sum());
        let (progress, template) = match total {
            None => (ProgressBar::hidden(), ""),
            Some(Some(total)) => {
                (ProgressBar::new(total), "{wide_bar} {bytes} of {total_bytes}, {bytes_per_sec}, {eta} left")
            }
            Some(None) => (ProgressBar::no_length(), "{spinner} {bytes}, {bytes_per_sec}"),
        };
        if let Ok(style) = ProgressStyle::with_template(template) {
            progress.set_style(style);
        }
        Self { paths, format, side: None, skips_bad: false, progress }
    }

    pub fn of(inputs: &'a MultiInputArgs, shows_progress: bool) -> Self {
        let mut sources = Self::new(&inputs.paths, inputs.from, shows_progress);
        sources.side = inputs.score_side.map(|side| match side {
            ScoreSideArg::White => ScoreSide::White,
            ScoreSideArg::Mover => ScoreSide::Mover,
        });
        sources
    }

    pub fn skipping(mut self, skipping: &SkipArgs) -> Self {
        self.skips_bad = skipping.skip_bad;
        self
    }

    /// Opens each input when it is asked for.
    pub fn readers(&self) -> impl Iterator<Item = Result<Reader<'static>, formats::Error>> {
        self.paths.iter().map(|path| self.open(path))
    }

    pub fn open(&self, path: &Path) -> Result<Reader<'static>, formats::Error> {
        let progress = self.progress.clone();
        let reader = if is_standard(path) {
            Reader::new("standard input", progress.wrap_read(io::stdin()), self.format)?
        } else {
            Reader::open_with(path, self.format, move |bytes| progress.inc(bytes))?
        };
        let reader = if self.skips_bad { reader.skip_bad() } else { reader };
        Ok(self.side.into_iter().fold(reader, Reader::score_side))
    }

    /// Finds a misspelt name now, and not after hours of work on the files before it.
    pub fn check_present(&self) -> Result<(), formats::Error> {
        let mut files = self.paths.iter().filter(|path| !is_standard(path));
        Ok(files.try_for_each(|path| fs::metadata(path).map(drop).map_err(|cause| named(path, cause)))?)
    }

    pub fn writer(&self, path: &Path, format: Format, force: bool) -> Result<Writer<'static>, CliError> {
        if let Some(input) =
            self.paths.iter().flat_map(|path| files_at(path)).find(|input| would_overwrite(path, input))
        {
            return Err(CliError::Usage(format!("{} is an input, so it cannot be the output too", input.display())));
        }
        if !is_standard(path) {
            return Ok(Writer::create(path, format, if force { Overwrite::Replace } else { Overwrite::Refuse })?);
        }
        if !format.is_text() && io::stdout().is_terminal() {
            return Err(CliError::Usage(format!(
                "{format} is binary, and the output is a terminal; name a file with -o"
            )));
        }
        Ok(Writer::new("standard output", io::stdout(), format))
    }
}

impl Drop for Sources<'_> {
    fn drop(&mut self) {
        self.progress.finish_and_clear();
    }
}

/// The path itself, or for a directory the files under it.
fn files_at(path: &Path) -> Vec<PathBuf> {
    if is_standard(path) || !path.is_dir() {
        return vec![path.into()];
    }
    let entries = WalkDir::new(path).follow_links(true).into_iter().flatten();
    entries.filter(|entry| entry.file_type().is_file()).map(walkdir::DirEntry::into_path).collect()
}

fn named(path: &Path, cause: io::Error) -> io::Error {
    io::Error::new(cause.kind(), format!("{}: {cause}", path.display()))
}

fn would_overwrite(output: &Path, input: &Path) -> bool {
    if output.is_dir() && Format::from_path(input) == Some(Format::Chessbyte) {
        return fs::canonicalize(input).is_ok_and(|input| input.parent() == fs::canonicalize(output).ok().as_deref());
    }
    // Only regular files: opening a named pipe would wait, and a terminal is both input and output.
    let handle = |path: &Path, standard: fn() -> io::Result<Handle>| {
        let handle =
            if is_standard(path) { standard().ok() } else { path.is_file().then(|| Handle::from_path(path).ok())? };
        handle.filter(|handle| handle.as_file().metadata().is_ok_and(|file| file.is_file()))
    };
    handle(output, Handle::stdout).is_some_and(|output| handle(input, Handle::stdin) == Some(output))
}
