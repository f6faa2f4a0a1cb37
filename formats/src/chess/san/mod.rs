//! Reads and writes standard algebraic notation (SAN). The general parser is here; PGN tries `fast_path` before it.

mod fast_path;
mod write;

use cozy_chess::{BitBoard, Piece};

pub(crate) use self::fast_path::parse_fast;
pub(crate) use self::write::format_move;
use super::moves::{parse_castling, parse_file, parse_piece, parse_rank, parse_square};
use super::{Move, Position};
use crate::error::{Error, RecordFault};
use crate::kernel::Portable;

impl Position {
    /// The legal move that `Nf3`, `exd8=Q+` or `O-O` stands for. Long forms such as `Ng1-f3` are read too.
    pub fn parse_san(&self, text: &str) -> Result<Move, Error> {
        Ok(self.legal(parse(self, text.as_bytes())?)?)
    }

    /// A legal move in standard algebraic notation.
    pub fn san(&self, mv: Move) -> Result<String, Error> {
        let next = self.after(mv).ok_or_else(|| self.illegal(mv))?;
        Ok(format_move(Portable, self, mv, &next).bytes().map(char::from).collect())
    }
}

/// Splits a move's text into the squares that it may start on, its destination and its promotion.
fn split(position: &Position, mut text: &[u8]) -> Option<(BitBoard, cozy_chess::Square, Option<Piece>)> {
    let mut promotion = None;
    if let [rest @ .., last] = text
        && last.is_ascii_alphabetic()
    {
        promotion = Some(parse_piece(*last)?);
        text = rest.strip_suffix(b"=").unwrap_or(rest);
    }
    let (start, to) = text.split_at(text.len().checked_sub(2)?);
    let to = parse_square(to)?;
    let start = if let [rest @ .., b'x' | b'-' | b':'] = start { rest } else { start };
    let (piece, hints) = match start {
        [first, hints @ ..] if first.is_ascii_uppercase() => (Some(parse_piece(*first)?), hints),
        hints => (None, hints),
    };
    let pieces = position.pieces(piece.unwrap_or(Piece::Pawn));
    let origins = match *hints {
        [] if piece.is_none() => pieces & to.file().bitboard(),
        [] => pieces,
        [hint] => pieces & parse_file(hint).map(BitBoard::from).or(parse_rank(hint).map(BitBoard::from))?,
        _ if piece.is_none() => parse_square(hints)?.bitboard(),
        _ => pieces & parse_square(hints)?.bitboard(),
    };
    Some((origins & position.side(position.side_to_move()), to, promotion))
}

fn without_marks(text: &[u8]) -> &[u8] {
    &text[..text.len() - text.iter().rev().take_while(|byte| b"+#!?".contains(byte)).count()]
}

/// Parses a move. The result is legal unless it is castling, for which only the right is checked.
pub(crate) fn parse(position: &Position, written: &[u8]) -> Result<Move, RecordFault> {
    let mut text = without_marks(written);
    if let Some(capture) = [&b"ep"[..], b"e.p.", b"e.p"].into_iter().find_map(|suffix| text.strip_suffix(suffix)) {
        text = without_marks(capture);
    }
    if let Some(wing) = parse_castling(text) {
        return position.castling_or_fault(wing);
    }
    let (origins, to, promotion) = split(position, text).ok_or_else(|| RecordFault::unexpected(written, "a move"))?;
    let guesses = origins.iter().map(|from| position.guess_move(from, to, promotion));
    let mut legal = guesses.filter(|&mv| position.is_legal(mv));
    let written = written.escape_ascii();
    match (legal.next(), legal.next()) {
        (Some(mv), None) => Ok(mv),
        (Some(one), Some(other)) => {
            Err(RecordFault::invalid(format_args!("{written} could be {one} or {other} in {position}")))
        }
        (None, _) => Err(RecordFault::invalid(format_args!("{written} is illegal in {position}"))),
    }
}
