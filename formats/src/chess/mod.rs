//! The rules of chess and Chess960, and the notations for positions and moves.

mod board;
mod coded;
mod count;
mod cozy;
mod entry;
pub(crate) mod fen;
mod game;
mod generate;
pub(crate) mod labels;
mod moves;
mod play;
mod position;
mod rays;
pub(crate) mod san;
mod setup;

pub(crate) use board::{Board, picture};
pub(crate) use coded::Coded;
pub use entry::{Entry, Outcome, Score};
pub use game::Game;
pub use moves::Move;
pub(crate) use moves::{MoveKind, PROMOTIONS, Wing};
pub use position::Position;
pub(crate) use setup::{Flaw, Setup, back_rank};

use cozy_chess::{BitBoard, Square};

/// The square with this number, of which only the low six bits count.
#[inline(always)]
pub(crate) fn square(number: u8) -> Square {
    Square::index(usize::from(number % 64))
}

/// The lowest square of a set that is known not to be empty.
#[inline(always)]
pub(crate) fn first(set: BitBoard) -> Square {
    square(set.0.trailing_zeros() as u8)
}

/// `set` if `condition` holds, and else no squares, without a branch.
#[inline(always)]
pub(crate) fn only_if(condition: bool, set: BitBoard) -> BitBoard {
    std::hint::select_unpredictable(condition, set, BitBoard::EMPTY)
}

/// The squares with a lower number.
#[inline(always)]
pub(crate) fn below(square: Square) -> BitBoard {
    BitBoard(square.bitboard().0 - 1)
}
