//! The scores in comments.

use memchr::memmem;

use crate::chess::Score;
use crate::chess::labels::parse_decimal;

/// Centipawns of `+1.31`, `-M5` or `#-3`. A number too large to store counts as a mate.
fn parse_pawns(text: &[u8]) -> Option<i32> {
    let mate = i32::from(Score::MATE);
    let (is_negative, moves) = match text {
        [b'-', b'M' | b'#', moves @ ..] | [b'M' | b'#', b'-', moves @ ..] => (true, moves),
        [b'+', b'M' | b'#', moves @ ..] | [b'M' | b'#', b'+', moves @ ..] | [b'M' | b'#', moves @ ..] => (false, moves),
        _ => {
            let centipawns = (parse_decimal(text)? * 100.0).round() as i32;
            return Some(if centipawns.unsigned_abs() <= 1 << 15 { centipawns } else { mate * centipawns.signum() });
        }
    };
    (!moves.is_empty() && moves.iter().all(u8::is_ascii_digit)).then_some(if is_negative { -mate } else { mate })
}

/// The text up to a space or one of `stops`, and the rest.
fn leading_word<'a>(text: &'a [u8], stops: &[u8]) -> (&'a [u8], &'a [u8]) {
    let text = text.trim_ascii();
    text.split_at(text.iter().take_while(|&&byte| !byte.is_ascii_whitespace() && !stops.contains(&byte)).count())
}

/// The mover's centipawns in `+1.31/12 0.3s`, `+1.31 14/40 159 377044` or `+1.31`, or with a decimal comma.
pub(super) fn engine_score(comment: &[u8]) -> Option<i32> {
    let (word, rest) = leading_word(comment, b"/");
    let (score, is_alone) = word.strip_suffix(b",").map_or((word, rest.is_empty()), |score| (score, true));
    let has_depth = |text: &[u8]| matches!(text, [b'/', b'0'..=b'9', ..]);
    // A bare integer may be anything, such as half of `1/2` or a count of seconds.
    let is_marked =
        score.iter().any(|byte| !byte.is_ascii_digit() && *byte != b',') || score.contains(&b',') && has_depth(rest);
    let is_score = is_marked && (is_alone || has_depth(rest) || has_depth(leading_word(rest, b"/").1));
    is_score
        .then(|| parse_pawns(&score.iter().map(|&byte| if byte == b',' { b'.' } else { byte }).collect::<Vec<_>>()))?
}

/// White's centipawns in `[%eval 0.17]` or `[%eval #-3]`, which may have a comma and a depth.
pub(super) fn eval_command(comment: &[u8]) -> Option<i32> {
    const COMMAND: &[u8] = b"[%eval";
    let (score, rest) = leading_word(&comment[memmem::find(comment, COMMAND)? + COMMAND.len()..], b",]");
    // In `25,18` the first number may be pawns, centipawns, or only the whole part.
    let is_ambiguous = rest.starts_with(b",") && !score.iter().any(|byte| b".#".contains(byte));
    parse_pawns(score).filter(|_| !is_ambiguous)
}
