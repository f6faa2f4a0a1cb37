//! Tables of where each piece can move on an empty board.
//!
//! A lookup avoids an unpredictable branch on the kind of piece, and the tables are small enough to stay in the
//! first-level cache beside a batch.

use cozy_chess::{
    BitBoard, Color, Piece, Rank, Square, get_bishop_rays, get_king_moves, get_knight_moves, get_pawn_attacks,
    get_pawn_quiets, get_rook_rays,
};

use super::Board;

/// The squares that a piece can move to, indexed by `piece_row` or `pawn_row` and then by its square.
pub(super) static TARGETS: [[BitBoard; 64]; 16] = {
    let mut table = [[BitBoard::EMPTY; 64]; 16];
    let mut index = 0;
    while index < 2 * 6 * 2 * 64 {
        let (color, piece) = (Color::ALL[index % 2], Piece::ALL[index / 2 % 6]);
        let (captures, from) = (index / 12 % 2 == 1, Square::ALL[index / 24]);
        let no_promotion = !(Rank::First.bitboard().0 | Rank::Eighth.bitboard().0);
        let is_pawn = matches!(piece, Piece::Pawn);
        let row = if is_pawn { pawn_row(color, captures) } else { piece_row(Board::code(color, piece)) };
        table[row][from as usize] = BitBoard(match piece {
            Piece::Pawn if captures => get_pawn_attacks(from, color).0,
            Piece::Pawn => get_pawn_quiets(from, color, BitBoard::EMPTY).0,
            Piece::Knight => get_knight_moves(from).0,
            Piece::Bishop => get_bishop_rays(from).0,
            Piece::Rook => get_rook_rays(from).0,
            Piece::Queen => get_bishop_rays(from).0 | get_rook_rays(from).0,
            Piece::King => get_king_moves(from).0,
        });
        if is_pawn {
            table[row + WITH_PROMOTIONS][from as usize] = table[row][from as usize];
            table[row][from as usize].0 &= no_promotion;
        }
        index += 1;
    }
    table
};

/// The inverse of `TARGETS`: the squares from which a plain move can reach a square.
pub(super) static ORIGINS: [[BitBoard; 64]; 12] = {
    let (mut table, mut index) = ([[BitBoard::EMPTY; 64]; 12], 0);
    while index < 12 * 64 * 64 {
        let (row, from, to) = (index / 64 / 64, index / 64 % 64, index % 64);
        table[row][to].0 |= (TARGETS[row][from].0 >> to & 1) << from;
        index += 1;
    }
    table
};

/// Added to a `pawn_row`, gives the row that also has the moves to the last rank.
pub(super) const WITH_PROMOTIONS: usize = 4;

#[inline(always)]
pub(super) const fn piece_row(code: u8) -> usize {
    code as usize / 2 % 8
}

#[inline(always)]
pub(super) const fn pawn_row(color: Color, captures: bool) -> usize {
    8 + 2 * color as usize + captures as usize
}
