//! A FEN or EPD record on each line.

mod operations;

use self::operations::Annotated;
use crate::adapters::codec::{Batch, Codec, Feature, Features, Framing, Needs, Note, Record, Spec, Unit, lines};
use crate::chess::{fen, words};
use crate::error::Fault;
use crate::kernel::Kernel;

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

    fn decode(_: impl Kernel, bytes: &[u8], batch: &mut Batch) -> Result<usize, Fault> {
        let (line, len) = lines::first(bytes);
        let (position, operations) = fen::parse_prefix(words::unwrap(line))?;
        let Annotated { entry, has_others } = operations::read(position, operations, batch.reading)?;
        batch.push_position(entry.position, entry.score, entry.result);
        if has_others || batch.reading.drops_labels && (entry.score.is_some() || entry.result.is_some()) {
            batch.notes.count(Note::Operations);
        }
        Ok(len)
    }

    fn encode(_: impl Kernel, record: Record<'_>, out: &mut Vec<u8>) -> Result<(), Fault> {
        fen::write(&record.first().position, out);
        out.push(b'\n');
        Ok(())
    }
}
