//! The fast paths for tags, moves and comments as programs write them.
//!
//! A fast path gives up on any other text and on any error. The lexer then reads one token, and the fast path is tried
//! again.

use super::comment::{Eval, Perspective, Scores};
use super::scoring::Scoring;
use crate::adapters::codec::Replay;
use crate::chess::swar::padded_bytes;
use crate::chess::{Score, SwarText, san};
use crate::kernel::Kernel;

/// The offset of the first of `delimiters` from `at` on, or else an offset at or past the end.
#[inline(always)]
fn find<const N: usize>(kernel: impl Kernel, text: &[u8], mut at: usize, delimiters: [u8; N]) -> usize {
    loop {
        match kernel.find(padded_bytes(text, at), delimiters) {
            Some(index) => return at + index,
            None if at < text.len() => at += 32,
            None => return at,
        }
    }
}

#[inline(always)]
fn is_space(byte: u8) -> bool {
    (byte == b' ') | (byte == b'\n') | (byte == b'\r')
}

/// The offset of the next byte that is no space.
#[inline(always)]
fn past_space(text: &[u8], mut at: usize) -> usize {
    while text.get(at).is_some_and(|&byte| is_space(byte)) {
        at += 1;
    }
    at
}

/// A tag such as `[Round "1"]`.
pub(super) struct TagPair<'a> {
    pub(super) start: usize,
    pub(super) name: &'a [u8],
    /// The value, with its quotes.
    pub(super) value: &'a [u8],
    pub(super) end: usize,
}

/// The next tag from `at` on.
#[inline(always)]
pub(super) fn tag(kernel: impl Kernel, text: &[u8], at: usize) -> Option<TagPair<'_>> {
    let start = past_space(text, at);
    let inside = text.get(start..)?.strip_prefix(b"[")?;
    let (name, rest) = inside.split_at(inside.iter().take_while(|byte| byte.is_ascii_alphabetic()).count());
    let len = find(kernel, rest.strip_prefix(b" \"")?, 0, *b"\"\\[\n\r");
    let (value, after) = rest[1..].split_at_checked(len + 2)?;
    let is_closed = !name.is_empty() && value.ends_with(b"\"") && after.starts_with(b"]");
    is_closed.then_some(TagPair { start, name, value, end: text.len() - after.len() + 1 })
}

/// A number such as `0.17`, `-1.5` or `+12.30`.
struct PawnScore {
    centipawns: i32,
    len: usize,
    /// Whether the number has a sign and two decimals, as this crate writes it.
    is_full: bool,
}

#[inline(always)]
fn pawns(text: SwarText) -> Option<PawnScore> {
    let (sign, sign_len) = text.sign();
    let (whole, whole_len) = text.skip(sign_len).number().filter(|&(whole, len)| whole < 320 && len <= 3)?;
    let point = text.skip(sign_len + whole_len);
    let [tenths, hundredths, more] = [1, 2, 3].map(|index| u32::from(point.byte(index).wrapping_sub(b'0')));
    let has_two = hundredths < 10;
    if (point.byte(0) != b'.') | (tenths > 9) | has_two & (more < 10) {
        return None;
    }
    Some(PawnScore {
        centipawns: sign * (100 * whole + 10 * tenths + u32::from(has_two) * hundredths) as i32,
        len: sign_len + whole_len + 2 + usize::from(has_two),
        is_full: has_two & (sign_len > 0),
    })
}

#[inline(always)]
fn past_one_space(text: &[u8], at: usize) -> usize {
    at + usize::from(text.get(at) == Some(&b' '))
}

/// The scores of the comment whose text starts at `at`, and where it ends.
#[inline(always)]
pub(super) fn comment(kernel: impl Kernel, text: &[u8], at: usize) -> Option<(Scores, usize)> {
    let at = past_one_space(text, at);
    let (scores, close) =
        if SwarText::at(text, at).starts_with(b"[%") { commands(kernel, text, at)? } else { report(kernel, text, at)? };
    (text.get(close) == Some(&b'}')).then_some((scores, close + 1))
}

/// Parses `+0.31`, `+0.31/12 0.3s` or `+0.31 12/20 159 377044`. Also returns where the closing brace should be.
#[inline(always)]
fn report(kernel: impl Kernel, text: &[u8], at: usize) -> Option<(Scores, usize)> {
    let (score, close) = (pawns(SwarText::at(text, at))?, find(kernel, text, at, *b"}[\n\r"));
    let rest = SwarText::at(text, at + score.len);
    let slash = if rest.starts_with(b" ") { rest.skip(1).skip(rest.skip(1).digits()) } else { rest };
    let has_depth = slash.starts_with(b"/") && slash.byte(1).is_ascii_digit();
    let has_no_depth = rest.starts_with(b"/0");
    // Whether more than space follows a depth of 0 is for the general parser to tell.
    let is_supported = at + score.len == close || has_depth && (!has_no_depth || rest.byte(2) == b'}');
    let perspective = if has_no_depth && score.is_full { Perspective::Own } else { Perspective::Unknown };
    is_supported.then_some((Scores { report: Some((score.centipawns, perspective)), eval: None }, close))
}

/// Parses commands such as `[%eval 0.17] [%clk 0:05:00]`. Also returns where they end.
#[inline(always)]
fn commands(kernel: impl Kernel, text: &[u8], mut at: usize) -> Option<(Scores, usize)> {
    let mut scores = Scores::default();
    while let next = SwarText::at(text, at)
        && next.starts_with(b"[%")
    {
        if !next.starts_with(b"[%eval") {
            at = find(kernel, text, at + 2, *b"]}[=\n\r");
        } else if next.byte(6) == b' ' && scores.eval.is_none() {
            let (eval, end) = eval(text, at + 7)?;
            (scores.eval, at) = (Some(eval), end);
        }
        if text.get(at) != Some(&b']') {
            return None;
        }
        at = past_one_space(text, at + 1);
    }
    Some((scores, at))
}

/// Parses the operand of an `[%eval]`, such as `0.17` or `25,18`. Also returns where it ends.
#[inline(always)]
fn eval(text: &[u8], at: usize) -> Option<(Eval, usize)> {
    let operand = SwarText::at(text, at);
    if let Some(PawnScore { centipawns, len, .. }) = pawns(operand) {
        return Some((Eval::After { centipawns, has_point: true }, at + len));
    }
    let (sign, sign_len) = operand.sign();
    let (size, len) = operand.skip(sign_len).number()?;
    let comma = SwarText::at(text, at + sign_len + len);
    let (_, depth_len) = comma.skip(1).number().filter(|&(depth, _)| comma.starts_with(b",") && depth > 1)?;
    Some((Eval::Before(Score::within_mate(sign * size as i32)), at + sign_len + len + 1 + depth_len))
}

/// Plays the moves of the main line from `end` on, and reads their comments. Returns where the last of them ends.
#[inline(always)]
pub(super) fn plies(
    text: &[u8],
    mut end: usize,
    replay: &mut Replay<'_, impl Kernel>,
    scoring: &mut Scoring<'_>,
) -> usize {
    loop {
        let mut at = past_space(text, end);
        let mut next = SwarText::at(text, at);
        if next.starts_with(b"{") {
            let Some((scores, after)) = comment(replay.maker.kernel(), text, at + 1) else { break };
            scoring.add(scores, replay.rows_mut());
            (end, at) = (after, past_space(text, after));
            next = SwarText::at(text, at);
        }
        if next.byte(0).is_ascii_digit() {
            let (digits, dots) = (next.digits(), next.skip(next.digits()));
            if !dots.starts_with(b".") {
                break;
            }
            at = past_space(text, at + digits + if dots.starts_with(b"...") { 3 } else { 1 });
            next = SwarText::at(text, at);
        }
        let Some((mv, mut len)) = san::parse_fast(&replay.maker, next) else { break };
        len += usize::from(next.byte(len) == b'+');
        if !is_space(next.byte(len)) || !replay.try_play(mv, scoring.next) {
            break;
        }
        (scoring.next, end) = (None, at + len);
    }
    end
}
