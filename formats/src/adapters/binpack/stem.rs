//! Converts between a stem and a position with its move and labels.

use cozy_chess::Piece::{Bishop, King, Knight, Pawn, Queen, Rook};
use cozy_chess::{BitBoard, Color};

use crate::adapters::codec::binary::{self, BoardFields};
use crate::adapters::codec::mover_score;
use crate::chess::{self, Entry, Flaw, PROMOTIONS, PieceCodes, Position, Setup, SquareCodes, only_if, square};
use crate::error::{RecordFault, field};
use crate::kernel::Kernel;
use crate::wire::binpack::{Code, Move, MoveKind, Stem};

const CODES: PieceCodes = PieceCodes::new(
    &[
        (Code::WhitePawn as u8, Pawn),
        (Code::WhiteKnight as u8, Knight),
        (Code::WhiteBishop as u8, Bishop),
        (Code::WhiteRook as u8, Rook),
        (Code::WhiteQueen as u8, Queen),
        (Code::WhiteKing as u8, King),
    ],
    Code::BlackPawn as u8 ^ Code::WhitePawn as u8,
);

pub(super) const FIELDS: BoardFields = BoardFields::coded(field!(Stem.occupancy), field!(Stem.pieces));

const MAX_PLY: u32 = (1 << 14) - 1;

impl Stem {
    #[inline(always)]
    pub(super) fn pack(
        kernel: impl Kernel,
        entry: &Entry,
        mv: chess::Move,
        further_plies: u16,
    ) -> Result<Self, RecordFault> {
        let position = &entry.position;
        binary::require_classical(position, "binpack")?;
        if position.ply() > MAX_PLY {
            return Err(RecordFault::cannot_hold(format_args!("a binpack chain cannot start as late as {position}")));
        }
        let (board, side) = (position.board(), position.side_to_move());
        let (passed, castling) = (position.en_passant_pawn(), position.castling_rooks());
        let to_move = only_if(side == Color::Black, board.pieces(King) & board.black());
        let mut coded = CODES.write(board);
        for (squares, plain, special) in [
            (passed - board.black(), Code::WhitePawn, Code::EnPassantPawn),
            (passed & board.black(), Code::BlackPawn, Code::EnPassantPawn),
            (castling - board.black(), Code::WhiteRook, Code::WhiteCastlingRook),
            (castling & board.black(), Code::BlackRook, Code::BlackCastlingRook),
            (to_move, Code::BlackKing, Code::BlackKingToMove),
        ] {
            coded.toggle(plain as u8 ^ special as u8, squares);
        }
        Ok(Self {
            occupancy: board.occupied().0,
            pieces: coded.to_nibbles(kernel, board.occupied())?,
            mv: Move::pack(mv),
            score: mover_score::write(entry.score, side),
            result: entry.needed_result()?.sign(side),
            ply: position.ply() as u16,
            halfmove_clock: position.halfmove_clock(),
            further_plies,
        })
    }

    #[inline(always)]
    pub(super) fn position(&self, kernel: impl Kernel) -> Result<Position, Flaw> {
        let occupied = BitBoard(self.occupancy);
        let mut coded = SquareCodes::from_nibbles(kernel, self.pieces, occupied);
        let [passed, white_rooks, black_rooks, to_move] = [
            (Code::EnPassantPawn, Code::WhitePawn),
            (Code::WhiteCastlingRook, Code::WhiteRook),
            (Code::BlackCastlingRook, Code::BlackRook),
            (Code::BlackKingToMove, Code::BlackKing),
        ]
        .map(|(special, plain)| {
            let squares = coded.matching(special as u8, 0);
            coded.toggle(special as u8 ^ plain as u8, squares);
            squares
        });
        let mut setup = Setup {
            board: CODES.read(coded, occupied),
            castling: white_rooks | black_rooks,
            side: if to_move.is_empty() { Color::White } else { Color::Black },
            en_passant: None,
            halfmove: self.halfmove_clock,
            fullmove: self.ply / 2 + 1,
        };
        setup.set_en_passant_pawn(passed)?;
        let position = setup.check(kernel)?;
        if position.is_chess960() {
            return Err(Flaw::Other("a rook can castle, but it or its king is off its classical square"));
        }
        Ok(position)
    }
}

impl Move {
    fn pack(mv: chess::Move) -> Self {
        let kind = match mv.kind {
            chess::MoveKind::Plain => MoveKind::Plain,
            chess::MoveKind::Promotion(_) => MoveKind::Promotion,
            chess::MoveKind::Castling => MoveKind::Castling,
            chess::MoveKind::EnPassant => MoveKind::EnPassant,
        };
        Self { kind, from: mv.from() as u8, to: mv.to() as u8, promotion: mv.promotion_index() as u8 }
    }

    #[inline(always)]
    pub(super) fn unpack(self) -> chess::Move {
        let kind = match self.kind {
            MoveKind::Plain => chess::MoveKind::Plain,
            MoveKind::Promotion => chess::MoveKind::Promotion(PROMOTIONS[usize::from(self.promotion)]),
            MoveKind::Castling => chess::MoveKind::Castling,
            MoveKind::EnPassant => chess::MoveKind::EnPassant,
        };
        chess::Move::new(square(self.from), square(self.to), kind)
    }
}
