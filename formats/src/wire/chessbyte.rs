//! chessbyte: one board in a file, as quartets of bits.
//!
//! A file is [`Item`]s that move a cursor from a1 to h8, then the [`Properties`], then `1111` if
//! that is needed to fill the last byte.

use bitlayout::BitLayout;

pub use super::common::Side;

/// A piece on the cursor's square, or a run of empty squares.
#[derive(BitLayout, Clone, Copy, Debug, PartialEq, Eq)]
#[layout(order = msb, tag_bits = 3)]
#[allow(missing_docs)]
pub enum Item {
    #[layout(tag = 0b000)]
    Pawn(Side),
    #[layout(tag = 0b001)]
    Knight(Side),
    #[layout(tag = 0b010)]
    Bishop(Side),
    #[layout(tag = 0b011)]
    Rook(Side),
    #[layout(tag = 0b100)]
    Queen(Side),
    #[layout(tag = 0b101)]
    King(Side),
    /// Moves the cursor over this many squares.
    #[layout(tag = 0b11, tag_bits = 2)]
    Skip(#[layout(bits = 6)] u8),
}

/// All of a position but its pieces.
#[derive(BitLayout, Clone, Copy, Debug, PartialEq, Eq)]
#[layout(bits = 12, order = msb)]
#[allow(missing_docs)]
pub struct Properties {
    /// Whether a pawn can be taken en passant.
    pub en_passant: bool,
    /// Its file, from a as 0.
    #[layout(bits = 3)]
    pub en_passant_file: u8,
    /// Whose move it is.
    pub side_to_move: Side,
    /// Not in use.
    #[layout(bits = 3)]
    pub spare: u8,
    pub black_kingside: bool,
    pub black_queenside: bool,
    pub white_kingside: bool,
    pub white_queenside: bool,
}

/// The quartet that fills the last byte.
#[derive(BitLayout)]
#[layout(bits = 4)]
pub(crate) enum Padding {
    Ones = 0b1111,
}
