//! `FEN | score | result` on each line, both labels from White's side.

use crate::adapters::codec::{Batch, Codec, Feature, Features, Framing, Needs, Note, Record, Spec, Unit, lines};
use crate::chess::{ScoreSide, fen, labels, words};
use crate::error::Fault;
use crate::kernel::Kernel;

/// A field may have one of the later ones in it: a decimal comma, or a tab as space.
const SEPARATORS: [u8; 4] = *b"|;,\t";

/// The line in three parts, by the first separator that gives so many.
fn fields(line: &[u8]) -> Option<[&[u8]; 3]> {
    let separators = if line.contains(&SEPARATORS[0]) { &SEPARATORS[..1] } else { &SEPARATORS[1..] };
    separators.iter().find_map(|&separator| {
        let mut fields = line.strip_suffix(&[separator]).unwrap_or(line).split(|&byte| byte == separator);
        let three = [fields.next()?, fields.next()?, fields.next()?];
        fields.next().is_none().then_some(three)
    })
}

/// In c-chess-cli's samples the other lines look sound, and would turn each draw into a win for White.
#[cold]
fn with_dialect(fault: Fault, line: &[u8]) -> Fault {
    if !line.ends_with(b",2") {
        return fault;
    }
    fault
        .with_advice("c-chess-cli's samples have 0, 1 and 2 for the mover, and are not read; convert its PGN")
        .of_whole_file()
}

pub(crate) struct Adapter;

impl Codec for Adapter {
    const SPEC: Spec = Spec {
        name: "text",
        extensions: &["txt"],
        shares_extensions: true,
        unit: Unit::Position,
        features: Features::LABELLED_POSITION.and(Feature::EitherSide),
        needs: Needs::Labels,
        framing: Framing::Lines,
        resync: lines::resync_fen,
        wire: None,
    };

    fn decode(_: impl Kernel, bytes: &[u8], batch: &mut Batch) -> Result<usize, Fault> {
        let (line, len) = lines::first(bytes);
        // A spreadsheet quotes either the whole line or single fields.
        let line = if line.iter().filter(|&&byte| byte == b'"').count() == 2 { words::unwrap(line) } else { line };
        let [position, score, result] =
            fields(line).ok_or_else(|| Fault::unexpected(line, "`FEN | score | result`"))?;
        let position = fen::parse(words::unwrap(position))?;
        let score = labels::parse_score(score).map_err(|fault| fault.in_field("score"))?;
        let result = labels::parse_result(result).map_err(|fault| with_dialect(fault, line).in_field("result"))?;
        let score = batch.reading.side_or(ScoreSide::White).read(score.centipawns().into(), position.side_to_move());
        batch.push_position(position, Some(score), Some(result));
        if len == bytes.len() && matches!(bytes, [.., before, b'0'] if *before == b' ' || SEPARATORS.contains(before)) {
            batch.notes.count(Note::BareResult);
        }
        Ok(len)
    }

    fn encode(_: impl Kernel, record: Record<'_>, out: &mut Vec<u8>) -> Result<(), Fault> {
        let entry = record.first();
        let (score, result) = (entry.needed_score()?.centipawns(), entry.needed_result()?);
        fen::write(&entry.position, out);
        out.extend(b" | ");
        out.extend(itoa::Buffer::new().format(score).as_bytes());
        out.extend([b" | 0.0\n", b" | 0.5\n", b" | 1.0\n"][result as usize]);
        Ok(())
    }
}
