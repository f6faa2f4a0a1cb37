//! Games and positions from a file or a stream.

use std::fmt;
use std::fs::File;
use std::io::Read;
use std::path::Path;

use super::detect::Peeked;
use super::{Chunks, Place, Records};
use crate::adapters::Format;
use crate::adapters::codec::{Feature, Link, Record};
use crate::chess::{Entry, Game};
use crate::error::Error;

/// Reads any format as a stream, and checks every move and position.
///
/// Zstandard, gzip and UTF-16 are recognised by their content, and undone.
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
    pub(crate) chunks: Chunks<'a>,
    pub(crate) place: Place,
}

impl Reader<'static> {
    /// Opens a file, whose format comes from its extension and its content.
    pub fn open(path: impl AsRef<Path>) -> Result<Self, Error> {
        let path = path.as_ref();
        Self::new(path, File::open(path).map_err(|cause| Error::io(path.display(), cause))?, None)
    }
}

impl<'a> Reader<'a> {
    /// Reads a stream, which needs no buffering. `name` is for messages; without a `format`, its
    /// extension and the content decide.
    pub fn new(name: impl AsRef<Path>, source: impl Read + Send + 'a, format: Option<Format>) -> Result<Self, Error> {
        let (hint, name) = (Format::from_path(&name), name.as_ref().display().to_string());
        let peeked = Peeked::plain(Box::new(source), format).map_err(|cause| Error::io(&name, cause))?;
        let format = format.map_or_else(|| peeked.format(hint), Ok).map_err(|error| error.in_file(&name))?;
        let place = Place::new(name, format, peeked.likelier_than(format));
        Ok(Self { chunks: Chunks::new(peeked.into_source(), format), place })
    }

    /// The format that it reads.
    pub fn format(&self) -> Format {
        self.place.format
    }

    /// The positions: in a game, the one before each move.
    pub fn entries(self) -> Records<'a, Entry> {
        Records::new(self, |batch, entries| {
            entries.extend(batch.rows.iter().filter(|row| row.link != Link::Empty).map(|row| Ok(row.entry)));
        })
    }

    /// The games. A format that holds no moves is an error.
    ///
    /// Where each position comes with its move, it joins the game before it if it is that game's last position and has
    /// the same result. Its move number or its ply must count on too; where only the plies do, they number the game.
    pub fn games(mut self) -> Records<'a, Game> {
        self.chunks.joins = self.format().spec().has_played_positions();
        let refusal = (!self.format().spec().holds(Feature::Moves)).then(|| {
            Error::usage(format_args!("{} holds positions, not games", self.format())).in_file(&self.place.name)
        });
        let mut games = Records::new(self, |batch, games| games.extend(batch.records().map(Record::to_game).map(Ok)));
        if let Some(error) = refusal {
            games.fail(error);
        }
        games
    }
}

impl fmt::Debug for Reader<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Reader").field("name", &self.place.name).field("format", &self.format()).finish_non_exhaustive()
    }
}
