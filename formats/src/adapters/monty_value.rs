//! Between the games of montyformat's value variant and ours.

use bitlayout::{BitLayout, FixedLayout, List, WordLayout};

use crate::adapters::codec::games::{self, Plies};
use crate::adapters::codec::{Batch, Codec, Feature, Features, Framing, Needs, Record, Replay, Spec, Unit, Wire};
use crate::chess::{Outcome, Position, Score};
use crate::error::{Fault, field};
use crate::kernel::Kernel;
use crate::wire::monty::{Header, Move, MoveBits};
use crate::wire::monty_value::{Game, GameView, Ply};

pub(crate) struct Adapter;

impl Codec for Adapter {
    const SPEC: Spec = Spec {
        name: "monty-value",
        extensions: &["monty-value"],
        shares_extensions: false,
        unit: Unit::Game,
        features: Features::GAME.and(Feature::EmptyGames),
        needs: Needs::Labels,
        framing: Framing::Scanned(games::len::<Self>),
        resync: Header::find_next,
        wire: Some(Wire::of::<Game>()),
    };

    #[inline(always)]
    fn decode(kernel: impl Kernel, bytes: &[u8], batch: &mut Batch) -> Result<usize, Fault> {
        games::decode::<Self>(kernel, bytes, batch)
    }

    #[inline(always)]
    fn encode(_: impl Kernel, record: Record<'_>, out: &mut Vec<u8>) -> Result<(), Fault> {
        let (start, mut plies) = (Header::pack(record.first())?, Vec::with_capacity(record.positions()));
        for (mv, row) in record.plies() {
            plies.push(Ply { mv: Move::pack(&row.entry.position, mv), score: row.entry.needed_score()?.centipawns() });
        }
        Ok(Game { start, plies }.encode_append(out)?)
    }
}

impl Plies for Adapter {
    type Owned = Game;
    type Game<'a> = GameView<'a>;
    type Start = <Header as FixedLayout>::Bytes;
    type Ply<'a> = Ply;

    #[inline(always)]
    fn parts<'a>(game: Self::Game<'a>) -> (Self::Start, List<'a, Self::Ply<'a>>) {
        (game.start, game.plies)
    }

    #[inline(always)]
    fn start(_: impl Kernel, start: &Self::Start) -> Result<(Position, Outcome), Fault> {
        Header::read(start)
    }

    #[inline(always)]
    fn play(ply: Ply, replay: &mut Replay<'_, impl Kernel>) -> Result<(), Fault> {
        let in_move = |fault: Fault| fault.at(field!(Ply.mv));
        let mv = MoveBits::from_bits(ply.mv.to_bits()?).unpack(&replay.position()).map_err(in_move)?;
        replay.play(mv, Some(Score::Centipawns(ply.score))).map_err(in_move)
    }
}
