//! The adapter for Hoover's data planes, with bulk packing and the key that `dedup` compares positions by.

use bitlayout::{BitLayout, Planes};
use cozy_chess::Piece::{Bishop, King, Knight, Pawn, Queen, Rook};
use cozy_chess::{BitBoard, Color};

use crate::adapters::codec::binary::{self, BoardFields};
use crate::adapters::codec::{Batch, Features, FormatCodec, Framing, Needs, RecordRows, Spec, Unit, WireSpec};
use crate::chess::{Flaw, PieceCodes, Position, Setup, SquareCodes, only_if};
use crate::error::{Error, Location, RecordFault, field};
use crate::kernel::{Job, Kernel, Portable, dispatch};
use crate::wire::hoover::{Code, PackedPosition};

const CODES: PieceCodes = PieceCodes::new(
    &[
        (Code::WhitePawn as u8, Pawn),
        (Code::WhiteKnight as u8, Knight),
        (Code::WhiteBishop as u8, Bishop),
        (Code::WhiteRook as u8, Rook),
        (Code::WhiteQueen as u8, Queen),
        (Code::WhiteKingToMove as u8, King),
        (Code::WhiteKingWaiting as u8, King),
        (Code::WhiteCastlingRook as u8, Rook),
    ],
    Code::BlackPawn as u8 ^ Code::WhitePawn as u8,
);

const FIELDS: BoardFields = BoardFields::coded(field!(PackedPosition.occupancy), field!(PackedPosition.codes));

const LEN: usize = binary::size_of::<PackedPosition>();

impl PackedPosition {
    #[inline(always)]
    fn pack(kernel: impl Kernel, position: &Position) -> Self {
        let board = position.board();
        let mut coded = CODES.write(board);
        coded.toggle(Code::WhiteRook as u8 ^ Code::WhiteCastlingRook as u8, position.castling_rooks());
        let waiting = only_if(position.side_to_move() == Color::Black, board.pieces(King) - board.black());
        coded.toggle(Code::WhiteKingToMove as u8 ^ Code::WhiteKingWaiting as u8, waiting);
        if position.stored_en_passant().is_some() {
            std::hint::cold_path();
            let passed = position.en_passant_pawn();
            coded.toggle(Code::WhitePawn as u8 ^ Code::EnPassantPawn as u8, passed - board.black());
            coded.toggle(Code::BlackPawn as u8 ^ Code::EnPassantPawn as u8, passed & board.black());
        }
        let planes = kernel.gather(coded.0, board.occupied()).map(|plane| u64::from(plane as u32));
        let codes = Planes::from_planes(planes).expect("any 32 codes of four bits are valid");
        Self { occupancy: board.occupied().0, codes }
    }

    #[inline(always)]
    fn unpack(&self, kernel: impl Kernel) -> Result<Position, Flaw> {
        let (occupied, planes) = (BitBoard(self.occupancy), self.codes.planes());
        if (planes[0] | planes[1] | planes[2] | planes[3]).unbounded_shr(occupied.len()) != 0 {
            return Err(Flaw::Other("a plane has a bit set past the last piece"));
        }
        let coded = SquareCodes(kernel.scatter(planes, occupied));
        let castling = coded.matching(Code::WhiteCastlingRook as u8, CODES.black());
        let waiting = coded.matching(Code::WhiteKingWaiting as u8, 0) & occupied;
        let passed = coded.matching(Code::EnPassantPawn as u8, 0);
        let board = CODES.read(coded, occupied);
        let side = if waiting.is_empty() { Color::White } else { Color::Black };
        let mut setup = Setup { castling, ..Setup::new(board, side) };
        setup.set_en_passant_pawn(passed)?;
        setup.check(kernel)
    }

    #[inline(always)]
    fn read(kernel: impl Kernel, bytes: &[u8]) -> Result<Position, RecordFault> {
        match Self::peek(bytes).and_then(
            #[inline(always)]
            |packed| packed.unpack(kernel).ok(),
        ) {
            Some(position) => Ok(position),
            None => Err(Self::fault(bytes)),
        }
    }

    fn is_valid(&self) -> bool {
        (2..=32).contains(&self.occupancy.count_ones()) && self.unpack(Portable).is_ok()
    }

    /// Decodes again to find the fault, so that the loop over valid records need not keep its details.
    #[cold]
    #[inline(never)]
    fn fault(bytes: &[u8]) -> RecordFault {
        match binary::read::<Self>(bytes) {
            Ok(packed) => FIELDS.locate(packed.unpack(Portable).expect_err("all kernels agree")),
            Err(fault) => fault,
        }
    }
}

impl Job for &Position {
    type Output = PackedPosition;

    #[inline(always)]
    fn run<K: Kernel>(self, kernel: K) -> PackedPosition {
        PackedPosition::pack(kernel, self)
    }
}

impl From<&Position> for PackedPosition {
    fn from(position: &Position) -> Self {
        dispatch(position)
    }
}

impl Job for &PackedPosition {
    type Output = Result<Position, Flaw>;

    #[inline(always)]
    fn run<K: Kernel>(self, kernel: K) -> Self::Output {
        self.unpack(kernel)
    }
}

/// A position's identity without its clocks: its packed form, as three words.
#[derive(BitLayout, Clone, Copy, PartialEq, Eq, Hash)]
#[layout(bytes = 24, order = lsb)]
pub(crate) struct PositionKey(u64, u64, u64);

impl PositionKey {
    pub(crate) fn of(position: &Position) -> Self {
        let packed = PackedPosition::from(position);
        let [a, b, c, d] = packed.codes.planes();
        Self(packed.occupancy, a | b << 32, c | d << 32)
    }
}

impl TryFrom<&PackedPosition> for Position {
    type Error = Error;

    fn try_from(packed: &PackedPosition) -> Result<Self, Error> {
        Ok(dispatch(packed).map_err(|flaw| FIELDS.locate(flaw))?)
    }
}

/// Appends 24 bytes for each position, more quickly than packing them one at a time.
pub fn pack_all(positions: &[Position], bytes: &mut Vec<u8>) {
    struct PackAll<'a>(&'a [Position], &'a mut Vec<u8>);

    impl Job for PackAll<'_> {
        type Output = ();

        #[inline(always)]
        fn run<K: Kernel>(self, kernel: K) {
            for position in self.0 {
                PackedPosition::pack(kernel, position).encode_append(self.1).expect("every value has an encoding");
            }
        }
    }

    dispatch(PackAll(positions, bytes));
}

/// Appends the position that each 24 bytes stand for, up to the first that is not legal.
pub fn unpack_all(bytes: &[u8], positions: &mut Vec<Position>) -> Result<(), Error> {
    struct UnpackAll<'a>(&'a [u8], &'a mut Vec<Position>);

    impl Job for UnpackAll<'_> {
        type Output = Result<(), (usize, RecordFault)>;

        #[inline(always)]
        fn run<K: Kernel>(self, kernel: K) -> Self::Output {
            let (records, rest) = self.0.as_chunks::<LEN>();
            for (index, record) in records.iter().enumerate() {
                self.1.push(PackedPosition::read(kernel, record).map_err(|fault| (index, fault))?);
            }
            if rest.is_empty() {
                Ok(())
            } else {
                binary::read::<PackedPosition>(rest).map(drop).map_err(|fault| (records.len(), fault))
            }
        }
    }

    dispatch(UnpackAll(bytes, positions)).map_err(|(index, fault)| {
        let byte = (index * LEN + fault.byte()) as u64;
        Error::from(fault).at(Location { noun: Unit::Position.noun(), record: index as u64 + 1, byte, line: None })
    })
}

pub(crate) struct Adapter;

impl FormatCodec for Adapter {
    const SPEC: Spec = Spec {
        name: "hoover",
        extensions: &["hoover"],
        shares_extensions: false,
        unit: Unit::Position,
        features: Features::BOARD,
        needs: Needs::Nothing,
        framing: Framing::Fixed(LEN),
        resync: |bytes| binary::find_next(bytes, PackedPosition::is_valid),
        wire: Some(WireSpec { easily_mistaken: true, ..WireSpec::of::<PackedPosition>() }),
    };

    #[inline(always)]
    fn decode(kernel: impl Kernel, bytes: &[u8], batch: &mut Batch) -> Result<usize, RecordFault> {
        batch.push_position(PackedPosition::read(kernel, bytes)?, None, None);
        Ok(LEN)
    }

    #[inline(always)]
    fn encode(kernel: impl Kernel, record: RecordRows<'_>, out: &mut Vec<u8>) -> Result<(), RecordFault> {
        Ok(PackedPosition::pack(kernel, &record.first().position).encode_append(out)?)
    }
}
