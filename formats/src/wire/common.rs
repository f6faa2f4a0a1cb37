//! The wire types that several formats share.

use bitlayout::BitLayout;

/// A player.
#[derive(BitLayout, Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[layout(bits = 1)]
#[allow(missing_docs)]
pub enum Side {
    White = 0,
    Black = 1,
}

/// How a game ended.
///
/// An outcome displays as in PGN, and parses from that or from White's points, such as `0.5`.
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
