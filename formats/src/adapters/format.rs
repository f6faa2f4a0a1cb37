//! The public `Format` enum, and the table from each format to its adapter. A new format is added to the list here.

use std::fmt;
use std::str::FromStr;

use bitlayout::Diagram;

use crate::adapters::codec::{Feature, FormatDriver, Spec};
use crate::error::Error;

macro_rules! formats {
    ($($(#[$doc:meta])* $variant:ident = $module:ident,)*) => {
        /// A file format. It displays as its name, such as `monty-value`, and parses from that.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum Format {
            $($(#[$doc])* $variant,)*
        }

        impl Format {
            /// Every format. Later releases may add more.
            pub const fn all() -> &'static [Self] {
                &[$(Self::$variant),*]
            }

            pub(crate) fn driver(self) -> &'static FormatDriver {
                static DRIVERS: &[FormatDriver] = &[$(FormatDriver::of::<super::$module::Adapter>()),*];
                &DRIVERS[self as usize]
            }
        }
    };
}

formats! {
    /// viriformat: scored games.
    Viri = viri,
    /// marlinformat: scored positions of 32 bytes.
    Marlin = marlin,
    /// montyformat: games with win chances and visit shares.
    Monty = monty,
    /// montyformat's value variant: scored games.
    MontyValue = monty_value,
    /// Hoover's data planes: positions of 24 bytes.
    Hoover = hoover,
    /// chessbyte: one position in a file.
    Chessbyte = chessbyte,
    /// bulletformat: scored positions of 32 bytes, seen by the mover.
    Bullet = bullet,
    /// Stockfish's binpack: scored chains of positions.
    Binpack = binpack,
    /// Lines of `FEN | score | result`.
    Text = text,
    /// Lines of FEN or EPD.
    Fen = fen,
    /// A game on each line, as JSON.
    Jsonl = jsonl,
    /// Portable Game Notation, with scores in comments.
    Pgn = pgn,
    /// Stockfish's `.bin`: scored positions of 40 bytes, each with its move.
    Sfbin = sfbin,
    /// Stockfish's `.plain`: scored positions as lines of text, each with its move.
    Plain = plain,
}

impl Format {
    /// The first twelve formats. Programs rely on knowing each of them, so it does not grow.
    #[deprecated = "it lacks the later formats; use `Format::all()`"]
    pub const ALL: &[Self] = Self::all().split_at(12).0;

    /// The format assumed for a file with no records: any would do, and every conversion accepts this one.
    pub(crate) const OF_NO_RECORDS: Self = Self::Jsonl;

    pub(crate) fn spec(self) -> &'static Spec {
        &self.driver().spec
    }

    /// The name, such as `viri`.
    pub fn name(self) -> &'static str {
        self.spec().name
    }

    /// Whether the format is text and not binary.
    pub fn is_text(self) -> bool {
        self.spec().wire.is_none()
    }

    /// Whether the format stores a score and a result.
    pub fn has_labels(self) -> bool {
        self.spec().holds(Feature::Scores)
    }

    /// The layout of a binary format.
    pub fn diagram(self) -> Option<Diagram> {
        self.spec().wire.as_ref().map(|wire| (wire.diagram)())
    }

    pub(crate) fn list(formats: &[Self]) -> String {
        formats.iter().map(|format| format.name()).collect::<Vec<_>>().join(", ")
    }
}

impl fmt::Display for Format {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

impl FromStr for Format {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        let known = Self::all().iter().copied().find(|format| format.name().eq_ignore_ascii_case(name));
        known
            .ok_or_else(|| Error::usage(format_args!("`{name}` is no format; choose from {}", Self::list(Self::all()))))
    }
}
