//! marlinformat: a run of 32-byte positions.

use bitlayout::{BitLayout, Nibbles};

use super::common::Outcome;
pub use super::common::Side;

/// A position with its labels.
#[derive(BitLayout, Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[layout(bytes = 32, order = lsb)]
pub struct PackedBoard {
    /// A bit for each occupied square, from a1 to h8.
    pub occupancy: u64,
    /// The piece on each occupied square; the rest are unused.
    pub pieces: Nibbles<Piece, 32>,
    /// The square that a pawn has just passed, or 64.
    #[layout(bits = 7, none = 64, range = 0..64)]
    pub en_passant: Option<u8>,
    /// Whose move it is.
    pub side_to_move: Side,
    /// Plies since a capture or pawn move.
    pub halfmove_clock: u8,
    /// The number of the move; 0 means 1.
    pub fullmove_number: u16,
    /// Centipawns, for White.
    pub score: i16,
    /// How the game ended.
    pub result: Outcome,
    /// Free for the writer's use.
    pub extra: u8,
}

/// A piece of one side.
#[derive(BitLayout, Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[layout(bits = 4, order = lsb)]
pub struct Piece {
    /// What it is.
    pub kind: PieceKind,
    /// Whose it is.
    pub side: Side,
}

/// What a piece is.
#[derive(BitLayout, Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[layout(bits = 3)]
#[allow(missing_docs)]
pub enum PieceKind {
    Pawn = 0,
    Knight = 1,
    Bishop = 2,
    Rook = 3,
    Queen = 4,
    King = 5,
    /// A rook that can castle: kingside if it stands right of its king.
    UnmovedRook = 6,
}
