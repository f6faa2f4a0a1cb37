//! Converts a game's `Outcome` to and from one side's points, and text.

use std::fmt;
use std::str::FromStr;

use cozy_chess::Color;

use super::{Outcome, labels};
use crate::error::Error;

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

    /// The outcome in which `side` loses (-1), draws (0) or wins (1).
    #[inline(always)]
    pub(crate) fn from_sign(side: Color, sign: i8) -> Self {
        Self::from_half_points(side, (sign + 1) as u8)
    }

    #[inline(always)]
    pub(crate) fn sign(self, side: Color) -> i8 {
        self.half_points(side) as i8 - 1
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
