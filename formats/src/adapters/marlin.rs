//! Between marlinformat's boards and positions.

use bitlayout::BitLayout;
use cozy_chess::BitBoard;

use crate::adapters::codec::{Batch, Codec, Features, Framing, Needs, Record, Spec, Unit, Wire, binary};
use crate::chess::{Board, Coded, Flaw, Outcome, Position, Score, Setup, square};
use crate::error::Fault;
use crate::kernel::{Kernel, Portable};
use crate::wire::marlin::{PackedBoard, Piece, PieceKind};

/// The bit of a piece's code that `side` takes.
const BLACK: u8 = 1 << Piece::SCHEMA.fields[1].offset.unwrap();

/// The codes of `cozy_chess::Piece::ALL`.
const KINDS: [u8; 6] = [
    PieceKind::Pawn as u8,
    PieceKind::Knight as u8,
    PieceKind::Bishop as u8,
    PieceKind::Rook as u8,
    PieceKind::Queen as u8,
    PieceKind::King as u8,
];

/// The codes of the pieces, with `unmoved` as the rooks that can castle.
#[inline(always)]
pub(crate) fn code_board(board: &Board, unmoved: BitBoard) -> Coded {
    let mut coded = board.to_codes(KINDS, BLACK);
    coded.toggle(PieceKind::Rook as u8 ^ PieceKind::UnmovedRook as u8, unmoved);
    coded
}

/// The reverse of `code_board`.
#[inline(always)]
pub(crate) fn read_board(coded: Coded, occupied: BitBoard) -> (Board, BitBoard) {
    use cozy_chess::Piece::{Bishop, King, Knight, Pawn, Queen, Rook};
    let board = Board::from_codes(coded, BLACK, [Pawn, Knight, Bishop, Rook, Queen, King, Rook, Rook], occupied);
    (board, coded.matching(PieceKind::UnmovedRook as u8, BLACK))
}

impl PackedBoard {
    #[inline(always)]
    pub(crate) fn pack(kernel: impl Kernel, position: &Position, score: i16, result: Outcome) -> Result<Self, Fault> {
        let occupied = position.occupied();
        Ok(Self {
            occupancy: occupied.0,
            pieces: code_board(position.board(), position.castling_rooks()).to_nibbles(kernel, occupied)?,
            en_passant: position.stored_en_passant().map(|square| square as u8),
            side_to_move: position.side_to_move().into(),
            halfmove_clock: binary::byte_clock(position)?,
            fullmove_number: position.fullmove_number(),
            score,
            result,
            extra: 0,
        })
    }

    #[inline(always)]
    fn unpack(&self, kernel: impl Kernel) -> Result<Position, Flaw> {
        let occupied = BitBoard(self.occupancy);
        let (board, castling) = read_board(Coded::from_nibbles(kernel, self.pieces, occupied), occupied);
        let (side, en_passant) = (self.side_to_move.into(), self.en_passant.map(square));
        Setup {
            board,
            castling,
            side,
            en_passant,
            halfmove: self.halfmove_clock.into(),
            fullmove: self.fullmove_number,
        }
        .check()
    }

    /// Decodes and checks the board at the start of `bytes`.
    #[inline(always)]
    pub(crate) fn read(kernel: impl Kernel, bytes: &[u8]) -> Result<(Self, Position), Fault> {
        let packed: Self = binary::read(bytes)?;
        let blame = |flaw| binary::blame::<Self>(flaw, ["occupancy", "pieces", "pieces", "en_passant"]);
        Ok((packed, packed.unpack(kernel).map_err(blame)?))
    }

    pub(crate) fn find_next(bytes: &[u8]) -> usize {
        binary::find_next(bytes, |packed: &Self| packed.occupancy != 0 && packed.unpack(Portable).is_ok())
    }
}

pub(crate) struct Adapter;

impl Codec for Adapter {
    const SPEC: Spec = Spec {
        name: "marlin",
        extensions: &["marlin"],
        shares_extensions: false,
        unit: Unit::Position,
        features: Features::LABELLED_POSITION,
        needs: Needs::Labels,
        framing: Framing::Fixed(binary::size_of::<PackedBoard>()),
        resync: PackedBoard::find_next,
        wire: Some(Wire::of::<PackedBoard>()),
    };

    #[inline(always)]
    fn decode(kernel: impl Kernel, bytes: &[u8], batch: &mut Batch) -> Result<usize, Fault> {
        let (packed, position) = PackedBoard::read(kernel, bytes)?;
        batch.push_position(position, Some(Score::Centipawns(packed.score)), Some(packed.result));
        Ok(binary::size_of::<PackedBoard>())
    }

    #[inline(always)]
    fn encode(kernel: impl Kernel, record: Record<'_>, out: &mut Vec<u8>) -> Result<(), Fault> {
        let entry = record.first();
        let (score, result) = (entry.needed_score()?.centipawns(), entry.needed_result()?);
        Ok(PackedBoard::pack(kernel, &entry.position, score, result)?.encode_append(out)?)
    }
}
