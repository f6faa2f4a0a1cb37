//! Parses scores and results in the many spellings that people and programs use.

use crate::chess::{Outcome, Score, words};
use crate::error::RecordFault;

/// A number with an optional sign and fraction, and no exponent.
pub(crate) fn parse_decimal(text: &[u8]) -> Option<f64> {
    if text.is_ascii() && text.len() <= EXACT_DIGITS { short_decimal(text) } else { any_decimal(text) }
}

/// Any number of this many digits is exact in an `f64`, so one division rounds it as `str::parse` would.
const EXACT_DIGITS: usize = 15;

fn short_decimal(text: &[u8]) -> Option<f64> {
    let (sign, sign_len) = match text.first()? {
        b'-' => (-1.0, 1),
        first => (1.0, usize::from(*first == b'+')),
    };
    let (mut digits, mut divisor) = (0, 0);
    for &byte in &text[sign_len..] {
        match byte {
            b'0'..=b'9' => (digits, divisor) = (10 * digits + i64::from(byte - b'0'), 10 * divisor),
            b'.' if divisor == 0 => divisor = 1_i64,
            _ => return None,
        }
    }
    text.last()?.is_ascii_digit().then(|| sign * digits as f64 / divisor.max(1) as f64)
}

fn any_decimal(text: &[u8]) -> Option<f64> {
    let text = str::from_utf8(text).ok()?;
    let (sign, digits) = match text.strip_prefix(['-', '\u{2212}']) {
        Some(digits) => (-1.0, digits),
        None => (1.0, text.strip_prefix('+').unwrap_or(text)),
    };
    let is_plain = digits.bytes().all(|byte| byte.is_ascii_digit() || byte == b'.') && !digits.ends_with('.');
    Some(sign * digits.parse::<f64>().ok().filter(|_| is_plain)?)
}

/// Parses whole centipawns. A fraction is refused, as it may mean pawns.
pub(crate) fn parse_score(text: &[u8]) -> Result<Score, RecordFault> {
    let text = words::unquote(text);
    let whole = parse_decimal(text).filter(|&number| f64::from(number as i16) == number);
    let refusal = || RecordFault::unexpected(text, "whole centipawns from -32768 to 32767");
    whole.map(|number| Score::Centipawns(number as i16)).ok_or_else(refusal)
}

/// Parses a PGN result marker such as `1-0`. A bare number such as `1` is not accepted.
pub(crate) fn parse_marker(text: &[u8]) -> Option<Outcome> {
    if !matches!(text.first()?, b'0' | b'1' | 0x80..) {
        return None;
    }
    match str::from_utf8(text).ok()? {
        "1-0" | "1\u{2013}0" => Some(Outcome::WhiteWins),
        "0-1" | "0\u{2013}1" => Some(Outcome::BlackWins),
        "1/2-1/2" | "1/2" | "0.5-0.5" | "½-½" | "½\u{2013}½" | "½" => Some(Outcome::Draw),
        _ => None,
    }
}

pub(crate) fn parse_result(text: &[u8]) -> Result<Outcome, RecordFault> {
    let text = words::unquote(text);
    match parse_decimal(text).or_else(|| with_decimal_comma(text)) {
        Some(1.0) => Ok(Outcome::WhiteWins),
        Some(0.5) => Ok(Outcome::Draw),
        Some(0.0) => Ok(Outcome::BlackWins),
        _ => parse_marker(text).ok_or_else(|| RecordFault::unexpected(text, "1.0, 0.5 or 0.0, or 1-0, 1/2-1/2 or 0-1")),
    }
}

fn with_decimal_comma(text: &[u8]) -> Option<f64> {
    if let [whole, b',', tenths] = *text { parse_decimal(&[whole, b'.', tenths]) } else { None }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::chess::samples::garbled;

    #[test]
    fn short_decimals_read_alike() {
        let mut rng = fastrand::Rng::with_seed(1);
        for _ in 0..100_000 {
            let text = format!("{:+.*}", rng.usize(..12), (rng.f64() - 0.5) * 10f64.powi(rng.i32(0..12)));
            let start = rng.usize(..3).min(text.len());
            let bytes = garbled(&mut rng, &text[start..]);
            let [short, any] = [parse_decimal, any_decimal].map(|parse| parse(&bytes).map(f64::to_bits));
            assert_eq!(short, any, "{}", bytes.escape_ascii());
        }
    }
}
