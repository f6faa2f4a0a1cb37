//! How often a search visited each legal move, as shares in a fixed order of the moves.

use super::{Move, Position};
use crate::error::RecordFault;

/// The legal moves, by their first square and then where they land. Castling follows a step to the same square, and
/// promotions go from knight to queen.
pub(crate) fn ordered_moves(position: &Position) -> Vec<Move> {
    let mut moves = position.legal_moves();
    moves.sort_by_key(|mv| (mv.from(), mv.landing_square(), mv.is_castling(), mv.promotion_index()));
    moves
}

/// The visit shares for raw counts: the most visited move gets 255. No counts give no shares.
pub(crate) fn shares_of(position: &Position, visits: &[(Move, u64)]) -> Result<Vec<u8>, RecordFault> {
    let Some(max) = visits.iter().map(|&(_, count)| u128::from(count.max(1))).max() else { return Ok(Vec::new()) };
    let share = |count: u64| ((u128::from(count) * 255 + max / 2) / max) as u8;
    arrange_shares(position, visits.iter().map(|&(mv, count)| Ok((mv, share(count)))))
}

/// Puts shares in the order of `ordered_moves`, with 0 for a move that has none.
pub(crate) fn arrange_shares(
    position: &Position,
    shares: impl Iterator<Item = Result<(Move, u8), RecordFault>>,
) -> Result<Vec<u8>, RecordFault> {
    let moves = ordered_moves(position);
    if moves.len() > u8::MAX.into() {
        return Err(RecordFault::cannot_hold(format_args!(
            "visits are kept for at most 255 moves, not {}",
            moves.len()
        )));
    }
    let mut ordered = vec![None; moves.len()];
    for share in shares {
        let (mv, share) = share?;
        let index = moves.iter().position(|&legal| legal == mv).ok_or_else(|| position.illegal(mv))?;
        if ordered[index].replace(share).is_some() {
            return Err(RecordFault::invalid(format_args!("the visits list {mv} twice")));
        }
    }
    Ok(ordered.into_iter().map(Option::unwrap_or_default).collect())
}
