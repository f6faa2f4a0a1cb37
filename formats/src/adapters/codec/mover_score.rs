//! The mover's scores, among which one number stands for none.

use cozy_chess::Color;

use crate::chess::Score;

const NO_SCORE: i16 = 32002;

#[inline(always)]
pub(crate) fn read(stored: i16, mover: Color) -> Option<Score> {
    (stored != NO_SCORE).then_some(Score::Centipawns(Score::turn(stored, mover)))
}

/// A true score of that number is a mate, and so is the one below it.
#[inline(always)]
pub(crate) fn write(score: Option<Score>, mover: Color) -> i16 {
    let Some(score) = score else { return NO_SCORE };
    let stored = Score::turn(score.centipawns(), mover);
    stored - i16::from(stored == NO_SCORE)
}
