//! Between viriformat's games and ours.

use bitlayout::BitLayout;

use crate::adapters::codec::{Batch, Codec, Feature, Features, Framing, Needs, Record, Spec, Unit, Wire, binary};
use crate::chess::{self, PROMOTIONS, Score, square};
use crate::error::Fault;
use crate::kernel::Kernel;
use crate::wire::marlin::PackedBoard;
use crate::wire::viri::{END, Game, Move, MoveKind, Ply};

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

impl Codec for Adapter {
    const SPEC: Spec = Spec {
        name: "viri",
        extensions: &["vf", "viri"],
        shares_extensions: false,
        unit: Unit::Game,
        features: Features::GAME.and(Feature::EmptyGames),
        needs: Needs::Labels,
        framing: Framing::Scanned(binary::zero_ended_len::<PackedBoard>),
        resync: PackedBoard::find_next,
        wire: Some(Wire::of::<Game>()),
    };

    #[inline(always)]
    fn decode(kernel: impl Kernel, bytes: &[u8], batch: &mut Batch) -> Result<usize, Fault> {
        let (header, start) = PackedBoard::read(kernel, bytes).map_err(|fault| fault.in_field("start"))?;
        binary::replay_plies::<PackedBoard, Ply>(
            bytes,
            &END,
            batch.replay(start, Some(header.result)),
            #[inline(always)]
            |replay, ply, _| {
                replay.play(ply.mv.unpack(), Some(Score::Centipawns(ply.score))).map_err(|fault| fault.in_field("mv"))
            },
        )
    }

    #[inline(always)]
    fn encode(kernel: impl Kernel, record: Record<'_>, out: &mut Vec<u8>) -> Result<(), Fault> {
        PackedBoard::pack(kernel, &record.first().position, 0, record.first().needed_result()?)?.encode_append(out)?;
        for (mv, row) in record.plies() {
            Ply { mv: Move::pack(mv), score: row.entry.needed_score()?.centipawns() }.encode_append(out)?;
        }
        out.extend(END);
        Ok(())
    }
}
