//! An evaluation, in centipawns or as a chance to win.

use cozy_chess::Color;

/// An evaluation, always from White's side.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Score {
    /// Hundredths of a pawn.
    Centipawns(i16),
    /// White's expected share of the point, from 0 to 65,535 for all of it.
    WinChance(u16),
}

/// Whose side the scores in a file are from.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ScoreSide {
    /// A positive score is good for White.
    White,
    /// A positive score is good for the side to move.
    Mover,
}

impl ScoreSide {
    /// The score that a file means by `centipawns`, where `mover` is to move.
    #[inline(always)]
    pub(crate) fn read(self, centipawns: i32, mover: Color) -> Score {
        let for_white = if self == Self::Mover && mover == Color::Black { -centipawns } else { centipawns };
        Score::Centipawns(for_white.clamp(i16::MIN.into(), i16::MAX.into()) as i16)
    }
}

/// The centipawns at which the odds of winning are e to 1.
const LOGISTIC_SCALE: f64 = 400.0;

impl Score {
    /// The centipawns of a forced mate.
    pub(crate) const MATE: i16 = 32000;

    /// The lowest score that counts as a mate, as engines subtract a mate's distance from `MATE`. The default filter
    /// has the same threshold.
    pub(crate) const MIN_MATE: i16 = 31339;

    /// Above this many centipawns, a 16-bit win chance saturates.
    const MAX_AS_CHANCE: i16 = 4436;

    /// Clamps to `MATE` either way, for files in which a larger number stands for a mate and its distance.
    pub(crate) fn within_mate(centipawns: i32) -> i32 {
        centipawns.clamp((-Self::MATE).into(), Self::MATE.into())
    }

    /// Whether the score is no mate, but so large that as a win chance it would look like one.
    pub(crate) fn saturates_a_chance(self) -> bool {
        let sizes = Self::MAX_AS_CHANCE as u16 + 1..Self::MIN_MATE as u16;
        matches!(self, Self::Centipawns(centipawns) if sizes.contains(&centipawns.unsigned_abs()))
    }

    /// The score in centipawns. For a chance p that is `400 ln(p / (1 - p))`, within 32,000 of zero.
    #[inline(always)]
    pub fn centipawns(self) -> i16 {
        match self {
            Self::Centipawns(centipawns) => centipawns,
            Self::WinChance(chance) => {
                let centipawns = LOGISTIC_SCALE * (f64::from(chance) / f64::from(!chance)).ln();
                (centipawns.round() as i16).clamp(-Self::MATE, Self::MATE)
            }
        }
    }

    /// Turns centipawns from White's side to `side`'s, and back.
    #[inline(always)]
    pub(crate) fn turn(centipawns: i16, side: Color) -> i16 {
        // Equal to `saturating_neg`, in fewer instructions.
        let turned = centipawns.max(-i16::MAX).wrapping_neg();
        std::hint::select_unpredictable(side == Color::White, centipawns, turned)
    }

    #[inline(always)]
    pub(crate) fn from_chance_of(side: Color, chance: u16) -> Self {
        Self::WinChance(if side == Color::White { chance } else { !chance })
    }

    pub(crate) fn chance_of(self, side: Color) -> u16 {
        match self {
            Self::WinChance(chance) if side == Color::White => chance,
            Self::WinChance(chance) => !chance,
            Self::Centipawns(centipawns) => {
                let odds_against = (-f64::from(Self::turn(centipawns, side)) / LOGISTIC_SCALE).exp();
                (f64::from(u16::MAX) / (1.0 + odds_against)) as u16
            }
        }
    }
}
