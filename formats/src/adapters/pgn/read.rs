//! Builds a game from PGN tokens, playing and checking each move.

use super::fast_path;
use super::lexer::{Lexer, Token};
use super::scoring::Scoring;
use crate::adapters::codec::{Batch, Replay, SummaryNote};
use crate::chess::{Outcome, Position, fen, labels, san, words};
use crate::error::RecordFault;
use crate::kernel::Kernel;

/// The names, in lower case and without spaces, that stand for chess or Chess960.
const VARIANTS: [&str; 12] = [
    "",
    "standard",
    "normal",
    "chess",
    "classical",
    "fromposition",
    "chess960",
    "960",
    "fischerandom",
    "fischerrandom",
    "frc",
    "dfrc",
];

#[derive(Default)]
struct GameTags {
    start: Option<Position>,
    result: Option<Outcome>,
    /// Whether some tag has a name like those of the standard.
    is_plausible: bool,
}

impl GameTags {
    fn add(&mut self, name: &[u8], value: &[u8]) -> Result<(), RecordFault> {
        self.is_plausible = self.is_plausible || name.len() >= 3 && name.iter().all(u8::is_ascii_alphabetic);
        let is_repeated = if name.eq_ignore_ascii_case(b"FEN") {
            self.start.replace(fen::parse(words::unquote(value))?).is_some()
        } else if name.eq_ignore_ascii_case(b"Result") && !matches!(words::unquote(value), b"*" | b"?" | b"") {
            let result = labels::parse_result(words::unquote(value)).map_err(|fault| fault.in_field("Result"))?;
            self.result.replace(result).is_some()
        } else if name.eq_ignore_ascii_case(b"Variant") {
            let letters = value.iter().filter(|byte| byte.is_ascii_alphanumeric()).map(u8::to_ascii_lowercase);
            if !VARIANTS.iter().any(|known| known.bytes().eq(letters.clone())) {
                return Err(RecordFault::unexpected(words::unquote(value), "chess or Chess960").in_field("Variant"));
            }
            false
        } else {
            false
        };
        if is_repeated {
            Err(RecordFault::invalid("the game has this tag twice").in_field(name.escape_ascii()))
        } else {
            Ok(())
        }
    }
}

/// Adds the game at the start of `bytes` to `batch`, and returns its length. Tests turn `USES_FAST_PATHS` off, and
/// check that the result is the same.
#[inline(always)]
pub(super) fn game<const USES_FAST_PATHS: bool>(
    kernel: impl Kernel,
    bytes: &[u8],
    batch: &mut Batch,
) -> Result<usize, RecordFault> {
    let mut lexer = Lexer::new(bytes);
    let mut tags = GameTags::default();
    let mut scoring = Scoring::new(bytes, batch.settings);
    let mut next;
    loop {
        next = if USES_FAST_PATHS { lexer.next_tag(kernel) } else { lexer.next() };
        match next {
            Some((at, Token::Tag { name, value })) => tags.add(name, value).map_err(|fault| fault.after(at))?,
            Some((_, Token::Comment(text))) => scoring.read(text, &mut []),
            _ => break,
        }
    }
    let is_position = tags.start.is_some() && !batch.settings.keeps_empty_games;
    let mut replay = batch.replay(kernel, tags.start.unwrap_or_else(Position::start), tags.result);
    let mut has_marker = false;
    while let Some((at, token)) = next {
        has_marker |= matches!(token, Token::End(_));
        follow(token, &mut replay, &mut scoring, tags.result).map_err(|fault| fault.after(at))?;
        if USES_FAST_PATHS && lexer.is_in_main_line() {
            lexer.resume(fast_path::plies(bytes, lexer.end, &mut replay, &mut scoring));
        }
        next = lexer.next();
    }
    let (position, plies, result) = (replay.position(), replay.plies, replay.result);
    match scoring.next.take() {
        _ if plies == 0 && !tags.is_plausible => {
            return Err(RecordFault::unexpected(&bytes[..lexer.end], "a game's tags or moves"));
        }
        score if plies == 0 && (is_position || score.is_some()) => batch.push_position(position, score, result),
        _ => replay.finish(),
    }
    scoring.finish(result, batch);
    if plies > 0 && !has_marker {
        batch.notes.count(SummaryNote::NoEndMarker);
    }
    Ok(lexer.end)
}

#[inline(always)]
fn follow(
    token: Token<'_>,
    replay: &mut Replay<'_, impl Kernel>,
    scoring: &mut Scoring<'_>,
    tagged: Option<Outcome>,
) -> Result<(), RecordFault> {
    match token {
        Token::Move(text) => {
            let number = replay.position().fullmove_number();
            let played = match san::parse(&replay.position(), text) {
                Ok(mv) => replay.play(mv, scoring.next.take()),
                Err(fault) => Err(fault),
            };
            played.map_err(|fault| fault.in_field(format_args!("move {number}")))?;
        }
        Token::Comment(text) => scoring.read(text, replay.rows_mut()),
        Token::End(Some(marked)) => match tagged {
            Some(tagged) if tagged != marked => {
                return Err(RecordFault::invalid(format_args!(
                    "the game ends with {marked}, but its Result tag says {tagged}"
                )));
            }
            _ => replay.set_result(Some(marked)),
        },
        Token::End(None) | Token::Tag { .. } => {}
        Token::Broken(reason) => return Err(RecordFault::invalid(reason)),
    }
    Ok(())
}
