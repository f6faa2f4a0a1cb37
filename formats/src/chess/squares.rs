//! Small helpers for squares and bitboards.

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
