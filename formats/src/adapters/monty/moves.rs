//! Converts between montyformat's flagged moves and `chess::Move`.

use bitlayout::WordLayout;
use cozy_chess::Piece;

use crate::chess::{self, MoveKind, PROMOTIONS, Position, Wing, square};
use crate::error::RecordFault;
use crate::wire::monty::{Flag, Move, MoveBits};

/// The flag of each promotion, indexed by whether it captures and then in the order of `PROMOTIONS`.
const PROMOTION_FLAGS: [[Flag; 4]; 2] = [
    [Flag::PromoteKnight, Flag::PromoteBishop, Flag::PromoteRook, Flag::PromoteQueen],
    [Flag::CapturePromoteKnight, Flag::CapturePromoteBishop, Flag::CapturePromoteRook, Flag::CapturePromoteQueen],
];

impl Move {
    #[inline(always)]
    pub(crate) fn pack(position: &Position, mv: chess::Move) -> Self {
        let (from, to, captures) = (mv.from() as u8, mv.landing_square() as u8, usize::from(position.is_capture(mv)));
        let is_double = position.pieces(Piece::Pawn).has(mv.from()) & (from.abs_diff(to) == 16);
        let flag = match mv.kind {
            MoveKind::Plain => [[Flag::Quiet, Flag::Capture], [Flag::DoublePush; 2]][usize::from(is_double)][captures],
            MoveKind::EnPassant => Flag::EnPassant,
            MoveKind::Castling if mv.wing() == Wing::King => Flag::CastleKingside,
            MoveKind::Castling => Flag::CastleQueenside,
            MoveKind::Promotion(_) => PROMOTION_FLAGS[captures][mv.promotion_index()],
        };
        Self { flag, to, from }
    }

    /// Unpacks a move of any kind. Only rare moves need it, so it is not inlined and takes the position by value, which
    /// lets a hot loop keep its own in registers.
    #[inline(never)]
    fn unpack_any(self, position: Position) -> Result<chess::Move, RecordFault> {
        let of_kind = |kind| chess::Move::new(square(self.from), square(self.to), kind);
        let mv = match self.flag {
            Flag::Quiet | Flag::DoublePush | Flag::Capture => of_kind(MoveKind::Plain),
            Flag::EnPassant => of_kind(MoveKind::EnPassant),
            Flag::CastleKingside => position.castling_or_fault(Wing::King)?,
            Flag::CastleQueenside => position.castling_or_fault(Wing::Queen)?,
            promotion => of_kind(MoveKind::Promotion(PROMOTIONS[promotion as usize % PROMOTIONS.len()])),
        };
        if Self::pack(&position, mv) == self { Ok(mv) } else { Err(self.mismatch(position)) }
    }

    #[cold]
    fn mismatch(self, position: Position) -> RecordFault {
        let (from, to, flag) = (square(self.from), square(self.to), self.flag);
        RecordFault::invalid(format_args!("{from}{to} is no {flag:?} move in {position}"))
    }
}

impl MoveBits {
    /// Unpacks the move, if its flag suits the position. The move may still be illegal.
    #[inline(always)]
    pub(crate) fn unpack(self, position: &Position) -> Result<chess::Move, RecordFault> {
        // Most moves are plain. Packing one again and comparing avoids an unpredictable branch on whether it captures.
        let plain = chess::Move::new(square(self.from()), square(self.to()), MoveKind::Plain);
        let is_plain = Move::pack(position, plain).to_bits()? == self.to_bits();
        // With an `Ok` in each branch, the plain move would go through memory too.
        Ok(if is_plain { plain } else { Move::from_bits(self.to_bits())?.unpack_any(*position)? })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Visit shares are copied without reordering, so our order of moves must be the format's.
    #[test]
    fn visits_are_in_the_order_of_the_moves_codes() {
        for fen in [
            "r3k2r/p1ppqpb1/bn2pnp1/3PN3/1p2P3/2N2Q1p/PPPBBPPP/R3K2R w KQkq - 0 1",
            "1r2k1r1/pPpp1ppp/8/4pP2/8/8/PpPPP1PP/1RK2R2 w FBgb e6 0 1",
            "r1n1k3/1P6/8/8/8/8/8/R4K1R w HA - 0 1",
            "4k3/8/8/8/8/8/8/RK5R w HA - 0 1",
        ] {
            let position: Position = fen.parse().unwrap();
            let moves = chess::visits::ordered_moves(&position).into_iter();
            assert!(moves.map(|mv| Move::pack(&position, mv).to_bits().unwrap()).is_sorted_by(|a, b| a < b), "{fen}");
        }
    }
}
