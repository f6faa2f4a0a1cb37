//! Scores as Stockfish's formats store them: from the mover's side, with 32,002 for no score.

use cozy_chess::Color;

use crate::chess::Score;

const NO_SCORE: i16 = 32002;

#[inline(always)]
pub(crate) fn read(stored: i16, mover: Color) -> Option<Score> {
    (stored != NO_SCORE).then_some(Score::Centipawns(Score::turn(stored, mover)))
}

/// The number to store. A real score of 32,002 is a mate, and is written as 32,001, which is one too.
#[inline(always)]
pub(crate) fn write(score: Option<Score>, mover: Color) -> i16 {
    let Some(score) = score else { return NO_SCORE };
    let stored = Score::turn(score.centipawns(), mover);
    stored - i16::from(stored == NO_SCORE)
}
