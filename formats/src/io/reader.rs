//! The public `Reader`, which gives the games and positions of a file, a directory, an archive or a stream.

use std::fmt;
use std::io::Read;
use std::path::Path;
use std::sync::Arc;

use super::archives::Members;
use super::{Incident, Incidents, InputPart, Records};
use crate::adapters::Format;
use crate::adapters::codec::{Feature, Link, Needs, ReadSettings, RecordRows};
use crate::chess::{Entry, Game, ScoreSide};
use crate::error::{Error, RecordFault, Remedy};

/// Reads any format as a stream, and checks every move and position.
///
/// Zstandard, gzip, bzip2, xz and UTF-16 are recognised by their content, and undone. A directory, a zip or a tar is
/// read as its files one after another, each in its own format.
///
/// ```
/// use formats::Reader;
///
/// let pgn = "1. e4 {+0.31/20} e5 {-0.25/20} 1/2-1/2";
/// for entry in Reader::new("example", pgn.as_bytes(), None)?.entries() {
///     println!("{}", entry?.position);
/// }
/// # Ok::<(), formats::Error>(())
/// ```
pub struct Reader<'a> {
    name: String,
    format: Format,
    /// The first file, until it is taken.
    first: Option<InputPart<'a>>,
    members: Members<'a>,
    /// The incidents of the files that were passed over before the first, and the first error among them.
    before_first: (Incidents, Option<Error>),
    requested: ReadSettings,
}

impl Reader<'static> {
    /// Opens a file or a directory. A file's format comes from its extension and its content.
    pub fn open(path: impl AsRef<Path>) -> Result<Self, Error> {
        Self::open_with(path, None, |_| {})
    }

    /// Opens a file or a directory, reading every file as `format` if one is given. To show progress, `on_read` is told
    /// the number of bytes of each read from the disk.
    pub fn open_with(
        path: impl AsRef<Path>,
        format: Option<Format>,
        on_read: impl Fn(u64) + Send + Sync + 'static,
    ) -> Result<Self, Error> {
        let name = path.as_ref().display().to_string();
        let members = Members::of_path(path.as_ref(), format, Arc::new(on_read));
        Self::start(members.map_err(|cause| Error::io(&name, cause))?, name)
    }
}

impl<'a> Reader<'a> {
    /// Reads a stream, which needs no buffering. `name` is for messages; without a `format`, its
    /// extension and the content decide.
    pub fn new(name: impl AsRef<Path>, source: impl Read + Send + 'a, format: Option<Format>) -> Result<Self, Error> {
        let name = name.as_ref().display().to_string();
        Self::start(Members::of_stream(name.clone(), Box::new(source), format), name)
    }

    /// Finds the first file of records. Whether bad files before it are skipped is not known yet.
    fn start(mut members: Members<'a>, name: String) -> Result<Self, Error> {
        let (mut incidents, mut refusal) = (Incidents::default(), None);
        match next_known(&mut members, &mut incidents, &mut refusal) {
            Ok(Some(first)) => {
                let (format, before_first) = (first.format(), (incidents, refusal));
                Ok(Self { name, format, first: Some(first), members, before_first, requested: ReadSettings::default() })
            }
            Ok(None) => {
                Err(refusal
                    .unwrap_or_else(|| Error::from(RecordFault::invalid("it holds no file of data")).in_file(name)))
            }
            Err(error) => Err(refusal.unwrap_or(error)),
        }
    }

    /// Goes on past bad records, and past files in no known format among others. A warning counts them.
    ///
    /// ```
    /// let pgn = "1. e4 1-0 1. Ke2 0-1 1. d4 1-0";
    /// let mut games = formats::Reader::new("a.pgn", pgn.as_bytes(), None)?.skip_bad().games();
    /// assert_eq!(games.by_ref().count(), 2);
    /// assert!(games.warnings()[0].contains("Ke2 is illegal"));
    /// # Ok::<(), formats::Error>(())
    /// ```
    #[must_use]
    pub fn skip_bad(mut self) -> Self {
        self.requested.skips_bad = true;
        self
    }

    /// Says whose side the scores of PGN, text or EPD are from, whatever the format's convention is or the games seem
    /// to show. For another format with scores, reading is then an error.
    #[must_use]
    pub fn score_side(mut self, side: ScoreSide) -> Self {
        self.requested.stated_side = Some(side);
        self
    }

    /// The format of the input; of several files, the first one's.
    pub fn format(&self) -> Format {
        self.format
    }

    /// Whether the data has scores. In a format that can do without them, the first 4 MiB decide.
    #[doc(hidden)]
    pub fn has_scores(&mut self) -> bool {
        let spec = self.format.spec();
        let is_seen = |first: &mut InputPart<'_>| first.survey().tally.has_scores;
        spec.needs == Needs::Labels || spec.reads_labels() && self.first.as_mut().is_some_and(is_seen)
    }

    /// The next file of records, ready to be read. The previous one must no longer be read.
    pub(crate) fn next_part(&mut self, incidents: &mut Incidents) -> Result<Option<InputPart<'a>>, Error> {
        let (before, refusal) = std::mem::take(&mut self.before_first);
        if let Some(error) = refusal.filter(|_| !self.requested.skips_bad) {
            return Err(error);
        }
        incidents.add(before);
        let mut part = match self.first.take() {
            None if self.requested.skips_bad => next_known(&mut self.members, incidents, &mut None)?,
            None => self.members.next(incidents)?,
            first => first,
        };
        part.iter_mut().try_for_each(|part| part.prepare(self.requested, incidents))?;
        Ok(part)
    }

    pub(crate) fn name(&self) -> &str {
        &self.name
    }

    /// The positions: in a game, the one before each move.
    pub fn entries(self) -> Records<'a, Entry> {
        Records::new(
            self,
            |_| Ok(()),
            |batch, entries| {
                entries.extend(batch.rows.iter().filter(|row| row.link != Link::Empty).map(|row| Ok(row.entry)));
            },
        )
    }

    /// The games. A format that holds no moves is an error.
    ///
    /// Where each position comes with its move, it joins the game before it if it is that game's last position and has
    /// the same result. Its move number or its ply must count on too; where only the plies do, they number the game.
    pub fn games(self) -> Records<'a, Game> {
        let prepare = |part: &mut InputPart<'_>| {
            let format = part.format();
            part.chunks.settings.joins = format.spec().has_played_positions();
            let refusal =
                || Error::usage(format_args!("{format} holds positions, not games")).in_file(&part.progress.name);
            if format.spec().holds(Feature::Moves) { Ok(()) } else { Err(refusal()) }
        };
        Records::new(self, prepare, |batch, games| games.extend(batch.records().map(RecordRows::to_game).map(Ok)))
    }
}

/// The next file in a known format. The others are counted, and the `first` of their errors is kept.
fn next_known<'a>(
    members: &mut Members<'a>,
    incidents: &mut Incidents,
    first: &mut Option<Error>,
) -> Result<Option<InputPart<'a>>, Error> {
    loop {
        match members.next(incidents) {
            Err(error) if error.remedy() == Some(Remedy::SkipBad) => {
                incidents.count(Incident::BadFile, 1, || error.file().to_owned());
                first.get_or_insert(error);
            }
            other => return other,
        }
    }
}

impl fmt::Debug for Reader<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Reader").field("name", &self.name).field("format", &self.format()).finish_non_exhaustive()
    }
}
