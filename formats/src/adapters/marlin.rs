//! The adapter for marlinformat, whose board also starts each game of viriformat.

use bitlayout::BitLayout;
use cozy_chess::BitBoard;
use cozy_chess::Piece::{Bishop, King, Knight, Pawn, Queen, Rook};

use crate::adapters::codec::binary::{self, BoardFields};
use crate::adapters::codec::{Batch, Features, FormatCodec, Framing, Needs, RecordRows, Spec, Unit, WireSpec};
use crate::chess::{Flaw, Outcome, PieceCodes, Position, Score, Setup, SquareCodes, square};
use crate::error::{RecordFault, field};
use crate::kernel::{Kernel, Portable};
use crate::wire::marlin::{PackedBoard, Piece, PieceKind, Side};

const CODES: PieceCodes = PieceCodes::new(
    &[
        (PieceKind::Pawn as u8, Pawn),
        (PieceKind::Knight as u8, Knight),
        (PieceKind::Bishop as u8, Bishop),
        (PieceKind::Rook as u8, Rook),
        (PieceKind::Queen as u8, Queen),
        (PieceKind::King as u8, King),
        (PieceKind::UnmovedRook as u8, Rook),
    ],
    (Side::Black as u8) << field!(Piece.side).offset(),
);

const FIELDS: BoardFields = BoardFields {
    en_passant: field!(PackedBoard.en_passant),
    ..BoardFields::coded(field!(PackedBoard.occupancy), field!(PackedBoard.pieces))
};

impl PackedBoard {
    #[inline(always)]
    pub(crate) fn pack(
        kernel: impl Kernel,
        position: &Position,
        score: i16,
        result: Outcome,
    ) -> Result<Self, RecordFault> {
        let (occupied, mut coded) = (position.occupied(), CODES.write(position.board()));
        coded.toggle(PieceKind::Rook as u8 ^ PieceKind::UnmovedRook as u8, position.castling_rooks());
        Ok(Self {
            occupancy: occupied.0,
            pieces: coded.to_nibbles(kernel, occupied)?,
            en_passant: position.stored_en_passant().map(|square| square as u8),
            side_to_move: position.side_to_move().into(),
            halfmove_clock: binary::byte_clock(position, u8::MAX)?,
            fullmove_number: position.fullmove_number(),
            score,
            result,
            extra: 0,
        })
    }

    #[inline(always)]
    fn unpack(&self, kernel: impl Kernel) -> Result<Position, Flaw> {
        let occupied = BitBoard(self.occupancy);
        let coded = SquareCodes::from_nibbles(kernel, self.pieces, occupied);
        let (board, castling) =
            (CODES.read(coded, occupied), coded.matching(PieceKind::UnmovedRook as u8, CODES.black()));
        let (side, en_passant) = (self.side_to_move.into(), self.en_passant.map(square));
        Setup {
            board,
            castling,
            side,
            en_passant,
            halfmove: self.halfmove_clock.into(),
            fullmove: self.fullmove_number,
        }
        .check(kernel)
    }

    /// Decodes and checks the board at the start of `bytes`.
    #[inline(always)]
    pub(crate) fn read(kernel: impl Kernel, bytes: &[u8]) -> Result<(Self, Position), RecordFault> {
        let packed: Self = FIELDS.read(bytes)?;
        Ok((packed, packed.unpack(kernel).map_err(|flaw| FIELDS.locate(flaw))?))
    }

    pub(crate) fn clear_unused(bytes: &mut [u8]) {
        FIELDS.clear_unused(bytes);
    }

    pub(crate) fn find_next(bytes: &[u8]) -> usize {
        FIELDS.find_next(bytes, |packed: &Self| packed.occupancy != 0 && packed.unpack(Portable).is_ok())
    }
}

pub(crate) struct Adapter;

impl FormatCodec for Adapter {
    const SPEC: Spec = Spec {
        name: "marlin",
        extensions: &["marlin"],
        shares_extensions: false,
        unit: Unit::Position,
        features: Features::LABELLED_POSITION,
        needs: Needs::Labels,
        framing: Framing::Fixed(binary::size_of::<PackedBoard>()),
        resync: PackedBoard::find_next,
        wire: Some(WireSpec { clear_unused: PackedBoard::clear_unused, ..WireSpec::of::<PackedBoard>() }),
    };

    #[inline(always)]
    fn decode(kernel: impl Kernel, bytes: &[u8], batch: &mut Batch) -> Result<usize, RecordFault> {
        let (packed, position) = PackedBoard::read(kernel, bytes)?;
        batch.push_position(position, Some(Score::Centipawns(packed.score)), Some(packed.result));
        Ok(binary::size_of::<PackedBoard>())
    }

    #[inline(always)]
    fn encode(kernel: impl Kernel, record: RecordRows<'_>, out: &mut Vec<u8>) -> Result<(), RecordFault> {
        let entry = record.first();
        let (score, result) = (entry.needed_score()?.centipawns(), entry.needed_result()?);
        Ok(PackedBoard::pack(kernel, &entry.position, score, result)?.encode_append(out)?)
    }
}
