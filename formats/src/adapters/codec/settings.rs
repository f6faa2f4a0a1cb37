//! The settings that a decoder needs beside the bytes.

use crate::chess::ScoreSide;

/// Settings that hold for a whole file, so that no result depends on which thread reads what.
#[derive(Clone, Copy, Default)]
pub(crate) struct ReadSettings {
    /// Whether positions that come with their moves are made into games. Then no chunk or batch ends inside one.
    pub(crate) joins: bool,
    /// Whether a start with no moves and no score is a game, as the output or the filter needs a move with each position.
    pub(crate) keeps_empty_games: bool,
    /// Whether the output has no place for labels.
    pub(crate) drops_labels: bool,
    pub(crate) skips_bad: bool,
    /// The side of the scores, if the user has stated it.
    pub(crate) stated_side: Option<ScoreSide>,
    /// The side of the scores, if the start of the file shows it.
    pub(crate) evident_side: Option<ScoreSide>,
}

impl ReadSettings {
    /// The side for scores that most writers give from the `default` side.
    #[inline(always)]
    pub(crate) fn side_or(self, default: ScoreSide) -> ScoreSide {
        self.stated_side.unwrap_or(default)
    }

    /// The side for scores that writers give from either side: as stated, or as inferred, or else the mover's.
    #[inline(always)]
    pub(crate) fn inferred_side(self) -> ScoreSide {
        self.side_or(self.evident_side.unwrap_or(ScoreSide::Mover))
    }
}
