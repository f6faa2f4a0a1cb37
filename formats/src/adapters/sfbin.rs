//! The adapter for Stockfish's `.bin`, whose records are each a position with its move.

use bitlayout::{BitLayout, WordLayout};
use cozy_chess::Piece::{Bishop, King, Knight, Pawn, Queen, Rook};
use cozy_chess::{BitBoard, Color};

use crate::adapters::codec::binary::{self, BoardFields};
use crate::adapters::codec::{
    self, Batch, Features, FormatCodec, Framing, Needs, PlayedPosition, Spec, Unit, WireSpec,
};
use crate::chess::{self, Flaw, PROMOTIONS, PieceCodes, Position, Setup, SquareCodes, only_if, square};
use crate::error::{RecordFault, field};
use crate::kernel::{Kernel, Portable};
use crate::wire::sfbin::{Clocks, Move, MoveKind, PackedPosition, PieceKind, Record, Side, Square};

/// A piece's code is the bits of its kind, and above them its side.
const SIDE_BIT: u8 = PieceKind::SCHEMA.size.min_bits() as u8;
const OCCUPIED_BIT: u8 = SIDE_BIT + 1;

const CODES: PieceCodes = PieceCodes::new(
    &[
        (PieceKind::Pawn as u8, Pawn),
        (PieceKind::Knight as u8, Knight),
        (PieceKind::Bishop as u8, Bishop),
        (PieceKind::Rook as u8, Rook),
        (PieceKind::Queen as u8, Queen),
    ],
    (Side::Black as u8) << SIDE_BIT,
);

/// The rook of each right to castle.
const ROOKS: [cozy_chess::Square; 4] = {
    use cozy_chess::Square::{A1, A8, H1, H8};
    [H1, A1, H8, A8]
};

const FIELDS: BoardFields = BoardFields {
    castling: field!(PackedPosition.castling),
    en_passant: field!(PackedPosition.en_passant),
    ..BoardFields::coded(field!(PackedPosition.squares), field!(PackedPosition.squares))
};

const MAX_HALFMOVES: u8 = 127;

/// Collects bit number `bit` of each of the `codes` into a plane. The product moves eight bits into its top byte.
#[inline(always)]
fn plane(codes: &[u8; 64], bit: u8) -> u64 {
    codes.as_chunks().0.iter().rfold(0, |plane, &eight| {
        plane << 8
            | (u64::from_le_bytes(eight) >> bit & 0x0101_0101_0101_0101).wrapping_mul(0x0102_0408_1020_4080) >> 56
    })
}

impl PackedPosition {
    #[inline(always)]
    fn pack(kernel: impl Kernel, position: &Position) -> Result<Self, RecordFault> {
        binary::require_classical(position, "sfbin")?;
        let (board, halfmove_clock) = (position.board(), binary::byte_clock(position, MAX_HALFMOVES)?);
        let (mut squares, listed) = ([Square::Empty; 62], !board.pieces(King).flip_ranks());
        let [occupied, ..] = kernel.gather([board.occupied().flip_ranks().0; 4], listed);
        let coded = SquareCodes(kernel.gather(CODES.write(board).0.map(u64::swap_bytes), listed));
        for place in BitBoard(occupied) {
            let code = coded.code_at(place);
            let side = if code & CODES.black() == 0 { Side::White } else { Side::Black };
            squares[place as usize] = Square::Piece(PieceKind::from_bits(code & !CODES.black())?, side);
        }
        let en_passant = position.en_passant().map(|square| square as u8);
        Ok(Self {
            side_to_move: position.side_to_move().into(),
            kings: Color::ALL.map(|color| board.king(color) as u8),
            squares,
            castling: ROOKS.map(|rook| position.castling_rooks().has(rook)),
            has_en_passant: en_passant.is_some(),
            en_passant,
            clocks: Clocks { halfmove_clock, fullmove_number: position.fullmove_number() },
        })
    }

    #[inline(always)]
    fn unpack(&self, kernel: impl Kernel) -> Result<Position, RecordFault> {
        let [white_king, black_king] = self.kings.map(square);
        if white_king == black_king {
            let fault = RecordFault::invalid(format_args!("both kings stand on {white_king}"));
            return Err(fault.at(field!(PackedPosition.kings)));
        }
        let mut codes = [0; 64];
        for (code, content) in codes.iter_mut().zip(self.squares) {
            *code = match content {
                Square::Empty => 0,
                Square::Piece(kind, side) => kind as u8 | (side as u8) << SIDE_BIT | 1 << OCCUPIED_BIT,
            };
        }
        let (planes, occupied) = (std::array::from_fn(|bit| plane(&codes, bit as u8)), plane(&codes, OCCUPIED_BIT));
        let listed = !(white_king.bitboard() | black_king.bitboard()).flip_ranks();
        let [occupied, ..] = kernel.scatter([occupied; 4], listed);
        let coded = SquareCodes(kernel.scatter(planes, listed).map(u64::swap_bytes));
        let mut board = CODES.read(coded, BitBoard(occupied).flip_ranks());
        board.put(white_king, Color::White, King);
        board.put(black_king, Color::Black, King);
        let rights = ROOKS.into_iter().zip(self.castling).map(|(rook, can)| only_if(can, rook.bitboard()));
        let setup = Setup {
            board,
            castling: rights.fold(BitBoard::EMPTY, |all, rook| all | rook),
            side: self.side_to_move.into(),
            en_passant: self.en_passant.map(square),
            halfmove: self.clocks.halfmove_clock.into(),
            fullmove: self.clocks.fullmove_number,
        };
        let position = setup.check(kernel).map_err(|flaw| FIELDS.locate(flaw))?;
        if position.is_chess960() {
            return Err(RecordFault::from(Flaw::Other("a king can castle, but is off the e-file")).at(FIELDS.castling));
        }
        Ok(position)
    }
}

impl Move {
    #[inline(always)]
    fn pack(mv: chess::Move) -> Self {
        let kind = match mv.kind {
            chess::MoveKind::Plain => MoveKind::Plain,
            chess::MoveKind::Promotion(_) => MoveKind::Promotion,
            chess::MoveKind::EnPassant => MoveKind::EnPassant,
            chess::MoveKind::Castling => MoveKind::Castling,
        };
        Self { to: mv.to() as u8, from: mv.from() as u8, promotion: mv.promotion_index() as u8, kind }
    }

    #[inline(always)]
    fn unpack(self) -> chess::Move {
        let kind = match self.kind {
            MoveKind::Plain => chess::MoveKind::Plain,
            MoveKind::Promotion => chess::MoveKind::Promotion(PROMOTIONS[usize::from(self.promotion)]),
            MoveKind::EnPassant => chess::MoveKind::EnPassant,
            MoveKind::Castling => chess::MoveKind::Castling,
        };
        chess::Move::new(square(self.from), square(self.to), kind)
    }
}

pub(crate) struct Adapter;

impl FormatCodec for Adapter {
    const SPEC: Spec = Spec {
        name: "sfbin",
        extensions: &["sfbin"],
        shares_extensions: false,
        unit: Unit::Position,
        features: Features::PLAYED_POSITION,
        needs: Needs::Labels,
        framing: Framing::Fixed(binary::size_of::<Record>()),
        resync: |bytes| binary::find_next(bytes, |record: &Record| record.position.unpack(Portable).is_ok()),
        wire: Some(WireSpec { move_path: |_| "mv".into(), ..WireSpec::of::<Record>() }),
    };

    #[inline(always)]
    fn decode(kernel: impl Kernel, bytes: &[u8], batch: &mut Batch) -> Result<usize, RecordFault> {
        let Record { position, score, mv, ply, result, .. } = binary::read(bytes)?;
        let position = position.unpack(kernel).map_err(|fault| fault.at(field!(Record.position)))?;
        let played = PlayedPosition { position, mv: mv.unpack(), score, result, ply: ply.into() };
        batch.push_played(kernel, played).map_err(|fault| fault.at(field!(Record.mv)))?;
        Ok(binary::size_of::<Record>())
    }

    #[inline(always)]
    fn encode(kernel: impl Kernel, record: codec::RecordRows<'_>, out: &mut Vec<u8>) -> Result<(), RecordFault> {
        let PlayedPosition { position, mv, score, result, ply } = record.played()?;
        let too_late =
            |_| RecordFault::cannot_hold(format_args!("the ply is {ply}, but the output's stops at {}", u16::MAX));
        let (position, ply) = (PackedPosition::pack(kernel, &position)?, ply.try_into().map_err(too_late)?);
        Ok(Record { position, score, mv: Move::pack(mv), ply, result, spare: 0xff }.encode_append(out)?)
    }
}
