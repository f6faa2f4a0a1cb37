//! Giving the scores in a game's comments to its positions.

use super::comment::{self, Eval, View};
use super::lexer::{Lexer, Token};
use crate::adapters::codec::{Batch, GameEvidence, Reading, Replay};
use crate::chess::{Outcome, Score, ScoreSide};

pub(super) struct Scoring<'a> {
    /// From the start of the game.
    bytes: &'a [u8],
    reading: Reading,
    /// The score of the position after the last move, which waits for the next one.
    next: Option<Score>,
    /// What the game's first eval of a sure form says of them all, once that has been asked.
    evals_follow_moves: Option<Option<bool>>,
    evidence: GameEvidence,
}

impl<'a> Scoring<'a> {
    pub(super) fn new(bytes: &'a [u8], reading: Reading) -> Self {
        Self { bytes, reading, next: None, evals_follow_moves: None, evidence: GameEvidence::default() }
    }

    /// The score of the position that the game has reached.
    pub(super) fn take(&mut self) -> Option<Score> {
        self.next.take()
    }

    /// Reads a comment. Before the moves there is no `replay` yet.
    pub(super) fn read(&mut self, comment: &[u8], replay: Option<&mut Replay<'_>>) {
        let comment::Scores { mut report, eval } = comment::scores(comment);
        match eval {
            Some(eval) if self.is_after_move(eval) => {
                self.next = Some(ScoreSide::White.read(eval.centipawns, cozy_chess::Color::White));
                self.evidence.count_settled();
            }
            Some(eval) => report = report.or(Some((eval.centipawns, View::Open))),
            None => {}
        }
        let (Some((centipawns, view)), Some(replay)) = (report, replay) else { return };
        let ply = replay.plies;
        let Some(entry) = replay.rows_mut().last_mut().map(|row| &mut row.entry) else { return };
        let mover = entry.position.side_to_move();
        let side = match view {
            View::Open => self.reading.open_side(),
            View::Own => self.reading.side_or(ScoreSide::Mover),
            View::Whites => ScoreSide::White,
        };
        entry.score = Some(side.read(centipawns, mover));
        if view == View::Open { self.evidence.weigh(centipawns, ply, mover) } else { self.evidence.count_settled() }
    }

    /// Adds what the game shows of its scores' side to `batch`.
    pub(super) fn finish(self, result: Option<Outcome>, batch: &mut Batch) {
        if batch.evidence.add_game(self.evidence, result).is_some_and(|side| side != self.reading.open_side()) {
            batch.contrary.push(batch.spans.len());
        }
    }

    fn is_after_move(&mut self, eval: Eval) -> bool {
        if eval.is_sure {
            return eval.is_after_move;
        }
        let sure_form = |(_, token)| match token {
            Token::Comment(text) => {
                comment::scores(text).eval.filter(|eval| eval.is_sure).map(|eval| eval.is_after_move)
            }
            _ => None,
        };
        self.evals_follow_moves
            .get_or_insert_with(|| Lexer::new(self.bytes).find_map(sure_form))
            .unwrap_or(eval.is_after_move)
    }
}
