//! An unchecked position, and the checks that make it a legal `Position`. Every reader builds its positions this way.

use cozy_chess::{BitBoard, Color, Piece, Rank, Square};

use super::{Board, Position, first};
use crate::error::RecordFault;
use crate::kernel::Kernel;

/// The parts of a position, before they are checked.
#[derive(Clone, Copy)]
pub(crate) struct Setup {
    pub(crate) board: Board,
    /// The squares of the rooks that can castle.
    pub(crate) castling: BitBoard,
    pub(crate) side: Color,
    pub(crate) en_passant: Option<Square>,
    pub(crate) halfmove: u16,
    /// The move number. 0 is taken as 1, as some writers leave it so.
    pub(crate) fullmove: u16,
}

/// Why a `Setup` is not a legal position.
#[derive(Clone, Copy, Debug, PartialEq, thiserror::Error)]
pub(crate) enum Flaw {
    #[error("{0} squares are occupied, but a position has at most 32 pieces")]
    Crowded(u32),
    #[error("{0:?} has {1} kings, but needs exactly one")]
    Kings(Color, u32),
    #[error("a pawn stands on {0}, on the first or last rank")]
    PawnOnEdge(Square),
    #[error("{0:?} is in check, but it is the other side's move")]
    OpponentInCheck(Color),
    #[error("there is a right to castle with {0}, but no rook of that side stands there")]
    NoRook(Square),
    #[error("{0:?}'s rook on {1} can castle, but is not on its back rank")]
    RookAway(Color, Square),
    #[error("{0:?} can castle, but its king is not on its back rank")]
    KingAway(Color),
    #[error("{0:?} has two rooks that can castle on one side of its king")]
    TwoRooks(Color),
    #[error("the en passant square is {0}, but no pawn can just have passed it")]
    EnPassant(Square),
    #[error("the pawn on {0} can be taken en passant, but is not on the fourth rank of the side that just moved")]
    EnPassantPawnAway(Square),
    #[error("{0} pawns can be taken en passant, but at most one can")]
    EnPassantPawns(u32),
    /// A rule of one format.
    #[error("{0}")]
    Other(&'static str),
}

impl From<Flaw> for RecordFault {
    #[cold]
    fn from(flaw: Flaw) -> Self {
        Self::invalid(flaw)
    }
}

#[inline(always)]
pub(crate) fn back_rank(color: Color) -> BitBoard {
    BitBoard(Rank::First.bitboard().0 << (56 * color as u32))
}

impl Setup {
    /// A setup with no rights, and the clocks of a first move.
    #[inline(always)]
    pub(crate) fn new(board: Board, side: Color) -> Self {
        Self { board, castling: BitBoard::EMPTY, side, en_passant: None, halfmove: 0, fullmove: 1 }
    }

    /// Puts in the pawn that can be taken en passant, for formats that give it a code with no colour. `pawns` are the
    /// squares with that code, and whatever the board has there is replaced.
    #[inline(always)]
    pub(crate) fn set_en_passant_pawn(&mut self, pawns: BitBoard) -> Result<(), Flaw> {
        let Some(pawn) = pawns.next_square() else { return Ok(()) };
        if pawns.len() > 1 {
            return Err(Flaw::EnPassantPawns(pawns.len()));
        }
        if pawn.rank() != Rank::Fifth.relative_to(self.side) {
            return Err(Flaw::EnPassantPawnAway(pawn));
        }
        self.board.clear(pawns);
        self.board.put(pawn, !self.side, Piece::Pawn);
        self.en_passant = Some(Square::new(pawn.file(), Rank::Sixth.relative_to(self.side)));
        Ok(())
    }

    #[inline(always)]
    pub(crate) fn check(mut self, kernel: impl Kernel) -> Result<Position, Flaw> {
        let board = &self.board;
        if board.occupied().len() > 32 {
            return Err(Flaw::Crowded(board.occupied().len()));
        }
        for color in Color::ALL {
            let kings = (board.pieces(Piece::King) & board.side(color)).len();
            if kings != 1 {
                return Err(Flaw::Kings(color, kings));
            }
        }
        let on_edge = board.pieces(Piece::Pawn) & (back_rank(Color::White) | back_rank(Color::Black));
        if !on_edge.is_empty() {
            return Err(Flaw::PawnOnEdge(first(on_edge)));
        }
        if board.is_in_check(kernel, !self.side) {
            return Err(Flaw::OpponentInCheck(!self.side));
        }
        if !self.castling.is_empty() {
            self.check_castling()?;
        }
        if let Some(square) = self.en_passant.filter(|&square| !self.can_be_en_passant(square)) {
            return Err(Flaw::EnPassant(square));
        }
        self.fullmove = self.fullmove.max(1);
        Ok(Position(self))
    }

    #[inline(always)]
    fn check_castling(&self) -> Result<(), Flaw> {
        if let Some(square) = (self.castling - self.board.pieces(Piece::Rook)).next_square() {
            return Err(Flaw::NoRook(square));
        }
        for color in Color::ALL {
            let side = self.board.side(color);
            let (rooks, king) = (self.castling & side, self.board.pieces(Piece::King) & side);
            if !rooks.is_subset(back_rank(color)) {
                return Err(Flaw::RookAway(color, first(rooks - back_rank(color))));
            }
            if !rooks.is_empty() & king.is_disjoint(back_rank(color)) {
                return Err(Flaw::KingAway(color));
            }
            let queenside = BitBoard(king.0.wrapping_sub(1));
            if ((rooks & queenside).len() > 1) | ((rooks - queenside).len() > 1) {
                return Err(Flaw::TwoRooks(color));
            }
        }
        Ok(())
    }

    /// Whether the last move can have been a double step over `square`.
    #[inline(always)]
    pub(crate) fn can_be_en_passant(&self, square: Square) -> bool {
        let on = |rank: Rank| Square::new(square.file(), rank.relative_to(self.side));
        square == on(Rank::Sixth)
            && self.board.at(on(Rank::Fifth)) == Some((!self.side, Piece::Pawn))
            && self.board.occupied().is_disjoint(square.bitboard() | on(Rank::Seventh).bitboard())
    }
}
