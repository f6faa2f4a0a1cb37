//! Writes a move in standard algebraic notation.

use cozy_chess::{BitBoard, Color, Piece};

use crate::chess::board::letter;
use crate::chess::{Board, Move, MoveMaker, Position, ShortText, Wing, only_if};
use crate::kernel::Kernel;

/// The notation of the legal move `mv`. `next` is the position after it, which decides `+` or `#`.
#[inline(always)]
pub(crate) fn format_move(kernel: impl Kernel, position: &Position, mv: Move, next: &Position) -> ShortText {
    let text = if mv.is_castling() {
        ShortText::new(b"O-O").and(ShortText::new(b"-O").only_if(mv.wing() == Wing::Queen))
    } else {
        let piece = position.piece_at(mv.from()).map_or(Piece::Pawn, |(_, piece)| piece);
        let (is_pawn, captures) = (piece == Piece::Pawn, position.is_capture(mv));
        let name = std::hint::select_unpredictable(is_pawn, b'a' + mv.from().file() as u8, letter(Color::White, piece));
        let mut text = ShortText::new(&[name]).only_if(!is_pawn | captures);
        let others = only_if(!is_pawn, !mv.from().bitboard());
        let rivals = MoveMaker::new(kernel, position).origins(Board::code(Color::White, piece), mv.to(), others);
        if !rivals.is_empty() {
            text = text.and(hints(position, mv, rivals));
        }
        text = text.and(ShortText::new(b"x").only_if(captures)).and(ShortText::square(mv.to()));
        mv.promotion().map_or(text, |piece| text.and(ShortText::new(&[b'=', letter(Color::White, piece)])))
    };
    if !next.board().is_in_check(kernel, next.side_to_move()) {
        return text;
    }
    text.and(ShortText::new(if next.count_legal_moves(kernel) == 0 { b"#" } else { b"+" }))
}

/// The file, rank or both that distinguish `mv` from the legal moves of `rivals` to the same square.
fn hints(position: &Position, mv: Move, rivals: BitBoard) -> ShortText {
    let from = mv.from();
    let rivals: BitBoard =
        rivals.iter().filter(|&other| position.is_legal(Move::new(other, mv.to(), mv.kind))).collect();
    let shares_file = !rivals.is_disjoint(from.file().bitboard());
    let shares_rank = !rivals.is_disjoint(from.rank().bitboard());
    let file = ShortText::new(&[b'a' + from.file() as u8]).only_if(!rivals.is_empty() && (shares_rank || !shares_file));
    file.and(ShortText::new(&[b'1' + from.rank() as u8]).only_if(shares_file))
}
