//! A position with its labels.

use std::fmt;
use std::str::FromStr;

use bitlayout::BitLayout;
use cozy_chess::Color;

use crate::chess::{Move, Position, labels};
use crate::error::{Error, Fault};

/// A position, and what its file says of it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Entry {
    /// The position.
    pub position: Position,
    /// The move that was played from it, if it is part of a game.
    pub mv: Option<Move>,
    /// Its evaluation.
    pub score: Option<Score>,
    /// How its game ended.
    pub result: Option<Outcome>,
}

impl Entry {
    /// A position on its own.
    #[inline(always)]
    pub fn new(position: Position, score: Option<Score>, result: Option<Outcome>) -> Self {
        Self { position, mv: None, score, result }
    }

    #[inline(always)]
    pub(crate) fn needed_score(&self) -> Result<Score, Fault> {
        self.score.ok_or_else(|| Fault::cannot_hold("the output needs a score, and the position has none"))
    }

    #[inline(always)]
    pub(crate) fn needed_result(&self) -> Result<Outcome, Fault> {
        self.result.ok_or_else(|| Fault::cannot_hold("the output needs a result, and there is none"))
    }
}

/// An evaluation, always from White's side.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Score {
    /// Hundredths of a pawn.
    Centipawns(i16),
    /// White's expected share of the point, from 0 to 65,535 for all of it.
    WinChance(u16),
}

/// The centipawns at which the odds of winning are e to 1.
const LOGISTIC_SCALE: f64 = 400.0;

impl Score {
    /// The centipawns of a forced mate.
    pub(crate) const MATE: i16 = 32000;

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
        std::hint::select_unpredictable(side == Color::White, centipawns, centipawns.saturating_neg())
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

/// How a game ended.
///
/// It displays as in PGN, and parses from that or from White's points, such as `0.5`.
#[derive(BitLayout, Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[layout(bits = 8)]
pub enum Outcome {
    /// 0-1
    BlackWins = 0,
    /// 1/2-1/2
    Draw = 1,
    /// 1-0
    WhiteWins = 2,
}

impl Outcome {
    /// The outcome that gives `side` this many half points, from 0 to 2.
    #[inline(always)]
    pub(crate) fn from_half_points(side: Color, half_points: u8) -> Self {
        match if side == Color::White { half_points } else { 2 - half_points } {
            0 => Self::BlackWins,
            1 => Self::Draw,
            _ => Self::WhiteWins,
        }
    }

    #[inline(always)]
    pub(crate) fn half_points(self, side: Color) -> u8 {
        if side == Color::White { self as u8 } else { 2 - self as u8 }
    }

    pub(crate) fn as_pgn(self) -> &'static str {
        ["0-1", "1/2-1/2", "1-0"][self as usize]
    }
}

impl fmt::Display for Outcome {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.as_pgn())
    }
}

impl FromStr for Outcome {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        Ok(labels::parse_result(text.as_bytes())?)
    }
}
