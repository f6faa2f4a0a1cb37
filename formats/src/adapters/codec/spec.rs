//! The facts of a format, as data.

use bitlayout::{Diagram, Dump};

pub(crate) struct Spec {
    pub(crate) name: &'static str,
    pub(crate) extensions: &'static [&'static str],
    pub(crate) unit: Unit,
    pub(crate) features: Features,
    pub(crate) needs: Needs,
    pub(crate) framing: Framing,
    /// After damage at the start of some bytes, the next offset at which a record may start. It is
    /// at least 1, and where it looks no further if it finds none.
    pub(crate) resync: fn(&[u8]) -> usize,
    /// For a binary format.
    pub(crate) wire: Option<Wire>,
}

impl Spec {
    pub(crate) fn holds(&self, feature: Feature) -> bool {
        self.features.0 >> feature as u16 & 1 == 1
    }

    /// Whether a position with no move has no place in it.
    pub(crate) const fn needs_moves(&self) -> bool {
        matches!((self.unit, self.needs), (Unit::Game, Needs::Labels))
    }
}

pub(crate) struct Wire {
    pub(crate) diagram: fn() -> Diagram,
    /// The annotated dump of the record at the start of some bytes.
    pub(crate) dump: fn(&[u8]) -> Dump<'_>,
    /// Whether damaged bytes pass for a record often enough that one found after damage counts
    /// only if another follows it.
    pub(crate) easily_mistaken: bool,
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
    Remarks,
}

/// A set of them.
#[derive(Clone, Copy)]
pub(crate) struct Features(u16);

impl Features {
    const NONE: Self = Self(0);
    pub(crate) const BOARD: Self = Self::NONE.and(Feature::Rights).and(Feature::Sides);
    pub(crate) const LABELS: Self = Self::NONE.and(Feature::Scores).and(Feature::Results);
    pub(crate) const LABELLED_POSITION: Self = Self(Self::BOARD.0 | Self::LABELS.0).and(Feature::Clocks);
    pub(crate) const GAME: Self = Self::LABELLED_POSITION.and(Feature::Moves);

    pub(crate) const fn and(self, feature: Feature) -> Self {
        Self(self.0 | 1 << feature as u16)
    }
}

impl Feature {
    /// Each with its name in a summary.
    pub(crate) const ALL: [(Self, &str); 9] = [
        (Self::Moves, "moves"),
        (Self::Scores, "scores"),
        (Self::Results, "results"),
        (Self::Clocks, "clocks"),
        (Self::Rights, "castling and en passant rights"),
        (Self::Sides, "the side to move"),
        (Self::Visits, "visits"),
        (Self::WinChances, "exact win chances"),
        (Self::Remarks, "tags, comments and variations"),
    ];
}

/// What must come with a position for it to be written.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Needs {
    Nothing,
    /// A score and a result.
    Labels,
    /// The same, unless the position is on its own.
    LabelsInGames,
}

/// How to find where records end without checking them, so that threads can share a file.
#[derive(Clone, Copy)]
pub(crate) enum Framing {
    Fixed(usize),
    /// The length of the first record, if all of it is there.
    Scanned(fn(&[u8]) -> Option<usize>),
    /// A record on each line.
    Lines,
    /// Games of text, as in PGN.
    Paragraphs,
    /// Records inside binpack's chunks.
    Chunks,
    WholeFile,
}

impl Framing {
    /// The length of the first record, if all of it is there and that can be told without decoding it.
    pub(crate) fn record_len(self, bytes: &[u8]) -> Option<usize> {
        match self {
            Self::Fixed(len) => (len <= bytes.len()).then_some(len),
            Self::Scanned(scan) => scan(bytes),
            Self::Lines => super::lines::whole_line_len(bytes),
            Self::Paragraphs => crate::adapters::pgn::game_len(bytes),
            Self::Chunks | Self::WholeFile => None,
        }
    }

    /// The length of all the whole records at the start of `bytes`.
    pub(crate) fn whole_len(self, bytes: &[u8]) -> usize {
        match self {
            Self::Fixed(len) => bytes.len() / len * len,
            Self::Lines => super::lines::whole_lines_len(bytes),
            _ => {
                let mut end = 0;
                while let Some(len) = self.record_len(&bytes[end..]) {
                    end += len;
                }
                end
            }
        }
    }

    /// The length of the blank lines and comments before the first record.
    #[inline(always)]
    pub(crate) fn filler_len(self, bytes: &[u8]) -> usize {
        match self {
            Self::Lines => super::lines::filler_len(bytes),
            Self::Paragraphs => crate::adapters::pgn::filler_len(bytes),
            _ => 0,
        }
    }

    /// The length of a title at the start of a file.
    pub(crate) fn title_len(self, bytes: &[u8]) -> usize {
        match self {
            Self::Lines => super::lines::title_len(bytes),
            Self::Paragraphs => crate::adapters::pgn::title_len(bytes),
            _ => 0,
        }
    }

    /// What must follow a copy of `record`, so that any other record can come next.
    pub(crate) fn separator(self, record: &[u8]) -> &'static [u8] {
        match self {
            Self::Lines if !record.ends_with(b"\n") => b"\n",
            Self::Paragraphs => crate::adapters::pgn::separator(record),
            _ => b"",
        }
    }
}
