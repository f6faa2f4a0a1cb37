//! The adapter for bulletformat, whose boards are stored as the mover sees them.

use bitlayout::BitLayout;
use cozy_chess::Piece::{Bishop, King, Knight, Pawn, Queen, Rook};
use cozy_chess::{BitBoard, Color};

use crate::adapters::codec::binary::{self, BoardFields};
use crate::adapters::codec::{Batch, Features, FormatCodec, Framing, Needs, RecordRows, Spec, Unit, WireSpec};
use crate::chess::{Board, Flaw, Outcome, PieceCodes, Position, Score, Setup, SquareCodes};
use crate::error::{RecordFault, WireField, field};
use crate::kernel::{Kernel, Portable};
use crate::wire::bullet::{ChessBoard, Piece};

const CODES: PieceCodes = PieceCodes::new(
    &[
        (Piece::OwnPawn as u8, Pawn),
        (Piece::OwnKnight as u8, Knight),
        (Piece::OwnBishop as u8, Bishop),
        (Piece::OwnRook as u8, Rook),
        (Piece::OwnQueen as u8, Queen),
        (Piece::OwnKing as u8, King),
    ],
    Piece::TheirPawn as u8 ^ Piece::OwnPawn as u8,
);

const FIELDS: BoardFields = BoardFields::coded(field!(ChessBoard.occupancy), field!(ChessBoard.pieces));

#[inline(always)]
fn king_squares(board: &Board) -> (u8, u8) {
    (board.king(Color::White) as u8, board.king(Color::Black).flip_rank() as u8)
}

impl ChessBoard {
    #[inline(always)]
    fn unpack(&self, kernel: impl Kernel) -> Result<Position, Flaw> {
        let occupied = BitBoard(self.occupancy);
        let board = CODES.read(SquareCodes::from_nibbles(kernel, self.pieces, occupied), occupied);
        Setup::new(board, Color::White).check(kernel)
    }

    /// The field that contradicts the board, if one does.
    #[inline(always)]
    fn misplaced_king(&self, position: &Position) -> Option<WireField> {
        let (own, other) = king_squares(position.board());
        if self.king != own {
            Some(field!(ChessBoard.king))
        } else {
            (self.opposing_king != other).then_some(field!(ChessBoard.opposing_king))
        }
    }

    fn is_valid(&self) -> bool {
        self.occupancy != 0 && self.unpack(Portable).is_ok_and(|position| self.misplaced_king(&position).is_none())
    }
}

pub(crate) struct Adapter;

impl FormatCodec for Adapter {
    const SPEC: Spec = Spec {
        name: "bullet",
        extensions: &["bullet", "bf"],
        shares_extensions: false,
        unit: Unit::Position,
        features: Features::LABELS,
        needs: Needs::Labels,
        framing: Framing::Fixed(binary::size_of::<ChessBoard>()),
        resync: |bytes| FIELDS.find_next(bytes, ChessBoard::is_valid),
        wire: Some(WireSpec { clear_unused: |bytes| FIELDS.clear_unused(bytes), ..WireSpec::of::<ChessBoard>() }),
    };

    #[inline(always)]
    fn decode(kernel: impl Kernel, bytes: &[u8], batch: &mut Batch) -> Result<usize, RecordFault> {
        let packed: ChessBoard = FIELDS.read(bytes)?;
        let position = packed.unpack(kernel).map_err(|flaw| FIELDS.locate(flaw))?;
        if let Some(field) = packed.misplaced_king(&position) {
            return Err(RecordFault::invalid("the king stands on another square").at(field));
        }
        let result = Outcome::from_half_points(Color::White, packed.result);
        batch.push_position(position, Some(Score::Centipawns(packed.score)), Some(result));
        Ok(binary::size_of::<ChessBoard>())
    }

    #[inline(always)]
    fn encode(kernel: impl Kernel, record: RecordRows<'_>, out: &mut Vec<u8>) -> Result<(), RecordFault> {
        let entry = record.first();
        let side = entry.position.side_to_move();
        let board = entry.position.board().seen_by(side);
        let (king, opposing_king) = king_squares(&board);
        let packed = ChessBoard {
            occupancy: board.occupied().0,
            pieces: CODES.write(&board).to_nibbles(kernel, board.occupied())?,
            score: Score::turn(entry.needed_score()?.centipawns(), side),
            result: entry.needed_result()?.half_points(side),
            king,
            opposing_king,
            extra: [0; 3],
        };
        Ok(packed.encode_append(out)?)
    }
}
