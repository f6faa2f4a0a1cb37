//! The adapter for montyformat's value variant, whose games have centipawns and no visits.

use bitlayout::{BitLayout, FixedLayout, List, WordLayout};

use crate::adapters::codec::games::{self, GameLayout};
use crate::adapters::codec::{
    Batch, Feature, Features, FormatCodec, Framing, Needs, RecordRows, Replay, Spec, Unit, WireSpec,
};
use crate::chess::{Outcome, Position, Score};
use crate::error::{RecordFault, field};
use crate::kernel::Kernel;
use crate::wire::monty::{Header, Move, MoveBits};
use crate::wire::monty_value::{Game, GameView, Ply};

pub(crate) struct Adapter;

impl FormatCodec for Adapter {
    const SPEC: Spec = Spec {
        name: "monty-value",
        extensions: &["monty-value"],
        shares_extensions: false,
        unit: Unit::Game,
        features: Features::GAME.and(Feature::EmptyGames),
        needs: Needs::Labels,
        framing: Framing::Scanned(games::len::<Self>),
        resync: Header::find_next,
        wire: Some(WireSpec::of::<Game>()),
    };

    #[inline(always)]
    fn decode(kernel: impl Kernel, bytes: &[u8], batch: &mut Batch) -> Result<usize, RecordFault> {
        games::decode::<Self>(kernel, bytes, batch)
    }

    #[inline(always)]
    fn encode(_: impl Kernel, record: RecordRows<'_>, out: &mut Vec<u8>) -> Result<(), RecordFault> {
        let (start, mut plies) = (Header::pack(record.first())?, Vec::with_capacity(record.positions()));
        for (mv, row) in record.plies() {
            plies.push(Ply { mv: Move::pack(&row.entry.position, mv), score: row.entry.needed_score()?.centipawns() });
        }
        Ok(Game { start, plies }.encode_append(out)?)
    }
}

impl GameLayout for Adapter {
    type Owned = Game;
    type Game<'a> = GameView<'a>;
    type Start = <Header as FixedLayout>::Bytes;
    type Ply<'a> = Ply;

    #[inline(always)]
    fn parts<'a>(game: Self::Game<'a>) -> (Self::Start, List<'a, Self::Ply<'a>>) {
        (game.start, game.plies)
    }

    #[inline(always)]
    fn start(_: impl Kernel, start: &Self::Start) -> Result<(Position, Outcome), RecordFault> {
        Header::read(start)
    }

    #[inline(always)]
    fn play(ply: Ply, replay: &mut Replay<'_, impl Kernel>) -> Result<(), RecordFault> {
        let in_move = |fault: RecordFault| fault.at(field!(Ply.mv));
        let mv = MoveBits::from_bits(ply.mv.to_bits()?).unpack(&replay.position()).map_err(in_move)?;
        replay.play(mv, Some(Score::Centipawns(ply.score))).map_err(in_move)
    }
}
