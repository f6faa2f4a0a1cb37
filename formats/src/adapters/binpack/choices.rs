//! The list of a piece's moves that a destination index counts through.

use cozy_chess::{BitBoard, Piece, Square, get_pawn_attacks};

use crate::chess::{Move, MoveKind, PROMOTIONS, Position, Wing, back_rank, below, only_if};
use crate::kernel::Kernel;

/// Pseudo-legal targets in square order, four entries each for a promoting pawn; then for a king its
/// castling rights, queenside first.
pub(super) struct Choices {
    from: Square,
    targets: BitBoard,
    en_passant: BitBoard,
    rooks: BitBoard,
    promotes: bool,
}

impl Choices {
    /// For the mover's piece on `from`.
    #[inline(always)]
    pub(super) fn of(position: &Position, from: Square) -> Self {
        let side = position.side_to_move();
        let is_pawn = position.pieces(Piece::Pawn).has(from);
        let en_passant = position.en_passant().map_or(BitBoard::EMPTY, Square::bitboard);
        let en_passant = only_if(is_pawn, en_passant & get_pawn_attacks(from, side));
        let targets = position.targets(from) | en_passant;
        let rooks = only_if(position.pieces(Piece::King).has(from), position.castling_rooks() & back_rank(side));
        Self { from, targets, en_passant, rooks, promotes: is_pawn & !targets.is_disjoint(back_rank(!side)) }
    }

    #[inline(always)]
    pub(super) fn len(&self) -> u8 {
        (self.targets.len() * if self.promotes { 4 } else { 1 } + self.rooks.len()) as u8
    }

    #[inline(always)]
    pub(super) fn get(&self, kernel: impl Kernel, index: u8) -> Option<Move> {
        let (to, kind) = if self.promotes {
            (kernel.nth(self.targets, index / 4)?, MoveKind::Promotion(PROMOTIONS[usize::from(index % 4)]))
        } else if let Some(to) = kernel.nth(self.targets, index) {
            (to, if self.en_passant.has(to) { MoveKind::EnPassant } else { MoveKind::Plain })
        } else {
            (kernel.nth(self.rooks, index - self.targets.len() as u8)?, MoveKind::Castling)
        };
        Some(Move::new(self.from, to, kind))
    }

    #[inline(always)]
    pub(super) fn index_of(&self, mv: Move) -> u8 {
        let before = (self.targets & below(mv.to())).len() as u8;
        match mv.kind {
            MoveKind::Promotion(_) => before * 4 + mv.promotion_index() as u8,
            MoveKind::Castling if mv.wing() == Wing::Queen => self.targets.len() as u8,
            MoveKind::Castling => self.len() - 1,
            _ => before,
        }
    }
}
