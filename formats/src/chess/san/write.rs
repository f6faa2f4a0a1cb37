//! From a move to its notation.

use cozy_chess::{BitBoard, Color, Piece};

use crate::chess::board::letter;
use crate::chess::{Board, Move, Player, Position, Snippet, Wing, only_if};
use crate::kernel::Kernel;

/// A legal move, which leads to `next`.
#[inline(always)]
pub(crate) fn spell(kernel: impl Kernel, position: &Position, mv: Move, next: &Position) -> Snippet {
    let text = if mv.is_castling() {
        Snippet::new(b"O-O").and(Snippet::new(b"-O").only_if(mv.wing() == Wing::Queen))
    } else {
        let piece = position.piece_at(mv.from()).map_or(Piece::Pawn, |(_, piece)| piece);
        let (is_pawn, captures) = (piece == Piece::Pawn, position.is_capture(mv));
        let name = std::hint::select_unpredictable(is_pawn, b'a' + mv.from().file() as u8, letter(Color::White, piece));
        let mut text = Snippet::new(&[name]).only_if(!is_pawn | captures);
        let others = only_if(!is_pawn, !mv.from().bitboard());
        let rivals = Player::new(kernel, position).origins(Board::code(Color::White, piece), mv.to(), others);
        if !rivals.is_empty() {
            text = text.and(hints(position, mv, rivals));
        }
        text = text.and(Snippet::new(b"x").only_if(captures)).and(Snippet::square(mv.to()));
        mv.promotion().map_or(text, |piece| text.and(Snippet::new(&[b'=', letter(Color::White, piece)])))
    };
    if !next.board().is_in_check(kernel, next.side_to_move()) {
        return text;
    }
    text.and(Snippet::new(if next.count_legal_moves(kernel) == 0 { b"#" } else { b"+" }))
}

/// What tells a move from those of `rivals` to the same square.
fn hints(position: &Position, mv: Move, rivals: BitBoard) -> Snippet {
    let from = mv.from();
    let rivals: BitBoard =
        rivals.iter().filter(|&other| position.is_legal(Move::new(other, mv.to(), mv.kind))).collect();
    let shares_file = !rivals.is_disjoint(from.file().bitboard());
    let shares_rank = !rivals.is_disjoint(from.rank().bitboard());
    let file = Snippet::new(&[b'a' + from.file() as u8]).only_if(!rivals.is_empty() && (shares_rank || !shares_file));
    file.and(Snippet::new(&[b'1' + from.rank() as u8]).only_if(shares_file))
}
