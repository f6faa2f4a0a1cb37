//! The placement of the pieces, whether or not it is legal.

use cozy_chess::{BitBoard, Color, File, Piece, Rank, Square};

use super::{SquareCodes, attacks, first};
use crate::kernel::{Kernel, Quad};

/// A four-bit code for each square. Code 0 is an empty square, and the lowest bit is set for Black.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub(crate) struct Board(pub(super) SquareCodes);

impl Board {
    #[inline(always)]
    pub(super) const fn code(color: Color, piece: Piece) -> u8 {
        [8, 4, 12, 2, 10, 6][piece as usize] | color as u8
    }

    /// Builds a board from the squares of each of `Piece::ALL`, which must not overlap, and Black's squares.
    #[inline(always)]
    pub(crate) fn new(pieces: [BitBoard; 6], black: BitBoard) -> Self {
        let [pawns, knights, bishops, rooks, queens, kings] = pieces;
        Self(SquareCodes([
            black.0,
            (rooks | queens | kings).0,
            (knights | bishops | kings).0,
            (pawns | bishops | queens).0,
        ]))
    }

    #[inline(always)]
    pub(crate) fn pieces(&self, piece: Piece) -> BitBoard {
        let [_, a, b, c] = self.0.0;
        // No code has all three piece bits, so two of them name a piece.
        [
            BitBoard(c & !a & !b),
            BitBoard(b & !a & !c),
            BitBoard(b & c),
            BitBoard(a & !b & !c),
            BitBoard(a & c),
            BitBoard(a & b),
        ][piece as usize]
    }

    #[inline(always)]
    pub(crate) fn occupied(&self) -> BitBoard {
        let [_, a, b, c] = self.0.0;
        BitBoard(a | b | c)
    }

    #[inline(always)]
    pub(crate) fn black(&self) -> BitBoard {
        BitBoard(self.0.0[0])
    }

    #[inline(always)]
    pub(crate) fn side(&self, color: Color) -> BitBoard {
        (self.black() ^ BitBoard((color as u64).wrapping_sub(1))) & self.occupied()
    }

    /// Rooks and queens.
    #[inline(always)]
    pub(super) fn straight_sliders(&self) -> BitBoard {
        let [_, a, b, _] = self.0.0;
        BitBoard(a & !b)
    }

    /// Bishops and queens.
    #[inline(always)]
    pub(super) fn diagonal_sliders(&self) -> BitBoard {
        let [_, a, b, c] = self.0.0;
        BitBoard(c & (a | b))
    }

    #[inline(always)]
    pub(crate) fn king(&self, color: Color) -> Square {
        first(self.pieces(Piece::King) & self.side(color))
    }

    #[inline(always)]
    pub(crate) fn at(&self, square: Square) -> Option<(Color, Piece)> {
        use Piece::*;
        const PIECES: [Option<Piece>; 8] =
            [None, Some(Rook), Some(Knight), Some(King), Some(Pawn), Some(Queen), Some(Bishop), None];
        let code = usize::from(self.0.code_at(square));
        Some((Color::index(code % 2), PIECES[code / 2]?))
    }

    #[inline(always)]
    pub(super) fn clear(&mut self, squares: BitBoard) {
        self.0.0 = self.0.0.map(|plane| plane & !squares.0);
    }

    /// Puts a piece on an empty square.
    #[inline(always)]
    pub(crate) fn put(&mut self, square: Square, color: Color, piece: Piece) {
        self.0.toggle(Self::code(color, piece), square.bitboard());
    }

    #[inline(always)]
    pub(super) fn is_attacked(&self, kernel: impl Kernel, square: Square, by: Color) -> bool {
        !attacks::threats(kernel, kernel.load(&self.0.0), square, by, self.side(by)).is_empty()
    }

    #[inline(always)]
    pub(crate) fn is_in_check(&self, kernel: impl Kernel, color: Color) -> bool {
        self.is_attacked(kernel, self.king(color), !color)
    }

    /// The board as `color` sees it: with its pieces as White's, moving up.
    #[inline(always)]
    pub(crate) fn seen_by(&self, color: Color) -> Self {
        let [_, a, b, c] = self.0.0;
        let planes = [self.side(!color).0, a, b, c];
        Self(SquareCodes(
            planes.map(|plane| std::hint::select_unpredictable(color == Color::Black, plane.swap_bytes(), plane)),
        ))
    }
}

/// The piece's letter in a FEN.
#[inline(always)]
pub(super) const fn letter(color: Color, piece: Piece) -> u8 {
    [b"PNBRQK", b"pnbrqk"][color as usize][piece as usize]
}

/// Draws the board as eight lines of letters, with the ranks and files named.
pub(crate) fn picture(board: &Board) -> String {
    let mut text = String::new();
    for rank in Rank::ALL.into_iter().rev() {
        text.extend([' ', ' ', rank.into(), ' ']);
        for file in File::ALL {
            let piece = board.at(Square::new(file, rank));
            text.extend([' ', piece.map_or('.', |(color, piece)| letter(color, piece).into())]);
        }
        text.push('\n');
    }
    text + "     a b c d e f g h\n"
}
