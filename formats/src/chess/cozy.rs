//! Conversions to and from `cozy_chess`.

use cozy_chess::{BoardBuilder, CastleRights, Color, Piece, Rank, Square};

use super::{Board, Position, Setup, Wing};
use crate::error::{Error, RecordFault};
use crate::kernel::Portable;

/// The conversion fails for what `cozy_chess` accepts and no legal position has, such as kings side by side.
impl TryFrom<&cozy_chess::Board> for Position {
    type Error = Error;

    fn try_from(cozy: &cozy_chess::Board) -> Result<Self, Error> {
        let side = cozy.side_to_move();
        let rooks = |color| {
            let CastleRights { short, long } = *cozy.castle_rights(color);
            [short, long].into_iter().flatten().map(move |file| Square::new(file, Rank::First.relative_to(color)))
        };
        let setup = Setup {
            board: Board::new(Piece::ALL.map(|piece| cozy.pieces(piece)), cozy.colors(Color::Black)),
            castling: Color::ALL.into_iter().flat_map(rooks).collect(),
            side,
            en_passant: cozy.en_passant().map(|file| Square::new(file, Rank::Sixth.relative_to(side))),
            halfmove: cozy.halfmove_clock().into(),
            fullmove: cozy.fullmove_number(),
        };
        Ok(setup.check(Portable).map_err(RecordFault::from)?)
    }
}

/// A halfmove clock above 100 becomes 100, the maximum in `cozy_chess`. The conversion fails for what `cozy_chess`
/// refuses, such as nine pawns of one side.
impl TryFrom<&Position> for cozy_chess::Board {
    type Error = Error;

    fn try_from(position: &Position) -> Result<Self, Error> {
        let file = |color, wing| position.castling_rook(color, wing).map(Square::file);
        let builder = BoardBuilder {
            board: Square::ALL.map(|square| position.piece_at(square).map(|(color, piece)| (piece, color))),
            side_to_move: position.side_to_move(),
            castle_rights: Color::ALL
                .map(|color| CastleRights { short: file(color, Wing::King), long: file(color, Wing::Queen) }),
            en_passant: position.en_passant(),
            halfmove_clock: position.halfmove_clock().min(100) as u8,
            fullmove_number: position.fullmove_number(),
        };
        Ok(builder
            .build()
            .map_err(|cause| RecordFault::cannot_hold(format_args!("cozy_chess refuses {position}: {cause}")))?)
    }
}

impl From<super::Move> for cozy_chess::Move {
    fn from(mv: super::Move) -> Self {
        Self { from: mv.from(), to: mv.to(), promotion: mv.promotion() }
    }
}
