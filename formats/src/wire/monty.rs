//! montyformat: a run of games, with a win chance and the search's visit shares for each move.

use bitlayout::{BitLayout, List, Planes};

use super::common::Outcome;
use super::view::with_view;

const END: [u8; 2] = [0; 2];

with_view! {
    /// A game.
    #[layout(order = lsb)]
    pub struct Game as GameView<'a> {
        /// The first position, and the result.
        pub start: Header as [u8; Header::BITS / 8],
        /// The moves, ended by two zero bytes.
        #[layout(terminator = END)]
        pub plies: Vec<Ply> as List<'a, PlyView<'a>>,
    }
}

/// The first position of a game, and its result.
#[derive(BitLayout, Clone, Copy, Debug, PartialEq, Eq)]
#[layout(bytes = 43, order = lsb)]
pub struct Header {
    /// What stands on each square from a1 to h8, as four bitboards.
    pub board: Planes<Code, 64, 4>,
    /// White 0, Black 1.
    #[layout(range = 0..=1)]
    pub side_to_move: u8,
    /// The square that a pawn has just passed, or 0.
    #[layout(none = 0, range = 1..64)]
    pub en_passant: Option<u8>,
    /// Who can castle.
    pub castling: Rights,
    /// Plies since a capture or pawn move.
    pub halfmove_clock: u8,
    /// The number of the move.
    pub fullmove_number: u16,
    /// White's queenside and kingside rook, then Black's. Four zeros mean a, h, a, h.
    #[layout(range = 0..8)]
    pub rook_files: [u8; 4],
    /// How the game ended.
    pub result: Outcome,
}

/// What stands on a square.
#[derive(BitLayout, Clone, Copy, Debug, PartialEq, Eq)]
#[layout(bits = 4)]
#[allow(missing_docs)]
pub enum Code {
    Empty = 0,
    WhiteRook = 2,
    BlackRook = 3,
    WhiteKnight = 4,
    BlackKnight = 5,
    WhiteKing = 6,
    BlackKing = 7,
    WhitePawn = 8,
    BlackPawn = 9,
    WhiteQueen = 10,
    BlackQueen = 11,
    WhiteBishop = 12,
    BlackBishop = 13,
}

/// The rights to castle.
#[derive(BitLayout, Clone, Copy, Debug, PartialEq, Eq)]
#[layout(bits = 8, order = msb)]
#[allow(missing_docs)]
pub struct Rights {
    /// Zero.
    #[layout(bits = 4, range = 0..=0)]
    pub unused: u8,
    pub white_queenside: bool,
    pub white_kingside: bool,
    pub black_queenside: bool,
    pub black_kingside: bool,
}

with_view! {
    /// A move and what the search found.
    #[layout(order = lsb)]
    pub struct Ply as PlyView<'a> {
        /// The move that was played.
        pub mv: Move as MoveBits,
        /// The mover's chance to win, out of 65,535, before the move.
        pub score: u16 as u16,
        /// Each legal move's visits, with the most as 255, in the order of their 16-bit codes; or none.
        #[layout(prefix = u8)]
        pub visits: Vec<u8> as &'a [u8],
    }
}

/// A move.
#[derive(BitLayout, Clone, Copy, Debug, PartialEq, Eq)]
#[layout(bits = 16, order = lsb, packed = MoveBits)]
pub struct Move {
    /// What sort of move it is.
    pub flag: Flag,
    /// For castling, where the king ends.
    #[layout(bits = 6)]
    pub to: u8,
    /// A square: a1 is 0, b1 is 1, h8 is 63.
    #[layout(bits = 6)]
    pub from: u8,
}

/// What sort of move it is.
#[derive(BitLayout, Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[layout(bits = 4)]
#[allow(missing_docs)]
pub enum Flag {
    Quiet = 0,
    DoublePush = 1,
    CastleKingside = 2,
    CastleQueenside = 3,
    Capture = 4,
    EnPassant = 5,
    PromoteKnight = 8,
    PromoteBishop = 9,
    PromoteRook = 10,
    PromoteQueen = 11,
    CapturePromoteKnight = 12,
    CapturePromoteBishop = 13,
    CapturePromoteRook = 14,
    CapturePromoteQueen = 15,
}
