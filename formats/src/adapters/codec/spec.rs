//! Describes a format as data, so that `io` and `tools` need not name any format.

use bitlayout::{BitLayout, Diagram, Dump};

use super::Framing;
use crate::chess::Board;

/// A format's names, what it can hold, and how its records are found.
pub(crate) struct Spec {
    pub(crate) name: &'static str,
    pub(crate) extensions: &'static [&'static str],
    /// Whether other formats use the same extensions, so that the content must decide.
    pub(crate) shares_extensions: bool,
    pub(crate) unit: Unit,
    pub(crate) features: Features,
    pub(crate) needs: Needs,
    pub(crate) framing: Framing,
    /// Given bytes that start with damage, returns the next offset at which a record may start, which is at least 1. If
    /// there is none, it returns the offset at which it stopped searching.
    pub(crate) resync: fn(&[u8]) -> usize,
    /// The facts that only a binary format has; `None` for text.
    pub(crate) wire: Option<WireSpec>,
}

impl Spec {
    pub(crate) const fn holds(&self, feature: Feature) -> bool {
        self.features.0 >> feature as u16 & 1 == 1
    }

    pub(crate) fn reads_labels(&self) -> bool {
        self.holds(Feature::Scores) || self.holds(Feature::UnwrittenLabels)
    }

    /// Whether each record is a position with its move, so that games can be made of them.
    pub(crate) fn has_played_positions(&self) -> bool {
        self.unit == Unit::Position && self.holds(Feature::Moves)
    }

    /// Whether the format cannot store a position without its move.
    pub(crate) const fn needs_moves(&self) -> bool {
        self.holds(Feature::Moves) && matches!(self.needs, Needs::Labels)
    }
}

/// What `layout`, `explain` and `repair` need to know of a binary format.
pub(crate) struct WireSpec {
    pub(crate) diagram: fn() -> Diagram,
    /// The annotated dump of the record at the start of some bytes.
    pub(crate) dump: fn(&[u8]) -> Dump<'_>,
    /// Whether damaged bytes pass for a record often enough that one found after damage counts
    /// only if another follows it.
    pub(crate) easily_mistaken: bool,
    /// Clears the bits of a record that mean nothing, but that its layout may refuse.
    pub(crate) clear_unused: fn(&mut [u8]),
    /// Given a move's index in its record, the path of the field that `explain` annotates with the move.
    pub(crate) move_path: fn(usize) -> String,
    /// The board of a record that is well formed although it is no legal position.
    pub(crate) other_board: fn(&[u8]) -> Option<Board>,
}

impl WireSpec {
    /// The defaults for a format whose records are each a `T`.
    pub(crate) const fn of<T: BitLayout>() -> Self {
        Self {
            diagram: Diagram::of::<T>,
            dump: |bytes| Dump::of::<T>(bytes),
            easily_mistaken: false,
            clear_unused: |_| {},
            move_path: |index| format!("plies[{index}]"),
            other_board: |_| None,
        }
    }
}

/// What a record is.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Unit {
    Game,
    Position,
}

impl Unit {
    pub(crate) fn noun(self) -> &'static str {
        match self {
            Self::Game => "game",
            Self::Position => "position",
        }
    }
}

/// What a format may hold beside the pieces.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Feature {
    Moves,
    Scores,
    Results,
    Clocks,
    Rights,
    Sides,
    Visits,
    WinChances,
    /// PGN's tags, comments and variations.
    Remarks,
    /// Games with no moves.
    EmptyGames,
    /// A ply beside the move number, with which it need not agree.
    Plies,
    /// A number that stands for no score.
    NoScoreMarker,
    /// Labels that are read where a file has them, but never written.
    UnwrittenLabels,
    /// Scores that some writers give from the other side.
    EitherSide,
    /// Scores whose side only the games themselves can show.
    InferredSide,
}

/// A set of `Feature`s.
#[derive(Clone, Copy)]
pub(crate) struct Features(u16);

impl Features {
    const NONE: Self = Self(0);
    pub(crate) const BOARD: Self = Self::NONE.and(Feature::Rights).and(Feature::Sides);
    pub(crate) const LABELS: Self = Self::NONE.and(Feature::Scores).and(Feature::Results);
    pub(crate) const LABELLED_POSITION: Self = Self(Self::BOARD.0 | Self::LABELS.0).and(Feature::Clocks);
    pub(crate) const GAME: Self = Self::LABELLED_POSITION.and(Feature::Moves);
    pub(crate) const PLAYED_POSITION: Self = Self::GAME.and(Feature::Plies).and(Feature::NoScoreMarker);

    pub(crate) const fn and(self, feature: Feature) -> Self {
        Self(self.0 | 1 << feature as u16)
    }
}

impl Feature {
    /// The features that a summary lists as left behind, with their names.
    pub(crate) const ALL: [(Self, &str); 10] = [
        (Self::Moves, "moves"),
        (Self::Scores, "scores"),
        (Self::Results, "results"),
        (Self::Clocks, "clocks"),
        (Self::Rights, "castling and en passant rights"),
        (Self::Sides, "the side to move"),
        (Self::Visits, "visits"),
        (Self::WinChances, "exact win chances"),
        (Self::Remarks, "tags, comments and variations"),
        (Self::Plies, "plies that disagree with the move number"),
    ];
}

/// What must come with a position for it to be written.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Needs {
    Nothing,
    /// A score and a result.
    Labels,
}
