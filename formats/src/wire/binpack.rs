//! Stockfish's binpack: chunks of chains, each a position and the plies that follow it.
//!
//! A file is a run of chunks: a [`ChunkHeader`], then whole chains. A chain is a [`Stem`], then its
//! further plies as one stream of bits, padded with zeros to a byte. Each plays the move before it,
//! and holds an [`Index`] for the piece, an [`Index`] for its destination, and a [`ScoreChange`].

use std::marker::PhantomData;

use bitlayout::{BitLayout, Nibbles};

/// The start of a chunk.
#[derive(BitLayout, Clone, Copy, Debug, PartialEq, Eq)]
#[layout(bytes = 8, order = lsb, magic = b"BINP")]
pub struct ChunkHeader {
    /// The bytes of the chains that follow.
    #[layout(range = 0..=100 << 20)]
    pub length: u32,
}

/// A position and the game that goes on from it. `Padding` follows it.
#[derive(BitLayout)]
#[layout(order = msb, ctx(after_stem: T))]
pub(crate) struct Chain<T: Turn> {
    /// The first position, with its move and labels.
    pub(crate) stem: Stem,
    /// The further moves. Each is chosen among those that the one before it leaves.
    #[layout(count = stem.further_plies, state(turn: T = after_stem), args(turn))]
    #[layout(next = |ply| turn.after(ply.piece, ply.destination, ply.score).unwrap())]
    pub(crate) plies: Vec<Ply<T>>,
}

/// A move and its score, after the stem.
#[derive(BitLayout)]
#[layout(order = msb, ctx(turn: T))]
pub(crate) struct Ply<T: Turn> {
    /// Among the mover's pieces, in square order.
    #[layout(args(turn.pieces()))]
    pub(crate) piece: Index,
    /// Among that piece's pseudo-legal moves, in square order: four to a square for a promotion, knight first, and
    /// after a king's steps its rights to castle, queenside first.
    #[layout(args(turn.destinations(piece)))]
    pub(crate) destination: Index,
    /// For the mover, before the move.
    pub(crate) score: ScoreChange,
    #[layout(skip)]
    pub(crate) of: PhantomData<T>,
}

/// The state of the game that a chain needs for its widths: how many choices each index has.
pub(crate) trait Turn: Copy {
    /// The number of the mover's pieces.
    fn pieces(self) -> u8;

    /// The number of moves of the piece with that index.
    fn destinations(self, piece: Index) -> u8;

    /// The next turn, or `None` if the indexes name no legal move.
    fn after(self, piece: Index, destination: Index, score: ScoreChange) -> Option<Self>;
}

/// The first position of a chain, with its move and labels.
#[derive(BitLayout, Clone, Copy, Debug, PartialEq, Eq)]
#[layout(bytes = 34, order = msb)]
pub struct Stem {
    /// A bit for each occupied square, with a1 the lowest.
    pub occupancy: u64,
    /// What stands on each occupied square, low nibble first; the rest are unused.
    #[layout(order = lsb)]
    pub pieces: Nibbles<Code, 32>,
    /// The move that was played.
    pub mv: Move,
    /// For the mover.
    #[layout(zigzag)]
    pub score: i16,
    /// The mover lost (-1), drew (0) or won (1).
    #[layout(bits = 2, zigzag, range = -1..=1)]
    pub result: i8,
    /// Plies since the start of the game.
    #[layout(bits = 14)]
    pub ply: u16,
    /// Plies since a capture or pawn move.
    pub halfmove_clock: u16,
    /// How many more plies the chain has.
    pub further_plies: u16,
}

/// What stands on a square.
#[derive(BitLayout, Clone, Copy, Debug, PartialEq, Eq)]
#[layout(bits = 4)]
#[allow(missing_docs)]
pub enum Code {
    WhitePawn = 0,
    BlackPawn = 1,
    WhiteKnight = 2,
    BlackKnight = 3,
    WhiteBishop = 4,
    BlackBishop = 5,
    WhiteRook = 6,
    BlackRook = 7,
    WhiteQueen = 8,
    BlackQueen = 9,
    WhiteKing = 10,
    /// Black's king, with White to move.
    BlackKing = 11,
    /// The pawn that can be taken en passant.
    EnPassantPawn = 12,
    WhiteCastlingRook = 13,
    BlackCastlingRook = 14,
    /// Black's king, with Black to move.
    BlackKingToMove = 15,
}

/// A move.
#[derive(BitLayout, Clone, Copy, Debug, PartialEq, Eq)]
#[layout(bits = 16, order = msb, packed = MoveBits)]
pub struct Move {
    /// What sort of move it is.
    pub kind: MoveKind,
    /// A square: a1 is 0, b1 is 1, h8 is 63.
    #[layout(bits = 6)]
    pub from: u8,
    /// For castling, the rook's square.
    #[layout(bits = 6)]
    pub to: u8,
    /// Knight 0, bishop 1, rook 2, queen 3; only a promotion uses it.
    #[layout(bits = 2)]
    pub promotion: u8,
}

/// What sort of move it is.
#[derive(BitLayout, Clone, Copy, Debug, PartialEq, Eq)]
#[layout(bits = 2)]
#[allow(missing_docs)]
pub enum MoveKind {
    Plain = 0,
    Promotion = 1,
    Castling = 2,
    EnPassant = 3,
}

/// An index among some choices, in the fewest bits that can hold each of them.
#[derive(BitLayout, Clone, Copy, Debug, PartialEq, Eq)]
#[layout(order = msb, ctx(choices: u8))]
pub struct Index(
    /// From 0.
    #[layout(bits = u32::BITS - u32::from(choices).saturating_sub(1).leading_zeros())]
    pub u8,
);

/// How the score has changed since the ply before.
#[derive(BitLayout, Clone, Copy, Debug, PartialEq, Eq)]
#[layout(order = msb)]
pub struct ScoreChange(
    /// The mover's score plus the previous mover's, wrapping.
    #[layout(varint = 4, zigzag)]
    pub i16,
);

/// The zeros that end a chain.
#[derive(BitLayout)]
#[layout(order = msb, ctx(bits: u64))]
pub(crate) struct Padding(#[layout(bits = bits, range = 0..=0)] u8);
