//! The ordered list of one piece's moves, into which a ply's destination is an index.

use cozy_chess::{BitBoard, Color, Square, get_pawn_attacks};

use crate::chess::{Move, MoveKind, MoveMaker, PROMOTIONS, Wing, back_rank, below, only_if};
use crate::kernel::Kernel;

/// Pseudo-legal targets in square order, four entries each for a promoting pawn; then for a king its
/// castling rights, queenside first.
#[derive(Clone, Copy)]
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
    pub(super) fn of(maker: &MoveMaker<impl Kernel>, from: Square) -> Self {
        let (position, is_pawn) = (maker.position(), maker.has_pawn_on(from));
        let (mut targets, mut en_passant) = (maker.targets(from), BitBoard::EMPTY);
        if let Some(square) = position.en_passant() {
            en_passant = only_if(is_pawn, square.bitboard() & get_pawn_attacks(from, position.side_to_move()));
            targets |= en_passant;
        }
        let promotes = !only_if(is_pawn, targets).is_disjoint(back_rank(Color::White) | back_rank(Color::Black));
        Self { from, targets, en_passant, rooks: maker.castling_rooks_for(from), promotes }
    }

    #[inline(always)]
    pub(super) fn len(&self) -> u8 {
        if self.promotes {
            std::hint::cold_path();
            return 4 * self.targets.len() as u8;
        }
        // A king has no plain move to its own rook.
        (self.targets | self.rooks).len() as u8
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
