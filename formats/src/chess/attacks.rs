//! Tests whether a square is attacked, with the board's four bit planes in one vector.

use cozy_chess::{BitBoard, Color, Square, get_king_moves, get_knight_moves, get_pawn_attacks};

use super::rays;
use crate::kernel::{Kernel, Quad};

const ANY: u64 = u64::MAX;

#[repr(align(32))]
struct LeaperMasks([u64; 4]);

/// For each attacking side and square, the squares from which a king, a knight and a pawn attack it. Each set is in the
/// lane of a plane that the piece's code has set.
static LEAPERS: [[LeaperMasks; 64]; 2] = {
    let (mut table, mut index) = ([const { [const { LeaperMasks([0; 4]) }; 64] }; 2], 0);
    while index < 2 * 64 {
        let (attacked, square) = (Color::ALL[1 - index / 64], Square::ALL[index % 64]);
        table[index / 64][index % 64].0 =
            [0, get_king_moves(square).0, get_knight_moves(square).0, get_pawn_attacks(square, attacked).0];
        index += 1;
    }
    table
};

/// The occupied squares, in all four lanes.
#[inline(always)]
pub(super) fn occupied<Q: Quad>(planes: Q) -> Q {
    let [_, a, b, c] = planes.broadcast_each();
    a | b | c
}

/// A vector that is empty unless one of `attackers`, which are the pieces of the side `by`, attacks `square`.
#[inline(always)]
pub(super) fn threats<K: Kernel>(
    kernel: K,
    planes: K::Quad,
    square: Square,
    by: Color,
    attackers: BitBoard,
) -> K::Quad {
    let ([_, a, b, c], attackers) = (planes.broadcast_each(), kernel.quad([attackers.0; 4]));
    // The codes of knights and pawns have one piece bit. Kings have two, as do queens, which attack all that a king
    // does.
    let near =
        planes & (a ^ b ^ c ^ kernel.quad([0, ANY, 0, 0])) & kernel.load(&LEAPERS[by as usize][square as usize].0);
    let (straight, diagonal) = (a & (a ^ b), c & (a | b));
    let sliders = straight & kernel.quad([ANY, ANY, 0, 0]) | diagonal & kernel.quad([0, 0, ANY, ANY]);
    near & attackers | rays::slider_attackers(kernel, square, a | b | c, sliders & attackers)
}

#[cfg(test)]
mod tests {
    use cozy_chess::{Piece, get_bishop_moves, get_rook_moves};

    use super::*;
    use crate::chess::Board;
    use crate::kernel::Portable;

    #[test]
    fn they_agree_with_cozy_chess() {
        let mut rng = fastrand::Rng::with_seed(4);
        for _ in 0..300 {
            let mut board = Board::default();
            for square in BitBoard(rng.u64(..) & rng.u64(..)) {
                board.put(square, Color::ALL[rng.usize(..2)], Piece::ALL[rng.usize(..6)]);
            }
            for (square, by) in Square::ALL.into_iter().flat_map(|square| Color::ALL.map(|by| (square, by))) {
                let (rook, bishop) =
                    (get_rook_moves(square, board.occupied()), get_bishop_moves(square, board.occupied()));
                let (pawn, knight, king) =
                    (get_pawn_attacks(square, !by), get_knight_moves(square), get_king_moves(square));
                let mut reaches = Piece::ALL.into_iter().zip([pawn, knight, bishop, rook, rook | bishop, king]);
                let expected = reaches.any(|(piece, reach)| !reach.is_disjoint(board.pieces(piece) & board.side(by)));
                assert_eq!(board.is_attacked(Portable, square, by), expected);
            }
        }
    }
}
