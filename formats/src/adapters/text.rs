//! The adapter for lines of `FEN | score | result`, with both labels from White's side.

use cozy_chess::Color;

use crate::adapters::codec::{
    Batch, Feature, Features, FormatCodec, Framing, Needs, RecordRows, Spec, SummaryNote, Unit, lines,
};
use crate::chess::{Outcome, Position, ScoreSide, ShortText, SwarText, TextWriter, fen, labels, words};
use crate::error::RecordFault;
use crate::kernel::Kernel;

/// The separators in order of preference. A field may contain a later one: a decimal comma, or a tab as space.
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

/// Makes a result of 2 an error of the whole file. In c-chess-cli's samples the other lines look valid, and would turn
/// each draw into a win for White.
#[cold]
fn with_dialect(fault: RecordFault, line: &[u8]) -> RecordFault {
    if !line.ends_with(b",2") {
        return fault;
    }
    fault
        .with_advice("c-chess-cli's samples have 0, 1 and 2 for the mover, and are not read; convert its PGN")
        .of_whole_file()
}

#[inline(always)]
fn push(position: Position, centipawns: i16, result: Outcome, batch: &mut Batch) {
    let score = batch.settings.side_or(ScoreSide::White).read(centipawns.into(), position.side_to_move());
    batch.push_position(position, Some(score), Some(result));
}

/// The fast path, for a line as this crate writes it, with or without the spaces around its bars. Also returns the
/// line's length.
#[inline(always)]
fn parse_fast(kernel: impl Kernel, bytes: &[u8]) -> Option<(Position, i16, Outcome, usize)> {
    let past_bar = |at: usize| match SwarText::at(bytes, at) {
        bar if bar.starts_with(b" | ") => Some(at + 3),
        bar => bar.starts_with(b"|").then_some(at + 1),
    };
    let (position, len) = fen::parse_fast(kernel, bytes)?;
    let at = past_bar(len)?;
    let score = SwarText::at(bytes, at);
    let (sign, sign_len) = score.sign();
    let (size, len) = score.skip(sign_len).number()?;
    let at = past_bar(at + sign_len + len)?;
    let result = SwarText::at(bytes, at);
    let [lost, drew, won] = [b"0.0", b"0.5", b"1.0"].map(|text| result.starts_with(text));
    let end = at + 3 + lines::ending_len(result.skip(3)).filter(|_| lost | drew | won)?;
    let result = Outcome::from_half_points(Color::White, u8::from(drew) + 2 * u8::from(won));
    Some((position, (sign * size as i32).try_into().ok()?, result, end))
}

fn general(bytes: &[u8], batch: &mut Batch) -> Result<usize, RecordFault> {
    let (line, len) = lines::first(bytes);
    // A spreadsheet quotes either the whole line or single fields.
    let line = if line.iter().filter(|&&byte| byte == b'"').count() == 2 { words::unquote(line) } else { line };
    let [position, score, result] =
        fields(line).ok_or_else(|| RecordFault::unexpected(line, "`FEN | score | result`"))?;
    let position = fen::parse(words::unquote(position))?;
    let score = labels::parse_score(score).map_err(|fault| fault.in_field("score"))?;
    let result = labels::parse_result(result).map_err(|fault| with_dialect(fault, line).in_field("result"))?;
    push(position, score.centipawns(), result, batch);
    if len == bytes.len() && matches!(bytes, [.., before, b'0'] if *before == b' ' || SEPARATORS.contains(before)) {
        batch.notes.count(SummaryNote::BareResult);
    }
    Ok(len)
}

pub(crate) struct Adapter;

impl FormatCodec for Adapter {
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

    #[inline(always)]
    fn decode(kernel: impl Kernel, bytes: &[u8], batch: &mut Batch) -> Result<usize, RecordFault> {
        let Some((position, centipawns, result, len)) = parse_fast(kernel, bytes) else { return general(bytes, batch) };
        push(position, centipawns, result, batch);
        Ok(len)
    }

    #[inline(always)]
    fn encode(kernel: impl Kernel, record: RecordRows<'_>, out: &mut Vec<u8>) -> Result<(), RecordFault> {
        let entry = record.first();
        let (score, result) = (entry.needed_score()?.centipawns(), entry.needed_result()?);
        TextWriter::append(
            out,
            #[inline(always)]
            |writer| {
                fen::put(kernel, &entry.position, writer);
                writer.put(ShortText::new(b" | ").and(ShortText::new(b"-").only_if(score < 0)));
                writer.put(ShortText::number(score.unsigned_abs()));
                writer.put(ShortText::new([b" | 0.0\n", b" | 0.5\n", b" | 1.0\n"][result as usize]));
            },
        );
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::adapters::codec::DecodeSnapshot;
    use crate::chess::samples::{game, garbled};
    use crate::kernel::Portable;

    #[test]
    fn the_fast_path_agrees_with_the_general_parser() {
        let mut rng = fastrand::Rng::with_seed(1);
        let positions: Vec<_> = (0..20).flat_map(|_| game(&mut rng, 150)).collect();
        for (position, _) in positions {
            let (score, result) = (rng.i16(..) >> rng.u8(..16), f64::from(rng.u8(..3)) / 2.0);
            let (bar, ending) = ([" | ", "|"][rng.usize(..2)], ["\n", "\r\n"][rng.usize(..2)]);
            let line = format!("{position}{bar}{score}{bar}{result:.1}{ending}");
            assert!(parse_fast(Portable, line.as_bytes()).is_some(), "{line}");
            for _ in 0..40 {
                let bytes = garbled(&mut rng, &line);
                let fast = DecodeSnapshot::of(|batch| Adapter::decode(Portable, &bytes, batch));
                assert_eq!(fast, DecodeSnapshot::of(|batch| general(&bytes, batch)), "{}", bytes.escape_ascii());
            }
        }
    }
}
