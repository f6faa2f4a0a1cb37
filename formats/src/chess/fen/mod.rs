//! Reads and writes Forsyth-Edwards notation. The general parser is here; `fast_path` is tried before it.

mod fast_path;
mod write;

use std::fmt;
use std::str::FromStr;

use cozy_chess::{BitBoard, Color, File, Piece, Rank, Square};

pub(crate) use self::fast_path::parse_fast;
pub(crate) use self::write::{put, put_x_fen, write};
use super::moves::{parse_file, parse_piece, parse_square};
use super::{Board, Position, Setup, back_rank, below, square};
use crate::error::{Error, RecordFault};
use crate::kernel::Portable;

impl FromStr for Position {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        Ok(parse(text.as_bytes())?)
    }
}

impl fmt::Display for Position {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut text = Vec::new();
        write(Portable, self, &mut text);
        f.pad(&String::from_utf8_lossy(&text))
    }
}

/// Parses a FEN and nothing else.
pub(crate) fn parse(text: &[u8]) -> Result<Position, RecordFault> {
    match parse_prefix(text)? {
        (position, []) => Ok(position),
        (_, rest) => Err(RecordFault::unexpected(rest, "the end of the FEN").in_field("fen")),
    }
}

/// Parses four fields, and the clocks if they follow. Returns what comes after them.
pub(crate) fn parse_prefix(text: &[u8]) -> Result<(Position, &[u8]), RecordFault> {
    if let Some((position, len)) = parse_fast(Portable, text)
        && let rest @ ([] | [b' ' | b';', ..]) = &text[len..]
        && !starts_with_clock(rest.trim_ascii())
    {
        return Ok((position, rest.trim_ascii()));
    }
    parse_fields(text).map_err(|fault| fault.in_field("fen"))
}

fn parse_fields(text: &[u8]) -> Result<(Position, &[u8]), RecordFault> {
    let mut rest = text.trim_ascii();
    let board = parse_board(next_word(&mut rest))?;
    let side = match next_word(&mut rest) {
        b"w" | b"W" => Color::White,
        b"b" | b"B" => Color::Black,
        other => return Err(RecordFault::unexpected(other, "the side to move, w or b")),
    };
    let mut setup = Setup::new(board, side);
    setup.castling = parse_castling(next_word(&mut rest), &board)?;
    setup.en_passant = match next_word(&mut rest) {
        b"-" => None,
        word => Some(parse_square(word).ok_or_else(|| RecordFault::unexpected(word, "an en passant square or -"))?),
    };
    for clock in [&mut setup.halfmove, &mut setup.fullmove] {
        if starts_with_clock(rest) {
            *clock = parse_clock(next_word(&mut rest))?;
        }
    }
    Ok((setup.check(Portable)?, rest))
}

fn starts_with_clock(text: &[u8]) -> bool {
    matches!(text, [b'0'..=b'9' | b'-' | b'+', ..])
}

pub(crate) fn parse_clock(word: &[u8]) -> Result<u16, RecordFault> {
    let number = str::from_utf8(word).ok().and_then(|word| word.parse().ok());
    number.ok_or_else(|| RecordFault::unexpected(word, "a move counter from 0 to 65535"))
}

fn next_word<'a>(text: &mut &'a [u8]) -> &'a [u8] {
    let len = text.iter().position(|&byte| byte.is_ascii_whitespace() || byte == b';').unwrap_or(text.len());
    let (word, rest) = text.split_at(len);
    *text = rest.trim_ascii_start();
    word
}

fn parse_board(text: &[u8]) -> Result<Board, RecordFault> {
    let ranks = text.split(|&byte| byte == b'/');
    if ranks.clone().count() != 8 {
        return Err(RecordFault::unexpected(text, "a board of eight ranks with / between them"));
    }
    let mut board = Board::default();
    for (rank, letters) in Rank::ALL.into_iter().rev().zip(ranks) {
        let mut squares = 0;
        for &letter in letters {
            if let b'1'..=b'8' = letter {
                squares += usize::from(letter - b'0');
                continue;
            }
            let piece = parse_piece(letter)
                .ok_or_else(|| RecordFault::unexpected(&[letter], "a piece or a digit from 1 to 8"))?;
            if let Some(file) = File::try_index(squares) {
                board.put(Square::new(file, rank), color_of(letter), piece);
            }
            squares += 1;
        }
        if squares != 8 {
            return Err(RecordFault::invalid(format_args!("rank {rank} has {squares} squares, not 8")));
        }
    }
    Ok(board)
}

fn color_of(letter: u8) -> Color {
    if letter.is_ascii_uppercase() { Color::White } else { Color::Black }
}

fn home_rooks(board: &Board, color: Color) -> BitBoard {
    board.pieces(Piece::Rook) & board.side(color) & back_rank(color)
}

/// The rook that `K`, `Q`, `k` or `q` names.
fn outermost_rook(board: &Board, letter: u8) -> Option<Square> {
    let (rooks, queenside) = (home_rooks(board, color_of(letter)), below(board.king(color_of(letter))));
    if letter.eq_ignore_ascii_case(&b'k') {
        (rooks - queenside).0.checked_ilog2().map(|highest| square(highest as u8))
    } else {
        (rooks & queenside).next_square()
    }
}

fn parse_castling(text: &[u8], board: &Board) -> Result<BitBoard, RecordFault> {
    let unexpected = || RecordFault::unexpected(text, "castling rights such as KQkq, HAha or -");
    match text {
        b"-" => return Ok(BitBoard::EMPTY),
        [] => return Err(unexpected()),
        _ => {}
    }
    text.iter().try_fold(BitBoard::EMPTY, |rights, &letter| {
        let rook = match letter.to_ascii_lowercase() {
            b'k' | b'q' => outermost_rook(board, letter),
            file => (home_rooks(board, color_of(letter)) & parse_file(file).ok_or_else(unexpected)?.bitboard())
                .next_square(),
        };
        let missing = || {
            RecordFault::invalid(format_args!(
                "the right to castle {} has no king and rook in place",
                char::from(letter)
            ))
        };
        Ok(rights | rook.ok_or_else(missing)?.bitboard())
    })
}
