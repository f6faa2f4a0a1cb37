//! Hoover's data planes: a run of 24-byte positions, with no clocks and no labels.

use bitlayout::{BitLayout, Planes};

/// A position without its clocks.
///
/// Positions that differ only in their clocks pack to equal values, so it serves as a key.
#[derive(BitLayout, Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[layout(bytes = 24, order = lsb)]
pub struct PackedPosition {
    /// A bit for each occupied square, from a1 to h8.
    pub occupancy: u64,
    /// The code of each occupied square, as four planes; the unused bits are zero.
    pub codes: Planes<Code, 32, 4>,
}

/// What stands on a square.
#[derive(BitLayout, Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[layout(bits = 4)]
#[allow(missing_docs)]
pub enum Code {
    /// White's king, with Black to move.
    WhiteKingWaiting = 0,
    WhiteBishop = 1,
    WhiteRook = 2,
    WhiteQueen = 3,
    WhiteKnight = 4,
    WhitePawn = 5,
    WhiteCastlingRook = 6,
    /// White's king, with White to move.
    WhiteKingToMove = 7,
    /// The pawn that can be taken en passant.
    EnPassantPawn = 8,
    BlackBishop = 9,
    BlackRook = 10,
    BlackQueen = 11,
    BlackKnight = 12,
    BlackPawn = 13,
    BlackCastlingRook = 14,
    BlackKing = 15,
}
