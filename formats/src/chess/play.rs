//! Plays one move on a `Position`. Castling, en passant and promotion are handled here, as are the messages for illegal
//! moves; plain moves go to `move_maker`.

use cozy_chess::{File, Piece, Square, get_pawn_attacks};

use super::rays::between;
use super::{Board, Move, MoveKind, MoveMaker, PROMOTIONS, Position, Setup, Wing, back_rank, only_if};
use crate::error::{Error, RecordFault};
use crate::kernel::Portable;

impl Position {
    /// Plays a move. An illegal one is an error, and changes nothing.
    pub fn play(&mut self, mv: Move) -> Result<(), Error> {
        *self = self.after(mv).ok_or_else(|| self.illegal(mv))?;
        Ok(())
    }

    /// The position after `mv`, if that is legal.
    #[inline(always)]
    pub(crate) fn after(&self, mv: Move) -> Option<Self> {
        Some(MoveMaker::new(Portable, self).after(mv)?.position())
    }

    /// Whether `mv` is legal. Only the loops over a game's moves need the test inlined, and they do not call this.
    #[inline(never)]
    pub(crate) fn is_legal(self, mv: Move) -> bool {
        self.after(mv).is_some()
    }

    pub(super) fn legal(&self, mv: Move) -> Result<Move, RecordFault> {
        if self.is_legal(mv) { Ok(mv) } else { Err(self.illegal(mv)) }
    }

    /// Says why `mv` is illegal.
    #[cold]
    pub(crate) fn illegal(self, mv: Move) -> RecordFault {
        let (from, side) = (mv.from(), self.0.side);
        let targets = MoveMaker::new(Portable, &self).targets(from);
        let promotes = self.pieces(Piece::Pawn).has(from) && back_rank(!side).has(mv.to());
        let is_possible = match mv.kind {
            MoveKind::Plain => targets.has(mv.to()) && !promotes,
            _ => self.board_after_special(mv).is_some(),
        };
        let reason = match (self.piece_at(from), mv.kind) {
            _ if from == mv.to() => "it goes nowhere".into(),
            (None, _) => format!("{from} is empty"),
            (Some((color, _)), _) if color != side => format!("it is {side:?}'s move"),
            _ if is_possible => "the king would be in check".into(),
            (_, MoveKind::Castling) if self.castling(mv.wing()).is_some_and(|right| right.to() != mv.to()) => {
                "castling is stored as the king taking its rook".into()
            }
            (_, MoveKind::Castling) if self.castling(mv.wing()) != Some(mv) => {
                "there is no such right to castle".into()
            }
            (_, MoveKind::Castling) => "the king's way is blocked or attacked".into(),
            (_, MoveKind::EnPassant) => "there is no such en passant capture".into(),
            (_, MoveKind::Promotion(_)) => "there is no such promotion".into(),
            _ if promotes && targets.has(mv.to()) => "it lacks the piece that the pawn becomes".into(),
            (Some((_, piece)), _) => format!("the {piece:?} has no plain move to {}", mv.to()).to_lowercase(),
        };
        RecordFault::invalid(format_args!("{mv} is illegal, as {reason}, in {self}"))
    }

    /// The position after castling, en passant or a promotion, if it is legal. Such moves are rare, so this is not
    /// inlined and takes `self` by value, which lets a hot loop keep its position in registers.
    #[inline(never)]
    pub(super) fn after_special(self, mv: Move) -> Option<Self> {
        let Setup { side, castling, halfmove, fullmove, .. } = self.0;
        let board = self.board_after_special(mv).filter(|board| !board.is_in_check(Portable, side))?;
        Some(Self(Setup {
            castling: castling - mv.to().bitboard() - only_if(mv.is_castling(), self.side(side)),
            halfmove: if mv.is_castling() { halfmove.saturating_add(1) } else { 0 },
            fullmove: fullmove.saturating_add(side as u16),
            ..Setup::new(board, !side)
        }))
    }

    /// The board after castling, en passant or a promotion, if the move is pseudo-legal: the king may be left in check.
    fn board_after_special(&self, mv: Move) -> Option<Board> {
        let Setup { mut board, side, en_passant, .. } = self.0;
        let (from, to) = (mv.from(), mv.to());
        let is_pawn = self.piece_at(from) == Some((side, Piece::Pawn));
        board.clear(from.bitboard() | to.bitboard());
        match mv.kind {
            MoveKind::EnPassant if is_pawn && en_passant == Some(to) && get_pawn_attacks(from, side).has(to) => {
                board.clear(Square::new(to.file(), from.rank()).bitboard());
                board.put(to, side, Piece::Pawn);
            }
            MoveKind::Promotion(piece)
                if is_pawn
                    && PROMOTIONS.contains(&piece)
                    && (MoveMaker::new(Portable, self).targets(from) & back_rank(!side)).has(to) =>
            {
                board.put(to, side, piece);
            }
            MoveKind::Castling if self.castling(mv.wing()) == Some(mv) => {
                let king = mv.landing_square();
                let rook = Square::new(if mv.wing() == Wing::Queen { File::D } else { File::F }, from.rank());
                let crossed = between(from, king);
                let needed = crossed | king.bitboard() | between(to, rook) | rook.bitboard();
                let is_attacked = |square| self.0.board.is_attacked(Portable, square, !side);
                if !needed.is_disjoint(board.occupied()) || (crossed | from.bitboard()).iter().any(is_attacked) {
                    return None;
                }
                board.put(king, side, Piece::King);
                board.put(rook, side, Piece::Rook);
            }
            _ => return None,
        }
        Some(board)
    }
}
