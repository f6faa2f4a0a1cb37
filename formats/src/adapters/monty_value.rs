//! Between the games of montyformat's value variant and ours.

use bitlayout::BitLayout;

use crate::adapters::codec::{Batch, Codec, Feature, Features, Framing, Needs, Record, Spec, Unit, Wire, binary};
use crate::chess::Score;
use crate::error::Fault;
use crate::kernel::Kernel;
use crate::wire::monty::{Header, Move};
use crate::wire::monty_value::{END, Game, Ply};

pub(crate) struct Adapter;

impl Codec for Adapter {
    const SPEC: Spec = Spec {
        name: "monty-value",
        extensions: &["monty-value"],
        shares_extensions: false,
        unit: Unit::Game,
        features: Features::GAME.and(Feature::EmptyGames),
        needs: Needs::Labels,
        framing: Framing::Scanned(binary::zero_ended_len::<Header>),
        resync: Header::find_next,
        wire: Some(Wire::of::<Game>()),
    };

    #[inline(always)]
    fn decode(_: impl Kernel, bytes: &[u8], batch: &mut Batch) -> Result<usize, Fault> {
        let (header, start) = Header::read(bytes)?;
        let in_move = |fault: Fault| fault.in_field("mv");
        binary::replay_plies::<Header, Ply>(
            bytes,
            &END,
            batch.replay(start, Some(header.result)),
            #[inline(always)]
            |replay, ply, _| {
                let mv = ply.mv.unpack(&replay.position).map_err(in_move)?;
                replay.play(mv, Some(Score::Centipawns(ply.score))).map_err(in_move)
            },
        )
    }

    #[inline(always)]
    fn encode(_: impl Kernel, record: Record<'_>, out: &mut Vec<u8>) -> Result<(), Fault> {
        Header::pack(record)?.encode_append(out)?;
        for (mv, row) in record.plies() {
            let score = row.entry.needed_score()?.centipawns();
            Ply { mv: Move::pack(&row.entry.position, mv), score }.encode_append(out)?;
        }
        out.extend(END);
        Ok(())
    }
}
