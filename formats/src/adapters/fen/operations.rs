//! Parses what follows a FEN on its line: EPD operations, labels in brackets, and remarks.

use crate::adapters::codec::ReadSettings;
use crate::chess::{Entry, Outcome, Position, Score, ScoreSide, fen, labels, words};
use crate::error::RecordFault;

pub(super) struct Annotated {
    pub(super) entry: Entry,
    /// Whether the line has more than clocks and labels.
    pub(super) has_others: bool,
}

pub(super) fn read(position: Position, text: &[u8], settings: ReadSettings) -> Result<Annotated, RecordFault> {
    if is_score_and_result(text) {
        return Err(RecordFault::invalid("a score and a result follow the FEN, so the format is `text`"));
    }
    let mut line = Annotated { entry: Entry::new(position, None, None), has_others: false };
    let mut is_quoted = false;
    let is_end = |&byte: &u8| {
        is_quoted ^= byte == b'"';
        byte == b';' && !is_quoted
    };
    for (index, part) in text.split(is_end).map(words::trim).enumerate() {
        if part.is_empty() || line.add(part, settings)? {
            continue;
        }
        if !is_operation(part) && !is_remark(part, index > 0) {
            return Err(RecordFault::unexpected(part, "an EPD operation such as `bm e4;`"));
        }
        line.has_others = true;
    }
    Ok(line)
}

impl Annotated {
    /// Takes the clock or the labels from one part of the line. Returns whether that was all of it.
    fn add(&mut self, part: &[u8], settings: ReadSettings) -> Result<bool, RecordFault> {
        let (opcode, operand) = part.split_at(part.iter().position(u8::is_ascii_whitespace).unwrap_or(part.len()));
        let (operand, position) = (operand.trim_ascii(), &mut self.entry.position);
        match opcode {
            b"hmvc" if !operand.is_empty() => {
                position.set_clocks(fen::parse_clock(operand)?, position.fullmove_number())
            }
            b"fmvn" if !operand.is_empty() => {
                position.set_clocks(position.halfmove_clock(), fen::parse_clock(operand)?)
            }
            b"ce" => return self.set_score(operand, settings.side_or(ScoreSide::Mover)),
            b"c9" => return self.set_result(labels::parse_result(operand).ok()),
            [b'[', ..] => {
                let (result, score) = part.split_at(part.iter().position(|&byte| byte == b']').map_or(0, |at| at + 1));
                let side = settings.side_or(ScoreSide::White);
                return Ok(self.set_result(labels::parse_result(result).ok())?
                    && (score.is_empty() || self.set_score(score, side)?));
            }
            _ => return self.set_result(labels::parse_marker(words::unquote(part))),
        }
        Ok(true)
    }

    fn set_score(&mut self, text: &[u8], side: ScoreSide) -> Result<bool, RecordFault> {
        let mover = self.entry.position.side_to_move();
        let centipawns = labels::parse_score(text).ok().map(|score| Score::within_mate(score.centipawns().into()));
        set(&mut self.entry.score, centipawns.map(|centipawns| side.read(centipawns, mover)), "scores")
    }

    fn set_result(&mut self, result: Option<Outcome>) -> Result<bool, RecordFault> {
        set(&mut self.entry.result, result, "results")
    }
}

/// Stores `new` in `label`, and returns whether there was a value to store. Two values that differ are an error.
fn set<T: Copy + PartialEq>(label: &mut Option<T>, new: Option<T>, plural: &str) -> Result<bool, RecordFault> {
    match new {
        Some(new) if *label.get_or_insert(new) != new => {
            Err(RecordFault::invalid(format_args!("the line has two {plural} that differ")))
        }
        _ => Ok(new.is_some()),
    }
}

/// Whether `text` is a score and a result as in the `text` format, which must not be dropped as a remark.
fn is_score_and_result(text: &[u8]) -> bool {
    let [b';', fields @ ..] = text else { return text.starts_with(b"|") };
    let mut fields = fields.split(|&byte| byte == b';').map(words::unquote);
    let is_number = |text: &[u8]| text.iter().any(u8::is_ascii_digit) && !text[0].is_ascii_alphabetic();
    let is_result = |text: &[u8]| {
        let share = str::from_utf8(text).ok().and_then(|text| text.parse::<f64>().ok());
        labels::parse_result(text).is_ok() || matches!(share, Some(0.0..=1.0))
    };
    fields.next().is_some_and(is_number) && fields.next().is_some_and(is_result) && fields.all(<[u8]>::is_empty)
}

/// Whether `text` is an opcode and its operands, or starts with `[` or `#`. A second FEN is none of these.
fn is_operation(text: &[u8]) -> bool {
    let opcode = text.split(u8::is_ascii_whitespace).next().unwrap_or_default();
    let is_opcode =
        text[0].is_ascii_alphabetic() && opcode.iter().all(|&byte| byte.is_ascii_alphanumeric() || byte == b'_');
    is_opcode || matches!(text[0], b'[' | b'#')
}

/// Whether `text` is a remark: words after a semicolon, a quote or a comment sign. A FEN or zeros are not, as those
/// follow a truncated line.
fn is_remark(text: &[u8], follows_semicolon: bool) -> bool {
    let is_delimited = follows_semicolon || matches!(text, [b'"' | b'{' | b'(' | b'%', ..] | [b'/', b'/', ..]);
    let is_board = |word: &[u8]| word.iter().filter(|&&byte| byte == b'/').count() >= 7;
    is_delimited && !text.starts_with(b"|") && !text.contains(&0) && !text.split(u8::is_ascii_whitespace).any(is_board)
}
