//! The adapter for Stockfish's binpack, in which a game is a chain: a first position, or stem, and then moves as
//! indexes.

mod choices;
mod read;
mod stem;
mod write;

use bitlayout::{BitLayout, Diagram};

use crate::adapters::codec::{
    Batch, Blocks, Feature, Features, FormatCodec, Framing, Needs, RecordRows, Spec, Unit, WireSpec, binary,
};
use crate::error::RecordFault;
use crate::kernel::{Kernel, Portable};
use crate::wire::binpack::{Chain, ChunkHeader, Stem};

const CHUNKS: Blocks = Blocks {
    noun: "chunk",
    magic: ChunkHeader::SCHEMA.magic,
    header_len: binary::size_of::<ChunkHeader>(),
    target_len: 1 << 20,
    read_header: |bytes| Ok(ChunkHeader::decode(bytes)?.length as usize),
    write_header: |len| ChunkHeader { length: len.try_into().unwrap_or(u32::MAX) }.encode(),
};

pub(crate) struct Adapter;

impl FormatCodec for Adapter {
    const SPEC: Spec = Spec {
        name: "binpack",
        extensions: &["binpack"],
        shares_extensions: true,
        unit: Unit::Game,
        features: Features::GAME.and(Feature::NoScoreMarker),
        needs: Needs::Labels,
        framing: Framing::Blocks(&CHUNKS),
        resync,
        wire: Some(WireSpec {
            diagram: || Diagram::of::<ChunkHeader>().and::<Stem>().and::<Chain<write::ChoiceCounts<'_>>>(),
            dump: read::dump,
            move_path: |index| index.checked_sub(1).map_or("stem.mv".into(), |further| format!("plies[{further}]")),
            ..WireSpec::of::<Stem>()
        }),
    };

    #[inline(always)]
    fn decode(kernel: impl Kernel, bytes: &[u8], batch: &mut Batch) -> Result<usize, RecordFault> {
        read::chain(kernel, bytes, batch)
    }

    #[inline(always)]
    fn encode(kernel: impl Kernel, record: RecordRows<'_>, out: &mut Vec<u8>) -> Result<(), RecordFault> {
        write::chain(kernel, record, out)
    }
}

/// The offset of the next valid stem or chunk header, after damage.
fn resync(bytes: &[u8]) -> usize {
    let is_valid = |stem: &Stem| {
        (2..=32).contains(&stem.occupancy.count_ones())
            && stem.position(Portable).is_ok_and(|position| position.is_legal(stem.mv.unpack()))
    };
    let stem = binary::find_next(bytes, is_valid);
    (1..stem).find(|&at| CHUNKS.starts(&bytes[at..])).unwrap_or(stem)
}
