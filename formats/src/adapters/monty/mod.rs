//! Between montyformat's games and the shared ones.

mod header;
mod moves;

use bitlayout::BitLayout;

use crate::adapters::codec::{
    Batch, Codec, Feature, Features, Framing, Needs, Record, Replay, Spec, Unit, Wire, binary,
};
use crate::chess::{Position, Score};
use crate::error::{ErrorKind, Fault, field};
use crate::kernel::Kernel;
use crate::wire::monty::{END, Game, Header, Move, Ply};

pub(crate) struct Adapter;

impl Codec for Adapter {
    const SPEC: Spec = Spec {
        name: "monty",
        extensions: &["monty"],
        shares_extensions: false,
        unit: Unit::Game,
        features: Features::GAME.and(Feature::EmptyGames).and(Feature::Visits).and(Feature::WinChances),
        needs: Needs::Labels,
        framing: Framing::Scanned(game_len),
        resync: Header::find_next,
        wire: Some(Wire::of::<Game>()),
    };

    #[inline(always)]
    fn decode(kernel: impl Kernel, bytes: &[u8], batch: &mut Batch) -> Result<usize, Fault> {
        let (header, start) = Header::read(bytes)?;
        let replay = batch.replay(start, Some(header.result));
        binary::replay_plies::<Header, PlyHead>(
            bytes,
            &END,
            replay,
            #[inline(always)]
            |replay, ply, rest| play(kernel, replay, ply, rest),
        )
    }

    #[inline(always)]
    fn encode(_: impl Kernel, record: Record<'_>, out: &mut Vec<u8>) -> Result<(), Fault> {
        Header::pack(record)?.encode_append(out)?;
        for (mv, row) in record.plies() {
            let position = &row.entry.position;
            let score = row.entry.needed_score()?.chance_of(position.side_to_move());
            Ply { mv: Move::pack(position, mv), score, visits: record.shares(row).to_vec() }.encode_append(out)?;
        }
        out.extend(END);
        Ok(())
    }
}

/// A `Ply` as far as the length of its visits, which can then be used where they lie.
#[derive(BitLayout)]
#[layout(bytes = 5, order = lsb)]
struct PlyHead {
    mv: Move,
    score: u16,
    visits: u8,
}

#[inline(always)]
fn play(kernel: impl Kernel, replay: &mut Replay<'_>, ply: PlyHead, rest: &mut &[u8]) -> Result<(), Fault> {
    let position = replay.position;
    let score = Score::from_chance_of(position.side_to_move(), ply.score);
    let in_move = |fault: Fault| fault.in_field("mv");
    replay.play(ply.mv.unpack(&position).map_err(in_move)?, Some(score)).map_err(in_move)?;
    if ply.visits == 0 {
        return Ok(());
    }
    let legal = position.count_legal_moves(kernel);
    match rest.split_off(..usize::from(ply.visits)) {
        Some(shares) if legal == u32::from(ply.visits) => replay.set_shares(shares),
        _ => return Err(bad_shares(position, ply.visits, legal)),
    }
    Ok(())
}

#[cold]
fn bad_shares(position: Position, count: u8, legal: u32) -> Fault {
    let fault = if legal == u32::from(count) {
        Fault::new(ErrorKind::Truncated, format_args!("the input ends inside the {count} shares"))
    } else {
        Fault::invalid(format_args!("there are {count} shares, but {legal} legal moves in {position}"))
    };
    fault.at(field!(PlyHead.visits))
}

/// A `Ply` with nothing checked, so that one with a bad move can still be stepped over.
#[derive(BitLayout)]
#[layout(bytes = 5, order = lsb)]
struct PlyLength(#[layout(pad_before = 32)] u8);

fn game_len(bytes: &[u8]) -> Option<usize> {
    let mut rest = bytes.get(binary::size_of::<Header>()..)?;
    while !rest.starts_with(&END) {
        rest = rest.get(binary::size_of::<PlyHead>() + usize::from(PlyLength::peek(rest)?.0)..)?;
    }
    Some(bytes.len() - rest.len() + END.len())
}
