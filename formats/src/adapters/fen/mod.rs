//! The adapter for files with a FEN or an EPD record on each line.

mod operations;

use self::operations::Annotated;
use crate::adapters::codec::{
    Batch, Feature, Features, FormatCodec, Framing, Needs, RecordRows, Spec, SummaryNote, Unit, lines,
};
use crate::chess::{Position, SwarText, fen, words};
use crate::error::RecordFault;
use crate::kernel::Kernel;

/// The fast path, for a line that is only a FEN.
#[inline(always)]
fn parse_fast(kernel: impl Kernel, bytes: &[u8]) -> Option<(Position, usize)> {
    let (position, len) = fen::parse_fast(kernel, bytes)?;
    Some((position, len + lines::ending_len(SwarText::at(bytes, len))?))
}

fn general(bytes: &[u8], batch: &mut Batch) -> Result<usize, RecordFault> {
    let (line, len) = lines::first(bytes);
    let (position, operations) = fen::parse_prefix(words::unquote(line))?;
    let Annotated { entry, has_others } = operations::read(position, operations, batch.settings)?;
    batch.push_position(entry.position, entry.score, entry.result);
    if has_others || batch.settings.drops_labels && (entry.score.is_some() || entry.result.is_some()) {
        batch.notes.count(SummaryNote::Operations);
    }
    Ok(len)
}

pub(crate) struct Adapter;

impl FormatCodec for Adapter {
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
    fn decode(kernel: impl Kernel, bytes: &[u8], batch: &mut Batch) -> Result<usize, RecordFault> {
        let Some((position, len)) = parse_fast(kernel, bytes) else { return general(bytes, batch) };
        batch.push_position(position, None, None);
        Ok(len)
    }

    #[inline(always)]
    fn encode(kernel: impl Kernel, record: RecordRows<'_>, out: &mut Vec<u8>) -> Result<(), RecordFault> {
        fen::write(kernel, &record.first().position, out);
        out.push(b'\n');
        Ok(())
    }
}
