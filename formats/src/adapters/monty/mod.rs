//! The adapter for montyformat, whose games have a win chance and visit shares for each move.

mod header;
mod moves;

use bitlayout::{FixedLayout, List, WordLayout};

use crate::adapters::codec::games::{self, GameLayout};
use crate::adapters::codec::{
    Batch, Feature, Features, FormatCodec, Framing, Needs, RecordRows, Replay, Spec, Unit, WireSpec,
};
use crate::chess::{Outcome, Position, Score};
use crate::error::{RecordFault, field};
use crate::kernel::Kernel;
use crate::wire::monty::{Game, GameView, Header, Move, MoveBits, Ply, PlyView};

pub(crate) struct Adapter;

impl FormatCodec for Adapter {
    const SPEC: Spec = Spec {
        name: "monty",
        extensions: &["monty"],
        shares_extensions: false,
        unit: Unit::Game,
        features: Features::GAME.and(Feature::EmptyGames).and(Feature::Visits).and(Feature::WinChances),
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
        let (start, mut plies) = (Header::pack(record.first())?.to_bytes()?, Vec::with_capacity(record.positions()));
        for (mv, row) in record.plies() {
            let position = &row.entry.position;
            let score = row.entry.needed_score()?.chance_of(position.side_to_move());
            plies.push(PlyView {
                mv: MoveBits::from_bits(Move::pack(position, mv).to_bits()?),
                score,
                visits: record.shares(row),
            });
        }
        Ok(GameView { start, plies: List::from(&plies) }.encode_append(out)?)
    }
}

impl GameLayout for Adapter {
    type Owned = Game;
    type Game<'a> = GameView<'a>;
    type Start = <Header as FixedLayout>::Bytes;
    type Ply<'a> = PlyView<'a>;

    #[inline(always)]
    fn parts<'a>(game: Self::Game<'a>) -> (Self::Start, List<'a, Self::Ply<'a>>) {
        (game.start, game.plies)
    }

    #[inline(always)]
    fn start(_: impl Kernel, start: &Self::Start) -> Result<(Position, Outcome), RecordFault> {
        Header::read(start)
    }

    #[inline(always)]
    fn play(ply: PlyView<'_>, replay: &mut Replay<'_, impl Kernel>) -> Result<(), RecordFault> {
        let position = replay.position();
        let score = Score::from_chance_of(position.side_to_move(), ply.score);
        let in_move = |fault: RecordFault| fault.at(field!(Ply.mv));
        replay.play(ply.mv.unpack(&position).map_err(in_move)?, Some(score)).map_err(in_move)?;
        if !ply.visits.is_empty() {
            let legal = position.count_legal_moves(replay.maker.kernel());
            if legal as usize != ply.visits.len() {
                return Err(bad_shares(position, ply.visits.len(), legal));
            }
            replay.set_shares(ply.visits);
        }
        Ok(())
    }
}

#[cold]
fn bad_shares(position: Position, count: usize, legal: u32) -> RecordFault {
    RecordFault::invalid(format_args!("there are {count} shares, but {legal} legal moves in {position}"))
        .at(field!(Ply.visits))
}
