//! Stockfish's `.bin`: a run of 40-byte records, each a Huffman-coded position with its move and labels.

use bitlayout::BitLayout;

pub use super::common::Side;

/// A position, its move and its labels.
#[derive(BitLayout, Clone, Copy, Debug, PartialEq, Eq)]
#[layout(bytes = 40, order = lsb)]
pub struct Record {
    /// As many bits as it needs, and then zeros.
    #[layout(bytes = 32, fill = 0)]
    pub position: PackedPosition,
    /// For the mover.
    pub score: i16,
    /// The move that was played.
    pub mv: Move,
    /// Plies since the start of the game. It need not agree with the move number.
    pub ply: u16,
    /// The mover lost (-1), drew (0) or won (1).
    #[layout(range = -1..=1)]
    pub result: i8,
    /// Unused, and usually 0xff.
    pub spare: u8,
}

/// A position.
#[derive(BitLayout, Clone, Copy, Debug, PartialEq, Eq)]
#[layout(order = lsb)]
pub struct PackedPosition {
    /// Whose move it is.
    pub side_to_move: Side,
    /// White's square and Black's: a1 is 0, b1 is 1, h8 is 63.
    #[layout(bits = 6)]
    pub kings: [u8; 2],
    /// The squares with no king, from a8 to h8 and down to h1.
    pub squares: [Square; 62],
    /// White's right on the kingside and on the queenside, then Black's.
    pub castling: [bool; 4],
    /// Whether a square follows.
    #[layout(computed = en_passant.is_some())]
    pub has_en_passant: bool,
    /// The square that a pawn has just passed.
    #[layout(when = has_en_passant, bits = 6)]
    pub en_passant: Option<u8>,
    /// The counters of a FEN. The fill starts at the next byte.
    #[layout(align_after = 8)]
    pub clocks: Clocks,
}

/// What stands on a square, as a Huffman code: one bit if it is empty, and else five.
#[derive(BitLayout, Clone, Copy, Debug, PartialEq, Eq)]
#[layout(order = lsb, tag_bits = 1)]
#[allow(missing_docs)]
pub enum Square {
    #[layout(tag = 0)]
    Empty,
    #[layout(tag = 1)]
    Piece(PieceKind, Side),
}

/// A piece other than a king.
#[derive(BitLayout, Clone, Copy, Debug, PartialEq, Eq)]
#[layout(bits = 3)]
#[allow(missing_docs)]
pub enum PieceKind {
    Pawn = 0,
    Knight = 1,
    Bishop = 2,
    Rook = 3,
    Queen = 4,
}

/// The counters of a FEN.
#[derive(BitLayout, Clone, Copy, Debug, PartialEq, Eq)]
#[layout(bits = 23, order = lsb)]
pub struct Clocks {
    /// Plies since a capture or pawn move. Its top bit was added later, and so comes last.
    #[layout(span = [0..=5, 22])]
    pub halfmove_clock: u8,
    /// The number of the move.
    #[layout(span = 6..=21)]
    pub fullmove_number: u16,
}

/// A move.
#[derive(BitLayout, Clone, Copy, Debug, PartialEq, Eq)]
#[layout(bits = 16, order = lsb)]
pub struct Move {
    /// For castling, the rook's square.
    #[layout(bits = 6)]
    pub to: u8,
    /// A square: a1 is 0, b1 is 1, h8 is 63.
    #[layout(bits = 6)]
    pub from: u8,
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
    Promotion = 1,
    EnPassant = 2,
    Castling = 3,
}
