//! Generates all the legal moves of a position. Replaying a game does not need this; see `move_maker`.

use cozy_chess::Piece;

use super::{Move, MoveKind, MoveMaker, PROMOTIONS, Position, Wing, back_rank};
use crate::kernel::Portable;

impl Position {
    /// Every legal move, in no stated order.
    pub fn legal_moves(&self) -> Vec<Move> {
        let mut moves = Vec::with_capacity(64);
        for from in self.side(self.side_to_move()) {
            let is_pawn = self.pieces(Piece::Pawn).has(from);
            for to in MoveMaker::new(Portable, self).targets(from) {
                if is_pawn && back_rank(!self.side_to_move()).has(to) {
                    moves.extend(PROMOTIONS.map(|piece| Move::new(from, to, MoveKind::Promotion(piece))));
                } else {
                    moves.push(Move::new(from, to, MoveKind::Plain));
                }
            }
        }
        moves.extend([Wing::Queen, Wing::King].into_iter().filter_map(|wing| self.castling(wing)));
        if let Some(to) = self.stored_en_passant() {
            moves.extend(self.en_passant_takers().iter().map(|from| Move::new(from, to, MoveKind::EnPassant)));
        }
        moves.retain(|&mv| self.is_legal(mv));
        moves
    }
}

#[cfg(test)]
mod tests {
    use cozy_chess::Square;

    use super::*;

    /// The generator, the counter and the test of one move are three routes to the same answer.
    #[test]
    fn a_move_is_accepted_exactly_if_it_is_generated() {
        let mut rng = fastrand::Rng::with_seed(2);
        let kinds = [MoveKind::Plain, MoveKind::EnPassant, MoveKind::Castling].into_iter();
        let kinds = kinds.chain([Piece::Pawn, Piece::Knight, Piece::Queen, Piece::King].map(MoveKind::Promotion));
        for fen in [
            "r3k2r/p1ppqpb1/bn2pnp1/3PN3/1p2P3/2N2Q1p/PPPBBPPP/R3K2R w KQkq - 0 1",
            "1r2k1r1/pPpp1ppp/8/4pP2/8/8/PpPPP1PP/1RK2R2 w FBgb e6 0 1",
            "8/2p5/3p4/KP5r/1R3p1k/8/4P1P1/8 w - - 0 1",
        ] {
            for _ in 0..8 {
                let mut position: Position = fen.parse().unwrap();
                for _ in 0..10 {
                    let legal = position.legal_moves();
                    assert_eq!(position.count_legal_moves(Portable) as usize, legal.len());
                    for (from, to) in Square::ALL.into_iter().flat_map(|from| Square::ALL.map(|to| (from, to))) {
                        for mv in kinds.clone().map(|kind| Move::new(from, to, kind)) {
                            assert_eq!(position.after(mv).is_some(), legal.contains(&mv), "{mv:?} in {position}");
                        }
                    }
                    let Some(mv) = rng.choice(legal) else { break };
                    position.play(mv).unwrap();
                }
            }
        }
    }
}
