//! Converts between a position and the header that starts a game in both variants of montyformat.

use bitlayout::Planes;
use cozy_chess::Piece::{Bishop, King, Knight, Pawn, Queen, Rook};
use cozy_chess::{BitBoard, Color, File, Rank, Square};

use crate::adapters::codec::binary::{self, BoardFields};
use crate::chess::{Entry, Flaw, Outcome, PieceCodes, Position, Setup, SquareCodes, Wing, square};
use crate::error::{RecordFault, field};
use crate::kernel::Portable;
use crate::wire::monty::{Code, Header, Rights};

/// The order of the rights and of the rook files.
const CORNERS: [(Color, Wing); 4] =
    [(Color::White, Wing::Queen), (Color::White, Wing::King), (Color::Black, Wing::Queen), (Color::Black, Wing::King)];

const CLASSICAL_FILES: [u8; 4] = [File::A as u8, File::H as u8, File::A as u8, File::H as u8];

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

const FIELDS: BoardFields = BoardFields {
    occupancy: field!(Header.board),
    pieces: field!(Header.board),
    castling: field!(Header.castling),
    en_passant: field!(Header.en_passant),
};

impl Header {
    pub(crate) fn pack(entry: &Entry) -> Result<Self, RecordFault> {
        let position = &entry.position;
        let rooks = CORNERS.map(|(color, wing)| position.castling_rook(color, wing));
        let [white_queenside, white_kingside, black_queenside, black_kingside] = rooks.map(|rook| rook.is_some());
        Ok(Self {
            board: Planes::from_planes(CODES.write(position.board()).0)?,
            side_to_move: position.side_to_move() as u8,
            en_passant: position.stored_en_passant().map(|square| square as u8),
            castling: Rights { unused: 0, white_queenside, white_kingside, black_queenside, black_kingside },
            halfmove_clock: binary::byte_clock(position, u8::MAX)?,
            fullmove_number: position.fullmove_number(),
            rook_files: std::array::from_fn(|index| {
                rooks[index].map_or(CLASSICAL_FILES[index], |rook| rook.file() as u8)
            }),
            result: entry.needed_result()?,
        })
    }

    fn unpack(&self) -> Result<Position, Flaw> {
        let Rights { white_queenside, white_kingside, black_queenside, black_kingside, .. } = self.castling;
        let rights = [white_queenside, white_kingside, black_queenside, black_kingside];
        let files = if self.rook_files == [0; 4] { CLASSICAL_FILES } else { self.rook_files };
        let rooks: [_; 4] = std::array::from_fn(|index| {
            rights[index]
                .then(|| Square::new(File::index(files[index].into()), Rank::First.relative_to(CORNERS[index].0)))
        });
        let coded = SquareCodes(self.board.planes());
        let setup = Setup {
            board: CODES.read(coded, !coded.matching(Code::Empty as u8, 0)),
            castling: rooks.into_iter().flatten().collect::<BitBoard>(),
            side: Color::index(self.side_to_move.into()),
            en_passant: self.en_passant.map(square),
            halfmove: self.halfmove_clock.into(),
            fullmove: self.fullmove_number,
        };
        let position = setup.check(Portable)?;
        if rooks != CORNERS.map(|(color, wing)| position.castling_rook(color, wing)) {
            return Err(Flaw::Other("a castling rook stands on the wrong side of its king"));
        }
        Ok(position)
    }

    /// Decodes and checks the header at the start of `bytes`.
    pub(crate) fn read(bytes: &[u8]) -> Result<(Position, Outcome), RecordFault> {
        let header: Self = binary::read(bytes)?;
        Ok((header.unpack().map_err(|flaw| FIELDS.locate(flaw))?, header.result))
    }

    pub(crate) fn find_next(bytes: &[u8]) -> usize {
        binary::find_next(bytes, |header: &Self| header.board.planes() != [0; 4] && header.unpack().is_ok())
    }
}
