//! bulletformat: a run of 32-byte positions, each as the side to move sees it.
//!
//! With Black to move the ranks are flipped and the colours swapped. Read back, a position has
//! White to move, no rights, and the clocks of a first move.

use bitlayout::{BitLayout, Nibbles};

/// A position with its labels, as the mover sees it.
#[derive(BitLayout, Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[layout(bytes = 32, order = lsb)]
pub struct ChessBoard {
    /// A bit for each occupied square, from the mover's left corner.
    pub occupancy: u64,
    /// The piece on each occupied square; the rest are unused.
    pub pieces: Nibbles<Piece, 32>,
    /// Centipawns, for the mover.
    pub score: i16,
    /// The mover lost (0), drew (1) or won (2).
    #[layout(range = 0..=2)]
    pub result: u8,
    /// The square of the mover's king.
    pub king: u8,
    /// The square of the other king, with its rank flipped.
    pub opposing_king: u8,
    /// Free for the writer's use.
    pub extra: [u8; 3],
}

/// A piece of one side.
#[derive(BitLayout, Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[layout(bits = 4)]
#[allow(missing_docs)]
pub enum Piece {
    OwnPawn = 0,
    OwnKnight = 1,
    OwnBishop = 2,
    OwnRook = 3,
    OwnQueen = 4,
    OwnKing = 5,
    TheirPawn = 8,
    TheirKnight = 9,
    TheirBishop = 10,
    TheirRook = 11,
    TheirQueen = 12,
    TheirKing = 13,
}
