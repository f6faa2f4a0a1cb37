//! viriformat: a run of games, each a marlinformat board and its scored moves.

use bitlayout::{BitLayout, List};

use super::marlin::PackedBoard;
use super::view::with_view;

const END: [u8; 4] = [0; 4];

with_view! {
    /// A game.
    #[layout(order = lsb)]
    pub struct Game as GameView<'a> {
        /// The first position, and the result.
        pub start: PackedBoard as [u8; PackedBoard::BITS / 8],
        /// The moves, ended by four zero bytes.
        #[layout(terminator = END)]
        pub plies: Vec<Ply> as List<'a, Ply>,
    }
}

/// A move and a score.
#[derive(BitLayout, Clone, Copy, Debug, PartialEq, Eq)]
#[layout(bytes = 4, order = lsb)]
pub struct Ply {
    /// The move that was played.
    pub mv: Move,
    /// Centipawns for White, before the move.
    pub score: i16,
}

/// A move.
#[derive(BitLayout, Clone, Copy, Debug, PartialEq, Eq)]
#[layout(bits = 16, order = lsb, packed = MoveBits)]
pub struct Move {
    /// A square: a1 is 0, b1 is 1, h8 is 63.
    #[layout(bits = 6)]
    pub from: u8,
    /// For castling, the rook's square.
    #[layout(bits = 6)]
    pub to: u8,
    /// Knight 0, bishop 1, rook 2, queen 3; only a promotion uses it.
    #[layout(bits = 2)]
    pub promotion: u8,
    /// What sort of move it is.
    pub kind: MoveKind,
}

/// What sort of move it is.
#[derive(BitLayout, Clone, Copy, Debug, PartialEq, Eq)]
#[layout(bits = 2)]
#[allow(missing_docs)]
pub enum MoveKind {
    Plain = 0,
    EnPassant = 1,
    Castling = 2,
    Promotion = 3,
}
