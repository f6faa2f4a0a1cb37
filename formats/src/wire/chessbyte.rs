//! chessbyte: one board in a file, as quartets of bits.
//!
//! A file is [`Item`]s that move a cursor from a1 to h8, then the [`Properties`], then `1111` if
//! that is needed to fill the last byte.

use bitlayout::BitLayout;

pub use super::common::Side;

/// The last square.
pub(crate) const H8: u8 = 63;

/// A whole file. `end` is where the items leave the cursor: 63 if h8 is empty, and else 64. No field has that, so a
/// reader tells it from the number of quartets that are left at h8.
#[derive(BitLayout)]
#[layout(order = msb, ctx(end: u8))]
pub(crate) struct File {
    /// The board, from a1 on.
    #[layout(args(end))]
    pub(crate) items: Items,
    /// The rest of the position.
    pub(crate) properties: Properties,
    /// Fills the last byte.
    #[layout(when = items.need_padding())]
    pub(crate) padding: Option<Padding>,
}

/// Items that move a cursor from a1 to `end` or past it.
#[derive(BitLayout)]
#[layout(order = msb, ctx(end: u8))]
pub(crate) struct Items(
    /// The items, each at the square where the one before it left the cursor.
    #[layout(state(cursor: u8 = 0), args(cursor), next = |step| step.end(), until = |_| cursor >= end)]
    pub(crate) Vec<Step>,
);

impl Items {
    /// Whether the file would end inside a byte. A piece is one quartet, a skip two, and the properties three.
    pub(crate) fn need_padding(&self) -> bool {
        self.0.iter().filter(|step| !matches!(step.item, Item::Skip(_))).count() % 2 == 0
    }
}

/// An item, and where the cursor is.
#[derive(BitLayout, Clone, Copy)]
#[layout(order = msb, ctx(cursor: u8), validate = Self::check)]
pub(crate) struct Step {
    pub(crate) item: Item,
    #[layout(skip = cursor)]
    pub(crate) square: u8,
}

impl Step {
    /// The square at which the item leaves the cursor.
    pub(crate) fn end(&self) -> u8 {
        self.square + if let Item::Skip(count) = self.item { count } else { 1 }
    }

    fn check(&self) -> Result<(), &'static str> {
        match self.item {
            Item::Skip(_) if self.square == H8 || self.end() > H8 + 1 => Err("the skip goes past h8"),
            _ => Ok(()),
        }
    }
}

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
    /// The file of that pawn, from a as 0.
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
