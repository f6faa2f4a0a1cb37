//! The adapter for viriformat, whose games are a marlinformat board and a list of scored moves.

use bitlayout::{BitLayout, FixedLayout, List};

use crate::adapters::codec::games::{self, GameLayout};
use crate::adapters::codec::{
    Batch, Feature, Features, FormatCodec, Framing, Needs, RecordRows, Replay, Spec, Unit, WireSpec,
};
use crate::chess::{self, Outcome, PROMOTIONS, Position, Score, square};
use crate::error::{RecordFault, field};
use crate::kernel::Kernel;
use crate::wire::marlin::PackedBoard;
use crate::wire::viri::{Game, GameView, Move, MoveKind, Ply};

impl Move {
    #[inline(always)]
    fn pack(mv: chess::Move) -> Self {
        let kind = match mv.kind {
            chess::MoveKind::Plain => MoveKind::Plain,
            chess::MoveKind::EnPassant => MoveKind::EnPassant,
            chess::MoveKind::Castling => MoveKind::Castling,
            chess::MoveKind::Promotion(_) => MoveKind::Promotion,
        };
        Self { from: mv.from() as u8, to: mv.to() as u8, promotion: mv.promotion_index() as u8, kind }
    }

    #[inline(always)]
    fn unpack(self) -> chess::Move {
        use chess::MoveKind::{Castling, EnPassant, Plain, Promotion};
        const KINDS: [[chess::MoveKind; 4]; 4] = [
            [Plain; 4],
            [EnPassant; 4],
            [Castling; 4],
            [Promotion(PROMOTIONS[0]), Promotion(PROMOTIONS[1]), Promotion(PROMOTIONS[2]), Promotion(PROMOTIONS[3])],
        ];
        let kind = KINDS[self.kind as usize][usize::from(self.promotion)];
        chess::Move::new(square(self.from), square(self.to), kind)
    }
}

pub(crate) struct Adapter;

impl FormatCodec for Adapter {
    const SPEC: Spec = Spec {
        name: "viri",
        extensions: &["vf", "viri"],
        shares_extensions: false,
        unit: Unit::Game,
        features: Features::GAME.and(Feature::EmptyGames),
        needs: Needs::Labels,
        framing: Framing::Scanned(games::len::<Self>),
        resync: PackedBoard::find_next,
        wire: Some(WireSpec { clear_unused: PackedBoard::clear_unused, ..WireSpec::of::<Game>() }),
    };

    #[inline(always)]
    fn decode(kernel: impl Kernel, bytes: &[u8], batch: &mut Batch) -> Result<usize, RecordFault> {
        games::decode::<Self>(kernel, bytes, batch)
    }

    #[inline(always)]
    fn encode(kernel: impl Kernel, record: RecordRows<'_>, out: &mut Vec<u8>) -> Result<(), RecordFault> {
        let start = PackedBoard::pack(kernel, &record.first().position, 0, record.first().needed_result()?)?;
        let mut plies = Vec::with_capacity(record.positions());
        for (mv, row) in record.plies() {
            plies.push(Ply { mv: Move::pack(mv), score: row.entry.needed_score()?.centipawns() });
        }
        Ok(Game { start, plies }.encode_append(out)?)
    }
}

impl GameLayout for Adapter {
    type Owned = Game;
    type Game<'a> = GameView<'a>;
    type Start = <PackedBoard as FixedLayout>::Bytes;
    type Ply<'a> = Ply;

    fn clear_unused(bytes: &mut [u8]) {
        PackedBoard::clear_unused(bytes);
    }

    #[inline(always)]
    fn parts<'a>(game: Self::Game<'a>) -> (Self::Start, List<'a, Ply>) {
        (game.start, game.plies)
    }

    #[inline(always)]
    fn start(kernel: impl Kernel, start: &Self::Start) -> Result<(Position, Outcome), RecordFault> {
        let (packed, position) = PackedBoard::read(kernel, start)?;
        Ok((position, packed.result))
    }

    #[inline(always)]
    fn play(ply: Ply, replay: &mut Replay<'_, impl Kernel>) -> Result<(), RecordFault> {
        replay.play(ply.mv.unpack(), Some(Score::Centipawns(ply.score))).map_err(|fault| fault.at(field!(Ply.mv)))
    }
}
