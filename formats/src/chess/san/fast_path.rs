//! The fast path for a plain move as programs write it: `e4`, `exd5`, `Nf3` or `Rad1`.

use cozy_chess::{BitBoard, Color, File, Piece, Rank};

use crate::chess::board::letter;
use crate::chess::{Board, Move, MoveKind, MoveMaker, SwarText, first, square};
use crate::kernel::Kernel;

/// For each first byte of a move, White's code for the piece. A byte that names no piece starts a pawn's move.
static CODES: [u8; 256] = {
    let (mut table, mut index) = ([Board::code(Color::White, Piece::Pawn); 256], 1);
    while index < 6 {
        table[letter(Color::White, Piece::ALL[index]) as usize] = Board::code(Color::White, Piece::ALL[index]);
        index += 1;
    }
    table
};

/// The file or rank that a byte names.
static LINES: [BitBoard; 256] = {
    let (mut table, mut index) = ([BitBoard::EMPTY; 256], 0);
    while index < 8 {
        table[b'a' as usize + index] = File::ALL[index].bitboard();
        table[b'1' as usize + index] = Rank::ALL[index].bitboard();
        index += 1;
    }
    table
};

/// The only move that the start of `text` can stand for, which may be illegal, and its length without any mark.
#[inline(always)]
pub(crate) fn parse_fast(maker: &MoveMaker<impl Kernel>, text: SwarText) -> Option<(Move, usize)> {
    use std::hint::select_unpredictable as select;
    let (len, code) = (text.len_from(b'1'), CODES[usize::from(text.byte(0))]);
    let is_pawn = code == Board::code(Color::White, Piece::Pawn);
    let (start, end) = (usize::from(!is_pawn), len.wrapping_sub(2));
    let (file, rank) = (text.byte(end % 8), text.skip(1).byte(end % 8));
    let has_cross = (end > start) & (text.byte(end.wrapping_sub(1) % 8) == b'x');
    let hints = end.wrapping_sub(start + usize::from(has_cross));
    let (file_index, rank_index) = (file.wrapping_sub(b'a'), rank.wrapping_sub(b'1'));
    if (hints > 1) | (file_index | rank_index > 7) {
        return None;
    }
    let to = square(8 * rank_index + file_index);
    let line = LINES[usize::from(select(hints == 1, text.byte(start), file))];
    let origins = maker.origins(code, to, select(is_pawn | (hints == 1), line, BitBoard::FULL));
    (origins.len() == 1).then_some((Move::new(first(origins), to, MoveKind::Plain), len))
}
