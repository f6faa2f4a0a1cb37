//! Between chains and games.

mod choices;
mod stem;

use bitlayout::{BitLayout, BitReader, BitWriter, Diagram, Dump, Order};

use self::choices::Choices;
use crate::adapters::codec::{Batch, Blocks, Codec, Features, Framing, Needs, Record, Spec, Unit, Wire, binary};
use crate::chess::{Move, Outcome, Position, Score, below};
use crate::error::{Fault, field};
use crate::kernel::{Kernel, Portable};
use crate::wire::binpack::{ChunkHeader, Index, Padding, ScoreChange, Stem};

const CHUNKS: Blocks = Blocks {
    noun: "chunk",
    magic: ChunkHeader::SCHEMA.magic,
    header_len: binary::size_of::<ChunkHeader>(),
    target_len: 1 << 20,
    read_header: |bytes| Ok(ChunkHeader::decode(bytes)?.length as usize),
    write_header: |len| ChunkHeader { length: len.try_into().unwrap_or(u32::MAX) }.encode(),
};

pub(crate) struct Adapter;

impl Codec for Adapter {
    const SPEC: Spec = Spec {
        name: "binpack",
        extensions: &["binpack"],
        shares_extensions: true,
        unit: Unit::Game,
        features: Features::GAME,
        needs: Needs::Labels,
        framing: Framing::Blocks(&CHUNKS),
        resync,
        wire: Some(Wire {
            diagram: || Diagram::of::<ChunkHeader>().and::<Stem>().and::<Index>().and::<ScoreChange>(),
            dump,
            move_path: |index| if index == 0 { "stem.mv".into() } else { format!("plies[{index}].score") },
            ..Wire::of::<Stem>()
        }),
    };

    #[inline(always)]
    fn decode(kernel: impl Kernel, bytes: &[u8], batch: &mut Batch) -> Result<usize, Fault> {
        let in_stem = |fault: Fault| fault.in_field("stem");
        let stem: Stem = binary::read(bytes).map_err(in_stem)?;
        let blame = |flaw| in_stem(stem::FIELDS.blame(flaw));
        let start = stem.position(kernel).map_err(blame)?;
        let side = start.side_to_move();
        let mut replay = batch.replay(start, Some(Outcome::from_half_points(side, (stem.result + 1) as u8)));
        let mut score = stem.score;
        replay
            .play(stem.mv.unpack(), Some(Score::Centipawns(Score::turn(score, side))))
            .map_err(|fault| in_stem(fault.at(field!(Stem.mv))))?;

        const STEM_LEN: usize = binary::size_of::<Stem>();
        let mut reader = BitReader::new(&bytes[STEM_LEN..], Order::Msb);
        for index in 1..=usize::from(stem.further_plies) {
            let locate = move |fault: Fault| fault.in_field(format_args!("plies[{index}]")).after(STEM_LEN);
            let at = reader.position();
            let (mv, change) = read_ply(kernel, &mut reader, &replay.position).map_err(locate)?;
            score = change.wrapping_sub(score);
            let for_white = Score::turn(score, replay.position.side_to_move());
            replay
                .play_vouched::<true>(mv, Some(Score::Centipawns(for_white)))
                .map_err(move |fault| locate(fault.after_bits(at)))?;
        }
        let padding = reader.read_with::<Padding, _>((reader.remaining_bits() % 8,));
        padding.map_err(|error| Fault::from(error).in_field("padding").after(STEM_LEN))?;
        replay.finish();
        Ok(bytes.len() - reader.rest().len())
    }

    #[inline(always)]
    fn encode(kernel: impl Kernel, record: Record<'_>, out: &mut Vec<u8>) -> Result<(), Fault> {
        let first = record.first().mv.ok_or_else(|| Fault::cannot_hold("binpack cannot hold a game with no moves"))?;
        let stem = Stem::pack(kernel, record.first(), first, (record.rows.len() - 1) as u16)?;
        stem.encode_append(out)?;
        let (mut writer, mut previous) = (BitWriter::new(out, Order::Msb), stem.score);
        for (mv, row) in record.plies().skip(1) {
            let position = &row.entry.position;
            let (pieces, choices) = (position.side(position.side_to_move()), Choices::of(position, mv.from()));
            let score = Score::turn(row.entry.needed_score()?.centipawns(), position.side_to_move());
            writer.write_with(&Index((pieces & below(mv.from())).len() as u8), (pieces.len() as u8,))?;
            writer.write_with(&Index(choices.index_of(mv)), (choices.len(),))?;
            writer.write(&ScoreChange(score.wrapping_add(previous)))?;
            previous = score;
        }
        Ok(())
    }
}

#[inline(always)]
fn read_ply(kernel: impl Kernel, reader: &mut BitReader<'_>, position: &Position) -> Result<(Move, i16), Fault> {
    let inside = |field: &'static str| move |error| Fault::from(error).in_field(field);
    let pieces = position.side(position.side_to_move());
    let at = reader.position();
    let Index(index) = reader.read_with((pieces.len() as u8,)).map_err(inside("piece"))?;
    let Some(from) = kernel.nth(pieces, index) else {
        return Err(out_of_range("piece", at, index, pieces.len() as u8));
    };

    let (choices, at) = (Choices::of(position, from), reader.position());
    let Index(index) = reader.read_with((choices.len(),)).map_err(inside("destination"))?;
    let Some(mv) = choices.get(kernel, index) else {
        return Err(out_of_range("destination", at, index, choices.len()));
    };

    let ScoreChange(change) = reader.read().map_err(inside("score"))?;
    Ok((mv, change))
}

#[cold]
fn out_of_range(field: &str, at: u64, index: u8, choices: u8) -> Fault {
    Fault::invalid(format_args!("the index is {index}, but there are {choices} choices")).in_field(field).after_bits(at)
}

/// The next stem or chunk header.
fn resync(bytes: &[u8]) -> usize {
    let is_sound = |stem: &Stem| {
        (2..=32).contains(&stem.occupancy.count_ones())
            && stem.position(Portable).is_ok_and(|position| position.is_legal(stem.mv.unpack()))
    };
    let stem = binary::find_next(bytes, is_sound);
    (1..stem).find(|&at| ChunkHeader::peek(&bytes[at..]).is_some()).unwrap_or(stem)
}

fn dump(bytes: &[u8]) -> Dump<'_> {
    fn follow(dump: &mut Dump<'_>) -> Option<()> {
        let stem: Stem = dump.read("stem")?;
        let mut position = stem.position(Portable).ok()?.after(stem.mv.unpack())?;
        for index in 1..=stem.further_plies {
            let pieces = position.side(position.side_to_move());
            let Index(piece) = dump.read_with(&format!("plies[{index}].piece"), (pieces.len() as u8,))?;
            let choices = Choices::of(&position, Portable.nth(pieces, piece)?);
            let Index(destination) = dump.read_with(&format!("plies[{index}].destination"), (choices.len(),))?;
            let mv = choices.get(Portable, destination)?;
            dump.read::<ScoreChange>(&format!("plies[{index}].score"))?;
            position = position.after(mv)?;
        }
        Some(())
    }
    let mut dump = Dump::new(bytes, Order::Msb);
    follow(&mut dump);
    dump
}
