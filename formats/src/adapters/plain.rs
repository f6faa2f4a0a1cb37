//! The adapter for Stockfish's `.plain`: a line for each of `fen`, `move`, `score`, `ply` and `result`, and then one of
//! `e`.

use memchr::memmem;

use crate::adapters::codec::{
    Batch, Features, FormatCodec, Framing, MultiLine, Needs, PlayedPosition, RecordRows, Spec, Unit, binary, lines,
};
use crate::chess::{fen, labels, words};
use crate::error::{ErrorKind, RecordFault};
use crate::kernel::Kernel;

const KEYS: [&str; 5] = ["fen", "move", "score", "ply", "result"];

const END: &[u8] = b"e";

/// What follows a key.
#[derive(Clone, Copy)]
struct Value<'a> {
    text: &'a [u8],
    /// Where the value's line starts in the record.
    at: usize,
}

impl Value<'_> {
    fn parse<T>(self, key: &str, parse: impl FnOnce(&[u8]) -> Result<T, RecordFault>) -> Result<T, RecordFault> {
        parse(self.text).map_err(|fault| fault.in_field(key).after(self.at))
    }
}

/// The index of the line's key, and what follows that.
fn split(line: &[u8]) -> Option<(usize, &[u8])> {
    let (key, value) = line.split_at(line.iter().position(|byte| !byte.is_ascii_graphic()).unwrap_or(line.len()));
    Some((KEYS.iter().position(|known| known.as_bytes() == key)?, words::trim(value)))
}

/// The value of each of `KEYS`, and the length of the record.
fn values(bytes: &[u8]) -> Result<([Option<Value<'_>>; KEYS.len()], usize), RecordFault> {
    let (mut values, mut at) = ([None; KEYS.len()], 0);
    loop {
        at += lines::filler_len(&bytes[at..]);
        let (line, len) = lines::first(&bytes[at..]);
        let fault = match split(line) {
            Some((key, text)) if values[key].is_none() => {
                values[key] = Some(Value { text, at });
                at += len;
                continue;
            }
            None if line == END => return Ok((values, at + len)),
            Some((key, _)) => RecordFault::invalid(format_args!("a second `{}` comes before the line `e`", KEYS[key])),
            None if len == 0 => RecordFault::new(ErrorKind::Truncated, "the input ends before the line `e`"),
            None => RecordFault::unexpected(line, "a line of fen, move, score, ply, result or e"),
        };
        return Err(fault.after(at));
    }
}

fn parse_ply(text: &[u8]) -> Result<u32, RecordFault> {
    let ply = str::from_utf8(text).ok().and_then(|text| text.parse().ok());
    ply.ok_or_else(|| RecordFault::unexpected(text, "a count of plies"))
}

/// Parses 1, 0 or -1. A decimal point is refused, as `0.0` is a loss in other formats and 0 is a draw here.
fn parse_result(text: &[u8]) -> Result<i8, RecordFault> {
    match labels::parse_decimal(text).filter(|_| !text.contains(&b'.')) {
        Some(result @ -1.0..=1.0) => Ok(result as i8),
        _ => Err(RecordFault::unexpected(text, "1, 0 or -1, for the mover")),
    }
}

fn record_len(bytes: &[u8]) -> Option<usize> {
    let mut end = 0;
    loop {
        let start = end;
        end += lines::whole_line_len(&bytes[start..])?;
        if lines::first(&bytes[start..end]).0 == END {
            return Some(end);
        }
    }
}

fn whole_len(bytes: &[u8]) -> usize {
    let mut end = lines::whole_lines_len(bytes);
    while end > 0 {
        let start = lines::whole_lines_len(&bytes[..end - 1]);
        if lines::first(&bytes[start..end]).0 == END {
            break;
        }
        end = start;
    }
    end
}

/// Whether a line could have a misspelt key, as `plyy 30` has.
fn is_word_and_value(line: &[u8]) -> bool {
    let mut words = line.split(u8::is_ascii_whitespace).filter(|word| !word.is_empty());
    let [Some(word), Some(value), None] = [(); 3].map(|()| words.next()) else { return false };
    word.iter().all(u8::is_ascii_lowercase) && value.iter().any(u8::is_ascii_digit)
}

/// The length of the title. Most lines of a record are words too, so a title ends at the first line that looks like one
/// of those.
fn title_len(bytes: &[u8]) -> usize {
    let (title, mut at) = (&bytes[..lines::title_len(bytes)], 0);
    while let (line, len @ 1..) = lines::first(&title[at..])
        && split(line).is_none()
        && !is_word_and_value(line)
    {
        at += len;
    }
    at
}

/// Where to resume after damage: at the end of the record, or at an earlier `fen`, which may have been appended to a
/// truncated line. The search ends at whichever comes first; otherwise long damage with only one of the two would take
/// quadratic time.
fn resync(bytes: &[u8]) -> usize {
    let mut end = 0;
    loop {
        let start = end + lines::filler_len(&bytes[end..]);
        let (line, len) = lines::first(&bytes[start..]);
        end = start + len;
        match memmem::rfind(&bytes[start..end], KEYS[0].as_bytes()) {
            Some(at) if start + at > 0 => return start + at,
            _ if line == END || len == 0 => return end,
            _ => {}
        }
    }
}

pub(crate) struct Adapter;

impl FormatCodec for Adapter {
    const SPEC: Spec = Spec {
        name: "plain",
        extensions: &["plain"],
        shares_extensions: false,
        unit: Unit::Position,
        features: Features::PLAYED_POSITION,
        needs: Needs::Labels,
        framing: Framing::MultiLine(&MultiLine {
            record_len,
            whole_len: Some(whole_len),
            filler_len: lines::filler_len,
            title_len,
            separator: lines::separator,
            may_have_scores: |_| true,
        }),
        resync,
        wire: None,
    };

    fn decode(kernel: impl Kernel, bytes: &[u8], batch: &mut Batch) -> Result<usize, RecordFault> {
        let (values, len) = values(bytes)?;
        let [Some(position), Some(mv), Some(score), ply, Some(result)] = values else {
            let missing = KEYS.into_iter().zip(values).filter(|&(key, value)| value.is_none() && key != "ply");
            let missing: Vec<_> = missing.map(|(key, _)| format!("`{key}`")).collect();
            return Err(RecordFault::invalid(format_args!("the position has no line of {}", missing.join(" or "))));
        };
        let position = fen::parse(position.text).map_err(|fault| fault.after(position.at))?;
        let played = PlayedPosition {
            position,
            mv: mv.parse("move", |text| position.read_uci(text))?,
            score: score.parse("score", labels::parse_score)?.centipawns(),
            result: result.parse("result", parse_result)?,
            ply: ply.map_or(Ok(position.ply()), |ply| ply.parse("ply", parse_ply))?,
        };
        mv.parse("move", |_| batch.push_played(kernel, played))?;
        Ok(len)
    }

    #[inline(always)]
    fn encode(kernel: impl Kernel, record: RecordRows<'_>, out: &mut Vec<u8>) -> Result<(), RecordFault> {
        let PlayedPosition { position, mv, score, result, ply } = record.played()?;
        binary::require_classical(&position, "plain")?;
        out.extend(b"fen ");
        fen::write(kernel, &position, out);
        out.extend(b"\nmove ");
        mv.write_uci(false, out);
        for (key, number) in [("\nscore ", i64::from(score)), ("\nply ", ply.into()), ("\nresult ", result.into())] {
            out.extend(key.as_bytes());
            out.extend(itoa::Buffer::new().format(number).as_bytes());
        }
        out.extend(b"\ne\n");
        Ok(())
    }
}
