//! Parses the scores in one PGN comment, in the forms that engines, GUIs and Lichess write.

use memchr::{memchr, memchr_iter, memchr2};

use crate::chess::Score;
use crate::chess::labels::parse_decimal;

/// Whose side a score is from, as far as its form tells.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Perspective {
    /// Either side's, as writers differ.
    Unknown,
    /// The mover's, as the score is in the form that this crate writes: `+0.31/0`.
    Own,
    Whites,
}

/// The centipawns of an `[%eval]`, by its form.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Eval {
    /// White's score after the move: `0.17`, `#-3` or `-1.5,22`.
    After { centipawns: i32, has_point: bool },
    /// A score before the move, from an unknown side: `950,20` or `-#12,20`.
    Before(i32),
    /// `#12,20` or `#-12,20`, which could be a mate in the form of either `After` or `Before`.
    Mate(i32),
    /// `25`, read as pawns. Some programs mean centipawns.
    Whole(i32),
}

#[derive(Default, PartialEq)]
pub(super) struct Scores {
    /// An engine's report on the position before the move.
    pub(super) report: Option<(i32, Perspective)>,
    pub(super) eval: Option<Eval>,
}

pub(super) fn scores(comment: &[u8]) -> Scores {
    let comment = comment.trim_ascii();
    let read = |text| Scores { report: engine_score(text).or_else(|| white_value(text)), eval: eval_command(text) };
    if memchr2(b'\n', b'\r', comment).is_none() {
        return read(comment);
    }
    // A line may be wrapped in place of a space, or at any point of a number.
    let lines = comment.split(|byte| b"\r\n".contains(byte));
    let joined: Vec<u8> = lines.flat_map(<[u8]>::trim_ascii).copied().collect();
    let (spaced, joined) = (read(comment), read(&joined));
    let (first, rest) = leading_word(comment, b"/");
    let is_whole = matches!(first, [.., b'.', _, _]) && rest.trim_ascii().first().is_some_and(u8::is_ascii_digit);
    Scores {
        report: if is_whole { spaced.report.or(joined.report) } else { joined.report.or(spaced.report) },
        eval: joined.eval.or(spaced.eval),
    }
}

/// Centipawns of `-M5` or `#-3`.
fn parse_mate(text: &[u8]) -> Option<i32> {
    let (sign, moves) = match text {
        [b'-', b'M' | b'#', moves @ ..] | [b'M' | b'#', b'-', moves @ ..] => (-1, moves),
        [b'+', b'M' | b'#', moves @ ..] | [b'M' | b'#', b'+', moves @ ..] | [b'M' | b'#', moves @ ..] => (1, moves),
        _ => return None,
    };
    (!moves.is_empty() && moves.iter().all(u8::is_ascii_digit)).then_some(sign * i32::from(Score::MATE))
}

/// Centipawns of `+1.31` or a mate. A number too large to store counts as a mate.
fn parse_pawns(text: &[u8]) -> Option<i32> {
    let Some(pawns) = parse_decimal(text) else { return parse_mate(text) };
    let centipawns = (pawns * 100.0).round() as i32;
    Some(if centipawns.unsigned_abs() <= 1 << 15 { centipawns } else { Score::within_mate(centipawns) })
}

/// Centipawns of `-30`, which has no decimal point.
fn parse_centipawns(text: &[u8]) -> Option<i32> {
    (!text.contains(&b'.')).then(|| parse_decimal(text))?.map(|whole| Score::within_mate(whole as i32))
}

/// The text up to a space or one of `delimiters`, and the rest.
fn leading_word<'a>(text: &'a [u8], delimiters: &[u8]) -> (&'a [u8], &'a [u8]) {
    let text = text.trim_ascii();
    text.split_at(text.iter().take_while(|&&byte| !byte.is_ascii_whitespace() && !delimiters.contains(&byte)).count())
}

/// What follows the `/12` at the start of `text`.
fn after_depth(text: &[u8]) -> Option<&[u8]> {
    let text = text.strip_prefix(b"/")?;
    let digits = text.iter().take_while(|byte| byte.is_ascii_digit()).count();
    (digits > 0).then_some(&text[digits..])
}

/// Parses an engine's report: `+1.31/12 0.3s`, `+1.31 14/40 159 377044`, `+1.31`, `-30/8 2ms` or `(e4) -0.25/11 2s`.
/// The decimal point may be a comma.
fn engine_score(mut comment: &[u8]) -> Option<(i32, Perspective)> {
    let mut needs_depth = comment.starts_with(b"[%");
    while comment.starts_with(b"[%") {
        comment = comment[memchr(b']', comment)? + 1..].trim_ascii_start();
    }
    let line_len = if *comment.first()? == b'(' { memchr(b')', comment)? + 1 } else { 0 };
    needs_depth |= line_len > 0;
    let (word, rest) = leading_word(&comment[line_len..], b"/");
    let (score, is_alone) = word.strip_suffix(b",").map_or((word, rest.is_empty()), |score| (score, true));
    let has_depth = after_depth(rest).is_some() || after_depth(leading_word(rest, b"/").1).is_some();
    let centipawns = if let Some(centipawns) = parse_centipawns(score) {
        let is_signed = !score[0].is_ascii_digit();
        (is_signed && has_depth || is_search_report(score, rest)).then_some(centipawns)
    } else if score.contains(&b',') {
        let pointed: Vec<u8> = score.iter().map(|&byte| if byte == b',' { b'.' } else { byte }).collect();
        let is_signed = !score[0].is_ascii_digit();
        parse_pawns(&pointed).filter(|_| after_depth(rest).is_some() || is_signed && (has_depth || is_alone))
    } else {
        parse_pawns(score).filter(|_| has_depth || is_alone && !needs_depth)
    };
    let is_own = !needs_depth && rest == b"/0" && matches!(score, [b'+' | b'-', .., b'.', _, _]);
    Some((centipawns?, if is_own { Perspective::Own } else { Perspective::Unknown }))
}

/// Whether a bare integer is a score, and not a part of a draw's `1/2`, of a date or of a sentence.
fn is_search_report(score: &[u8], rest: &[u8]) -> bool {
    let Some(tail) = after_depth(rest) else { return false };
    let time = leading_word(tail, b",").0;
    let number = time.strip_suffix(b"ms").or(time.strip_suffix(b"s")).unwrap_or(time);
    let is_timed = tail.first().is_some_and(u8::is_ascii_whitespace) && parse_decimal(number).is_some();
    is_timed || tail.is_empty() && (score, rest) != (b"1", b"/2")
}

/// Finds White's score as `wv=0.31` or `wv=-M12`, among other keys and values.
fn white_value(comment: &[u8]) -> Option<(i32, Perspective)> {
    let starts_word = |&at: &usize| !comment[..at].last().is_some_and(u8::is_ascii_alphanumeric);
    let value = memchr_iter(b'w', comment).filter(starts_word).find_map(|at| comment[at..].strip_prefix(b"wv="))?;
    Some((parse_pawns(leading_word(value, b",").0)?, Perspective::Whites))
}

fn eval_command(comment: &[u8]) -> Option<Eval> {
    let operands = memchr_iter(b'[', comment).find_map(|at| comment[at..].strip_prefix(b"[%eval"))?;
    let (score, rest) = leading_word(operands, b",]");
    let depth = rest.trim_ascii().strip_prefix(b",").map(|depth| leading_word(depth, b"]").0);
    Some(match (depth, parse_centipawns(score), parse_mate(score)) {
        // ChessGUI writes this for a move from the book.
        (Some(b"0" | b"1"), Some(0), _) => return None,
        (Some(_), Some(centipawns), _) => Eval::Before(centipawns),
        (Some(_), _, Some(mate)) if score.starts_with(b"-") => Eval::Before(mate),
        (Some(_), _, Some(mate)) => Eval::Mate(mate),
        (None, Some(_), _) => Eval::Whole(parse_pawns(score)?),
        (_, _, mate) => Eval::After { centipawns: parse_pawns(score)?, has_point: mate.is_none() },
    })
}
