//! A position with its labels.

use super::{Move, Outcome, Position, Score};
use crate::error::RecordFault;

/// A position, and what its file says of it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Entry {
    /// The position.
    pub position: Position,
    /// The move that was played from the position, if the file has one.
    pub mv: Option<Move>,
    /// The position's evaluation.
    pub score: Option<Score>,
    /// The result of the position's game.
    pub result: Option<Outcome>,
}

impl Entry {
    /// A position on its own.
    #[inline(always)]
    pub fn new(position: Position, score: Option<Score>, result: Option<Outcome>) -> Self {
        Self { position, mv: None, score, result }
    }

    #[inline(always)]
    pub(crate) fn needed_score(&self) -> Result<Score, RecordFault> {
        self.score.ok_or_else(|| RecordFault::cannot_hold("the output needs a score, and the position has none"))
    }

    #[inline(always)]
    pub(crate) fn needed_result(&self) -> Result<Outcome, RecordFault> {
        self.result.ok_or_else(|| RecordFault::cannot_hold("the output needs a result, and there is none"))
    }
}
