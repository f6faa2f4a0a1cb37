//! Between montyformat's moves and a position's, and the order that visit shares take.

use cozy_chess::Piece;

use crate::chess::{self, MoveKind, PROMOTIONS, Position, Wing, square};
use crate::error::Fault;
use crate::wire::monty::{Flag, Move};

/// By whether the move captures, and then as `PROMOTIONS`.
const PROMOTION_FLAGS: [[Flag; 4]; 2] = [
    [Flag::PromoteKnight, Flag::PromoteBishop, Flag::PromoteRook, Flag::PromoteQueen],
    [Flag::CapturePromoteKnight, Flag::CapturePromoteBishop, Flag::CapturePromoteRook, Flag::CapturePromoteQueen],
];

impl Move {
    #[inline(always)]
    pub(crate) fn pack(position: &Position, mv: chess::Move) -> Self {
        let (from, to, captures) = (mv.from() as u8, mv.landing() as u8, usize::from(position.is_capture(mv)));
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

    /// The move that is meant, if its flag suits the position. It may still be illegal.
    #[inline(always)]
    pub(crate) fn unpack(self, position: &Position) -> Result<chess::Move, Fault> {
        let of_kind = |kind| chess::Move::new(square(self.from), square(self.to), kind);
        let mv = match self.flag {
            Flag::Quiet | Flag::DoublePush | Flag::Capture => of_kind(MoveKind::Plain),
            Flag::EnPassant => of_kind(MoveKind::EnPassant),
            Flag::CastleKingside => position.castling_or_fault(Wing::King)?,
            Flag::CastleQueenside => position.castling_or_fault(Wing::Queen)?,
            promotion => of_kind(MoveKind::Promotion(PROMOTIONS[promotion as usize % PROMOTIONS.len()])),
        };
        if Self::pack(position, mv) == self { Ok(mv) } else { Err(self.mismatch(*position)) }
    }

    #[cold]
    fn mismatch(self, position: Position) -> Fault {
        let (from, to, flag) = (square(self.from), square(self.to), self.flag);
        Fault::invalid(format_args!("{from}{to} is no {flag:?} move in {position}"))
    }
}

/// The legal moves, in the order of their 16-bit codes.
pub(crate) fn ordered_moves(position: &Position) -> Vec<chess::Move> {
    let mut moves = position.legal_moves();
    moves.sort_by_cached_key(|&mv| {
        let Move { from, to, flag } = Move::pack(position, mv);
        (from, to, flag)
    });
    moves
}

/// The visit shares for raw counts: the most visited move gets 255. No counts give no shares.
pub(crate) fn shares_of(position: &Position, visits: &[(chess::Move, u64)]) -> Result<Vec<u8>, Fault> {
    let Some(most) = visits.iter().map(|&(_, count)| u128::from(count.max(1))).max() else { return Ok(Vec::new()) };
    let share = |count: u64| ((u128::from(count) * 255 + most / 2) / most) as u8;
    arrange_shares(position, visits.iter().map(|&(mv, count)| Ok((mv, share(count)))))
}

/// Puts shares in the order of `ordered_moves`, with 0 for a move that has none.
pub(crate) fn arrange_shares(
    position: &Position,
    shares: impl Iterator<Item = Result<(chess::Move, u8), Fault>>,
) -> Result<Vec<u8>, Fault> {
    let moves = ordered_moves(position);
    if moves.len() > u8::MAX.into() {
        return Err(Fault::cannot_hold(format_args!("visits are kept for at most 255 moves, not {}", moves.len())));
    }
    let mut ordered = vec![None; moves.len()];
    for share in shares {
        let (mv, share) = share?;
        let index = moves.iter().position(|&legal| legal == mv).ok_or_else(|| position.illegal(mv))?;
        if ordered[index].replace(share).is_some() {
            return Err(Fault::invalid(format_args!("the visits list {mv} twice")));
        }
    }
    Ok(ordered.into_iter().map(Option::unwrap_or_default).collect())
}
