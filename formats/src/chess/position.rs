//! A legal position.

use std::fmt;
use std::hash::{Hash, Hasher};

use cozy_chess::{BitBoard, Color, File, Piece, Rank, Square, get_pawn_attacks};

use super::{Board, Move, MoveKind, Setup, Wing, back_rank, below};
use crate::kernel::Portable;

/// A legal position of chess or Chess960, which parses from FEN, X-FEN or Shredder-FEN, and displays as FEN.
///
/// Legal means: at most 32 pieces, one king each, no pawn on a back rank, no check on the side that
/// just moved, and only rights that the board supports. The clocks stop at 65,535.
///
/// ```
/// use formats::Position;
///
/// let mut position = Position::start();
/// position.play(position.parse_san("e4")?)?;
/// assert_eq!(position.to_string(), "rnbqkbnr/pppppppp/8/8/4P3/8/PPPP1PPP/RNBQKBNR b KQkq - 0 1");
/// assert_eq!(position.legal_moves().len(), 20);
/// # Ok::<(), formats::Error>(())
/// ```
#[derive(Clone, Copy)]
pub struct Position(pub(super) Setup);

impl Position {
    /// The start of a classical game.
    pub fn start() -> Self {
        let both_ends = |files: u64| BitBoard(files | files << 56);
        let pawns = Rank::Second.bitboard() | Rank::Seventh.bitboard();
        let pieces = [pawns, both_ends(0x42), both_ends(0x24), both_ends(0x81), both_ends(0x08), both_ends(0x10)];
        let board = Board::new(pieces, Rank::Seventh.bitboard() | Rank::Eighth.bitboard());
        Self(Setup { castling: board.pieces(Piece::Rook), ..Setup::new(board, Color::White) })
    }

    /// Whose move it is.
    #[inline(always)]
    pub fn side_to_move(&self) -> Color {
        self.0.side
    }

    /// The piece on a square.
    #[inline]
    pub fn piece_at(&self, square: Square) -> Option<(Color, Piece)> {
        self.0.board.at(square)
    }

    /// The squares that hold a piece.
    #[inline(always)]
    pub fn occupied(&self) -> BitBoard {
        self.0.board.occupied()
    }

    /// The squares of one kind of piece, of both sides.
    #[inline(always)]
    pub fn pieces(&self, piece: Piece) -> BitBoard {
        self.0.board.pieces(piece)
    }

    /// The squares of one side's pieces.
    #[inline(always)]
    pub fn side(&self, color: Color) -> BitBoard {
        self.0.board.side(color)
    }

    /// The squares of the rooks that still have the right to castle.
    #[inline(always)]
    pub fn castling_rooks(&self) -> BitBoard {
        self.0.castling
    }

    /// The square on which a pawn can be taken en passant, if such a capture is legal.
    #[inline(always)]
    pub fn en_passant(&self) -> Option<Square> {
        self.0.en_passant.filter(|_| !{ *self }.en_passant_takers().is_empty())
    }

    /// The plies since the last capture or pawn move.
    #[inline(always)]
    pub fn halfmove_clock(&self) -> u16 {
        self.0.halfmove
    }

    /// The number of the move, from 1.
    #[inline(always)]
    pub fn fullmove_number(&self) -> u16 {
        self.0.fullmove
    }

    /// Whether the side to move is in check.
    #[inline(always)]
    pub fn is_check(&self) -> bool {
        self.0.board.is_in_check(Portable, self.0.side)
    }

    /// Whether some right to castle has its king off the e-file or its rook out of the corner.
    pub fn is_chess960(&self) -> bool {
        !self.0.castling.is_subset(BitBoard::CORNERS)
            || Color::ALL.into_iter().any(|color| {
                !self.0.castling.is_disjoint(back_rank(color)) && self.0.board.king(color).file() != File::E
            })
    }

    #[inline(always)]
    pub(crate) fn board(&self) -> &Board {
        &self.0.board
    }

    pub(crate) fn set_clocks(&mut self, halfmove: u16, fullmove: u16) {
        (self.0.halfmove, self.0.fullmove) = (halfmove, fullmove.max(1));
    }

    /// The en passant square as a file gave it, or after a double step beside an enemy pawn. Unlike `en_passant`, it is
    /// kept even if the capture is illegal.
    #[inline(always)]
    pub(crate) fn stored_en_passant(&self) -> Option<Square> {
        self.0.en_passant
    }

    /// The pawn that can legally be taken en passant, as a set.
    #[inline(always)]
    pub(crate) fn en_passant_pawn(&self) -> BitBoard {
        let rank = Rank::Fifth.relative_to(self.0.side);
        self.en_passant().map_or(BitBoard::EMPTY, |square| Square::new(square.file(), rank).bitboard())
    }

    /// The plies since the start of the game, going by the move number.
    #[inline(always)]
    pub(crate) fn ply(&self) -> u32 {
        (u32::from(self.0.fullmove) - 1) * 2 + self.0.side as u32
    }

    #[inline(always)]
    pub(crate) fn castling_rook(&self, color: Color, wing: Wing) -> Option<Square> {
        let (rooks, queenside) = (self.0.castling & back_rank(color), below(self.0.board.king(color)));
        if wing == Wing::Queen { rooks & queenside } else { rooks - queenside }.next_square()
    }

    /// The mover's castling move on `wing`, if it has the right, whether or not the move is legal now.
    #[inline(always)]
    pub(crate) fn castling(&self, wing: Wing) -> Option<Move> {
        let rook = self.castling_rook(self.0.side, wing)?;
        Some(Move::new(self.0.board.king(self.0.side), rook, MoveKind::Castling))
    }

    /// The pawns that can legally take en passant. The case is rare, so this is not inlined and takes `self` by value,
    /// which lets a hot loop keep its position in registers.
    #[inline(never)]
    pub(super) fn en_passant_takers(self) -> BitBoard {
        let Some(to) = self.0.en_passant else { return BitBoard::EMPTY };
        let pawns = get_pawn_attacks(to, !self.0.side) & self.pieces(Piece::Pawn) & self.side(self.0.side);
        pawns.iter().filter(|&from| self.is_legal(Move::new(from, to, MoveKind::EnPassant))).collect()
    }

    fn identity(&self) -> impl Eq + Hash + use<> {
        let Setup { board, castling, side, halfmove, fullmove, .. } = self.0;
        (board, castling, side, self.en_passant(), halfmove, fullmove)
    }
}

/// Positions are equal when their FENs are.
impl PartialEq for Position {
    fn eq(&self, other: &Self) -> bool {
        self.identity() == other.identity()
    }
}

impl Eq for Position {}

impl Hash for Position {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.identity().hash(state);
    }
}

impl fmt::Debug for Position {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Position({self})")
    }
}
