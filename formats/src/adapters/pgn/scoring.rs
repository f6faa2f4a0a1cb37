//! Assigns the scores in a game's comments to its positions.

use cozy_chess::Color;

use super::comment::{self, Eval, Perspective, Scores};
use super::lexer::{Lexer, Token};
use crate::adapters::codec::{Batch, GameEvidence, ReadSettings, Row, SummaryNote};
use crate::chess::{Outcome, Score, ScoreSide};

/// Decides the unit in a game whose evals are all integers. Up to this size they are read as pawns, since a game in
/// centipawns hardly ever stays so low. Above it the unit is unclear.
const MAX_WHOLE_PAWNS: i32 = 15;

/// The forms of all the evals in a game, which tell what an unclear one means.
#[derive(Clone, Copy, Default)]
struct EvalForms {
    has_after: bool,
    has_before: bool,
    has_point: bool,
    has_large_whole: bool,
}

impl EvalForms {
    fn of(game: &[u8]) -> Self {
        let mut forms = Self::default();
        for (_, token) in Lexer::new(game) {
            match if let Token::Comment(text) = token { comment::scores(text).eval } else { None } {
                Some(Eval::After { has_point, .. }) => {
                    (forms.has_after, forms.has_point) = (true, forms.has_point || has_point)
                }
                Some(Eval::Before(_)) => forms.has_before = true,
                Some(Eval::Whole(centipawns)) => forms.has_large_whole |= centipawns.abs() > 100 * MAX_WHOLE_PAWNS,
                Some(Eval::Mate(_)) | None => {}
            }
        }
        forms
    }
}

pub(super) struct Scoring<'a> {
    /// The text from the start of the game on.
    bytes: &'a [u8],
    settings: ReadSettings,
    /// The score of the position after the last move, which waits for the next one.
    pub(super) next: Option<Score>,
    /// How many plies had been played at the last report. Of two on one move, the first counts.
    reported: usize,
    /// The forms of the game's evals, found when they are first needed.
    forms: Option<EvalForms>,
    doubt: Option<SummaryNote>,
    evidence: GameEvidence,
}

impl<'a> Scoring<'a> {
    pub(super) fn new(bytes: &'a [u8], settings: ReadSettings) -> Self {
        Self { bytes, settings, next: None, reported: 0, forms: None, doubt: None, evidence: GameEvidence::default() }
    }

    /// Reads a comment. `rows` are those of the moves before it.
    pub(super) fn read(&mut self, comment: &[u8], rows: &mut [Row]) {
        self.add(comment::scores(comment), rows);
    }

    /// Applies the scores that were parsed from one comment. `rows` are those of the moves before it.
    #[inline(always)]
    pub(super) fn add(&mut self, Scores { mut report, eval }: Scores, rows: &mut [Row]) {
        match eval.and_then(|eval| self.settle(eval)) {
            Some((centipawns, Perspective::Whites)) => {
                self.next = Some(ScoreSide::White.read(centipawns, Color::White));
                self.evidence.count_settled();
            }
            before => report = report.or(before),
        }
        let Some((centipawns, perspective)) = report.filter(|_| rows.len() > self.reported) else { return };
        self.reported = rows.len();
        let entry = &mut rows[self.reported - 1].entry;
        let mover = entry.position.side_to_move();
        // After reports in other forms, one that looks like this crate's is just an engine's with depth 0.
        let perspective = if perspective == Perspective::Own && self.evidence.has_weighed() {
            Perspective::Unknown
        } else {
            perspective
        };
        let side = match perspective {
            Perspective::Unknown => self.settings.inferred_side(),
            Perspective::Own => self.settings.side_or(ScoreSide::Mover),
            Perspective::Whites => ScoreSide::White,
        };
        entry.score = Some(side.read(centipawns, mover));
        if perspective == Perspective::Unknown {
            self.evidence.weigh(centipawns, self.reported, mover)
        } else {
            self.evidence.count_settled()
        }
    }

    /// Adds what the game shows of its scores to `batch`.
    pub(super) fn finish(self, result: Option<Outcome>, batch: &mut Batch) {
        self.doubt.into_iter().for_each(|doubt| batch.notes.count(doubt));
        if batch.evidence.add_game(self.evidence, result).is_some_and(|side| side != self.settings.inferred_side()) {
            batch.contrary.push(batch.spans.len());
        }
    }

    /// Resolves an eval to White's score after the move, or to a score from an unknown side before it.
    #[inline(always)]
    fn settle(&mut self, eval: Eval) -> Option<(i32, Perspective)> {
        let mut forms = || *self.forms.get_or_insert_with(|| EvalForms::of(self.bytes));
        match eval {
            Eval::After { centipawns, .. } => Some((centipawns, Perspective::Whites)),
            Eval::Before(centipawns) => Some((centipawns, Perspective::Unknown)),
            Eval::Mate(mate) => {
                let EvalForms { has_after, has_before, .. } = forms();
                self.doubt = self.doubt.or((has_after == has_before).then_some(SummaryNote::GuessedMate));
                // ChessGUI would have put the sign of a lost mate first.
                Some((
                    mate,
                    if !has_before && (has_after || mate < 0) { Perspective::Whites } else { Perspective::Unknown },
                ))
            }
            Eval::Whole(centipawns) => {
                let EvalForms { has_point, has_large_whole, .. } = forms();
                let is_pawns = has_point || !has_large_whole;
                self.doubt = self.doubt.or((!is_pawns).then_some(SummaryNote::UnclearUnit));
                is_pawns.then_some((centipawns, Perspective::Whites))
            }
        }
    }
}
