//! The adapter for JSON lines: a game or a position on each line, as an object.

mod evals;

use std::borrow::Cow;
use std::collections::BTreeMap;

use serde::{Deserialize, Deserializer};
use serde_json::value::RawValue;

use crate::adapters::codec::{
    Batch, Feature, Features, FormatCodec, Framing, Link, Needs, RecordRows, Replay, Spec, Unit, lines,
};
use crate::chess::{Move, Outcome, Score, fen, labels, visits, words};
use crate::error::RecordFault;
use crate::kernel::{Kernel, Portable};

/// The keys of one line. Values stay as text until they are used, so that a line takes little more memory than its
/// length.
#[derive(Deserialize)]
struct JsonLine<'a> {
    #[serde(borrow)]
    fen: Cow<'a, str>,
    result: Option<&'a RawValue>,
    moves: Option<Vec<&'a RawValue>>,
    scores: Option<Vec<&'a RawValue>>,
    visits: Option<Vec<&'a RawValue>>,
    /// Only a position on its own has this key, which tells it from a game with no moves.
    #[serde(default, deserialize_with = "even_if_null")]
    score: Option<&'a RawValue>,
    evals: Option<&'a RawValue>,
}

fn even_if_null<'de, D: Deserializer<'de>>(value: D) -> Result<Option<&'de RawValue>, D::Error> {
    Deserialize::deserialize(value).map(Some)
}

pub(crate) struct Adapter;

impl FormatCodec for Adapter {
    const SPEC: Spec = Spec {
        name: "jsonl",
        extensions: &["jsonl", "ndjson"],
        shares_extensions: false,
        unit: Unit::Game,
        features: Features::GAME.and(Feature::EmptyGames).and(Feature::Visits),
        needs: Needs::Nothing,
        framing: Framing::Lines,
        resync,
        wire: None,
    };

    fn decode(_: impl Kernel, bytes: &[u8], batch: &mut Batch) -> Result<usize, RecordFault> {
        let (text, len) = lines::first(bytes);
        if !text.starts_with(b"{") {
            return Err(RecordFault::unexpected(text, "a JSON object"));
        }
        let text = String::from_utf8_lossy(text);
        let line: JsonLine<'_> = serde_json::from_str(&text).map_err(syntax_fault)?;
        let start = fen::parse(line.fen.as_bytes())?;
        let result = line.result.map_or(Ok(None), read_result).map_err(|fault| fault.in_field("result"))?;
        let moves = line.moves.as_deref().unwrap_or_default();
        for (name, list) in [("scores", &line.scores), ("visits", &line.visits)] {
            if let Some(list) = list.as_ref().filter(|list| list.len() != moves.len()) {
                return Err(RecordFault::invalid(format_args!("there are {}, for {} moves", list.len(), moves.len()))
                    .in_field(name));
            }
        }
        if line.moves.is_none() || moves.is_empty() && line.score.is_some() {
            let score = line.score.map_or(Ok(None), read_score).map_err(|fault| fault.in_field("score"))?;
            let evals = line.evals.filter(|_| score.is_none());
            let score = evals.map_or(Ok(score), evals::deepest).map_err(|fault| fault.in_field("evals"))?;
            batch.push_position(start, score, result);
        } else {
            let mut replay = batch.replay(Portable, start, result);
            moves.iter().try_for_each(|mv| play(&line, mv, &mut replay))?;
            replay.finish();
        }
        Ok(len)
    }

    fn encode(_: impl Kernel, record: RecordRows<'_>, out: &mut Vec<u8>) -> Result<(), RecordFault> {
        let first = record.first();
        let chess960 = first.position.is_chess960();
        let write_move = |mv: Move, out: &mut Vec<u8>| quoted(out, |out| mv.write_uci(chess960, out));
        out.extend(b"{\"fen\":");
        quoted(out, |out| fen::write(Portable, &first.position, out));
        out.extend(b",\"result\":");
        quoted(out, |out| out.extend(first.result.map_or("*", Outcome::as_pgn).bytes()));
        out.extend(b",\"moves\":");
        joined(out, b"[]", record.plies(), |(mv, _), out| write_move(mv, out));
        out.extend(b",\"scores\":");
        joined(out, b"[]", record.plies(), |(_, row), out| write_score(row.entry.score, out));
        if record.link() == Link::Standalone {
            out.extend(b",\"score\":");
            write_score(first.score, out);
        }
        // Win chances come from montyformat, whose games list their visits even where none are stored.
        if record
            .plies()
            .any(|(_, row)| !record.shares(row).is_empty() || matches!(row.entry.score, Some(Score::WinChance(_))))
        {
            out.extend(b",\"visits\":");
            joined(out, b"[]", record.plies(), |(_, row), out| match record.shares(row) {
                [] => out.extend(b"null"),
                shares => joined(
                    out,
                    b"{}",
                    visits::ordered_moves(&row.entry.position).into_iter().zip(shares),
                    |(mv, &share), out| {
                        write_move(mv, out);
                        out.push(b':');
                        out.extend(itoa::Buffer::new().format(share).bytes());
                    },
                ),
            });
        }
        out.extend(b"}\n");
        Ok(())
    }
}

fn play(line: &JsonLine<'_>, mv: &RawValue, replay: &mut Replay<'_, Portable>) -> Result<(), RecordFault> {
    let (index, position) = (replay.plies, replay.position());
    let inside = |list: &'static str| move |fault: RecordFault| fault.in_field(format_args!("{list}[{index}]"));
    let score = line.scores.as_ref().map_or(Ok(None), |scores| read_score(scores[index])).map_err(inside("scores"))?;
    position
        .read_uci(words::unquote(mv.get().as_bytes()))
        .and_then(|mv| replay.play(mv, score))
        .map_err(inside("moves"))?;
    if let Some(visits) = &line.visits {
        let visits: Option<BTreeMap<&str, u8>> =
            serde_json::from_str(visits[index].get()).map_err(syntax_fault).map_err(inside("visits"))?;
        if let Some(visits) = visits.filter(|visits| !visits.is_empty()) {
            let shares = visits.into_iter().map(|(mv, share)| Ok((position.read_uci(mv.as_bytes())?, share)));
            replay.set_shares(&visits::arrange_shares(&position, shares).map_err(inside("visits"))?);
        }
    }
    Ok(())
}

/// Converts serde's error without its line number, which is always 1 as serde sees a single line.
fn syntax_fault(error: serde_json::Error) -> RecordFault {
    RecordFault::invalid(error.to_string().replace(" at line 1 column ", " at column "))
}

fn read_score(value: &RawValue) -> Result<Option<Score>, RecordFault> {
    if value.get() == "null" { Ok(None) } else { labels::parse_score(value.get().as_bytes()).map(Some) }
}

fn read_result(value: &RawValue) -> Result<Option<Outcome>, RecordFault> {
    // Some writers escape the slashes of a draw.
    let text = serde_json::from_str::<String>(value.get()).unwrap_or_else(|_| value.get().into());
    if text.trim() == "*" { Ok(None) } else { labels::parse_result(text.as_bytes()).map(Some) }
}

fn write_score(score: Option<Score>, out: &mut Vec<u8>) {
    let mut digits = itoa::Buffer::new();
    out.extend(score.map_or("null", |score| digits.format(score.centipawns())).bytes());
}

/// Puts quotes around what `write` appends, which must need no escapes.
fn quoted(out: &mut Vec<u8>, write: impl FnOnce(&mut Vec<u8>)) {
    out.push(b'"');
    write(out);
    out.push(b'"');
}

fn joined<T>(out: &mut Vec<u8>, brackets: &[u8; 2], items: impl Iterator<Item = T>, write: impl Fn(T, &mut Vec<u8>)) {
    out.push(brackets[0]);
    for (index, item) in items.enumerate() {
        out.extend((index > 0).then_some(b','));
        write(item, out);
    }
    out.push(brackets[1]);
}

/// Where to resume after a bad line: at the next one, or at an object that was appended to it after it was truncated.
fn resync(bytes: &[u8]) -> usize {
    let len = lines::first(bytes).1;
    memchr::memmem::rfind(&bytes[..len], b"{\"fen\"").filter(|&at| at > 0).unwrap_or(len)
}
