//! A FEN or EPD record on each line.

mod operations;

use self::operations::Annotated;
use crate::adapters::codec::{Batch, Codec, Feature, Features, Framing, Needs, Note, Record, Spec, Unit, lines};
use crate::chess::{Glance, Position, fen, words};
use crate::error::Fault;
use crate::kernel::Kernel;

/// The short path, for a line that is only a FEN.
#[inline(always)]
fn usual(kernel: impl Kernel, bytes: &[u8]) -> Option<(Position, usize)> {
    let (position, len) = fen::usual(kernel, bytes)?;
    Some((position, len + lines::ending_len(Glance::at(bytes, len))?))
}

fn general(bytes: &[u8], batch: &mut Batch) -> Result<usize, Fault> {
    let (line, len) = lines::first(bytes);
    let (position, operations) = fen::parse_prefix(words::unwrap(line))?;
    let Annotated { entry, has_others } = operations::read(position, operations, batch.reading)?;
    batch.push_position(entry.position, entry.score, entry.result);
    if has_others || batch.reading.drops_labels && (entry.score.is_some() || entry.result.is_some()) {
        batch.notes.count(Note::Operations);
    }
    Ok(len)
}

pub(crate) struct Adapter;

impl Codec for Adapter {
    const SPEC: Spec = Spec {
        name: "fen",
        extensions: &["fen", "epd"],
        shares_extensions: false,
        unit: Unit::Position,
        features: Features::BOARD.and(Feature::Clocks).and(Feature::UnwrittenLabels).and(Feature::EitherSide),
        needs: Needs::Nothing,
        framing: Framing::Lines,
        resync: lines::resync_fen,
        wire: None,
    };

    #[inline(always)]
    fn decode(kernel: impl Kernel, bytes: &[u8], batch: &mut Batch) -> Result<usize, Fault> {
        let Some((position, len)) = usual(kernel, bytes) else { return general(bytes, batch) };
        batch.push_position(position, None, None);
        Ok(len)
    }

    #[inline(always)]
    fn encode(kernel: impl Kernel, record: Record<'_>, out: &mut Vec<u8>) -> Result<(), Fault> {
        fen::write(kernel, &record.first().position, out);
        out.push(b'\n');
        Ok(())
    }
}
