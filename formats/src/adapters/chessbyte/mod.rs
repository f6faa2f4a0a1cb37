//! The adapter for chessbyte. `board` reads and writes any board, and this module converts one to a legal position.

mod board;

use bitlayout::Diagram;
use cozy_chess::{BitBoard, Color, File, Piece, Rank, Square};

pub use self::board::Board;
use crate::adapters::codec::{
    Batch, Features, FormatCodec, Framing, Needs, RecordRows, Spec, SummaryNote, Unit, WireSpec, binary,
};
use crate::chess::{self, Setup};
use crate::error::RecordFault;
use crate::kernel::{Kernel, Portable};
use crate::wire::chessbyte::{self, Item, Properties};

/// The rooks' squares, in the order of the rights.
const CORNERS: [Square; 4] = [Square::H8, Square::A8, Square::H1, Square::A1];

impl Board {
    pub(crate) fn pieces(&self) -> chess::Board {
        let mut board = chess::Board::default();
        for (square, (color, piece)) in
            Square::ALL.into_iter().zip(self.squares).filter_map(|(square, piece)| Some((square, piece?)))
        {
            board.put(square, color, piece);
        }
        board
    }

    /// The setup with those rights that the pieces support, and whether that is all of them.
    fn setup(&self) -> (Setup, bool) {
        let Properties { black_kingside, black_queenside, white_kingside, white_queenside, .. } = self.properties;
        let mut setup = Setup::new(self.pieces(), self.properties.side_to_move.into());
        let rights = CORNERS.into_iter().zip([black_kingside, black_queenside, white_kingside, white_queenside]);
        let claimed: BitBoard = rights.filter_map(|(rook, can)| can.then_some(rook)).collect();
        let is_in_place = |&rook: &Square| {
            let color = if rook.rank() == Rank::First { Color::White } else { Color::Black };
            setup.board.at(rook) == Some((color, Piece::Rook))
                && setup.board.at(Square::new(File::E, rook.rank())) == Some((color, Piece::King))
        };
        setup.castling = claimed.iter().filter(is_in_place).collect();
        let file = File::index(self.properties.en_passant_file.into());
        let passed = self.properties.en_passant.then(|| Square::new(file, Rank::Sixth.relative_to(setup.side)));
        setup.en_passant = passed.filter(|&square| setup.can_be_en_passant(square));
        (setup, setup.castling == claimed && setup.en_passant == passed)
    }
}

pub(crate) struct Adapter;

impl FormatCodec for Adapter {
    const SPEC: Spec = Spec {
        name: "chessbyte",
        extensions: &["chss"],
        shares_extensions: false,
        unit: Unit::Position,
        features: Features::BOARD,
        needs: Needs::Nothing,
        framing: Framing::WholeFile,
        resync: <[u8]>::len,
        wire: Some(WireSpec {
            diagram: || Diagram::of::<Item>().and::<Properties>().and::<chessbyte::File>(),
            dump: board::dump,
            other_board: |bytes| Some(Board::decode(bytes).ok()?.pieces()),
            ..WireSpec::of::<Item>()
        }),
    };

    fn decode(_: impl Kernel, bytes: &[u8], batch: &mut Batch) -> Result<usize, RecordFault> {
        let (setup, is_complete) = Board::read(bytes)?.setup();
        batch.push_position(setup.check(Portable)?, None, None);
        if !is_complete {
            batch.notes.count(SummaryNote::RightsDropped);
        }
        Ok(bytes.len())
    }

    fn encode(_: impl Kernel, record: RecordRows<'_>, out: &mut Vec<u8>) -> Result<(), RecordFault> {
        let position = &record.first().position;
        binary::require_classical(position, "chessbyte")?;
        let [black_kingside, black_queenside, white_kingside, white_queenside] =
            CORNERS.map(|rook| position.castling_rooks().has(rook));
        let passed = position.en_passant();
        let properties = Properties {
            en_passant: passed.is_some(),
            en_passant_file: passed.map_or(0, |square| square.file() as u8),
            side_to_move: position.side_to_move().into(),
            spare: 0,
            black_kingside,
            black_queenside,
            white_kingside,
            white_queenside,
        };
        out.extend(Board { squares: Square::ALL.map(|square| position.piece_at(square)), properties }.write()?);
        Ok(())
    }
}
