//! The fast path for a FEN as programs write it: four or six fields with one space between them.
//!
//! For any other text, and for any error, it returns `None` and leaves the work to the general parser.

use cozy_chess::{BitBoard, Color, Piece};

use super::parse_castling;
use crate::chess::board::letter;
use crate::chess::moves::parse_square;
use crate::chess::swar::{ONES, padded_bytes};
use crate::chess::{Board, Position, Setup, SquareCodes, SwarText};
use crate::kernel::Kernel;

/// The board is first expanded to a byte, or cell, for each square and slash. A rank with its slash takes nine.
const RANK_CELLS: usize = 9;
const SLASH: u8 = 0x10;

/// For each byte of text, the value of its cell and the number of cells that it covers, which is 0 for a byte that
/// cannot occur in a board.
static CELLS: [[u8; 2]; 256] = {
    let (mut table, mut index) = ([[0; 2]; 256], 0);
    while index < 12 {
        let (color, piece) = (Color::ALL[index % 2], Piece::ALL[index / 2]);
        table[letter(color, piece) as usize] = [Board::code(color, piece), 1];
        table[b'1' as usize + index % 8] = [0, 1 + index as u8 % 8];
        index += 1;
    }
    table[b'/' as usize] = [SLASH, 1];
    table
};

/// The board at the start of `text`, and its length.
#[inline(always)]
fn board(text: &[u8]) -> Option<(Board, usize)> {
    let (mut cells, mut filled, mut len) = ([0; 128], 0, 0);
    for byte in padded_bytes::<{ 8 * RANK_CELLS }>(text, 0) {
        let [cell, covered] = CELLS[usize::from(byte)];
        if covered == 0 {
            break;
        }
        cells[filled % 128] = cell;
        (filled, len) = (filled + usize::from(covered), len + 1);
    }
    let (mut planes, mut in_ranks, mut between) = ([0; 4], 0, SLASH);
    for rank in 0..8 {
        let codes = u64::from_le_bytes(padded_bytes(&cells, rank * RANK_CELLS));
        in_ranks |= codes;
        between &= if rank > 0 { cells[rank * RANK_CELLS - 1] } else { SLASH };
        for (bit, plane) in planes.iter_mut().enumerate() {
            // The product has the lowest bit of each byte in its highest byte.
            *plane = *plane << 8 | (codes >> bit & ONES).wrapping_mul(0x0102_0408_1020_4080) >> 56;
        }
    }
    let is_whole = filled == 8 * RANK_CELLS - 1 && between == SLASH && in_ranks & (ONES * u64::from(SLASH)) == 0;
    is_whole.then_some((Board(SquareCodes(planes)), len))
}

/// The legal position at the start of `text`, and the length of its fields. The caller must check that the FEN ends
/// there.
#[inline(always)]
pub(crate) fn parse_fast(kernel: impl Kernel, text: &[u8]) -> Option<(Position, usize)> {
    let (board, mut at) = board(text)?;
    let side = SwarText::at(text, at);
    let is_black = side.starts_with(b" b ");
    if !(is_black | side.starts_with(b" w ")) {
        return None;
    }
    let mut setup = Setup::new(board, Color::index(is_black.into()));
    at += 3;
    if side.skip(3).starts_with(b"- -") {
        at += 3;
    } else {
        let (castling, rest) = word(text.get(at..)?)?;
        let (en_passant, _) = word(rest.strip_prefix(b" ")?)?;
        setup.castling = if castling == b"-" { BitBoard::EMPTY } else { parse_castling(castling, &board).ok()? };
        setup.en_passant = if en_passant == b"-" { None } else { Some(parse_square(en_passant)?) };
        at += castling.len() + 1 + en_passant.len();
    }
    let next = SwarText::at(text, at);
    if next.starts_with(b" ") && next.byte(1).is_ascii_digit() {
        for clock in [&mut setup.halfmove, &mut setup.fullmove] {
            let field = SwarText::at(text, at);
            let (number, len) = field.skip(1).number().filter(|&(_, len)| field.starts_with(b" ") && len <= 5)?;
            (*clock, at) = (number.try_into().ok()?, at + 1 + len);
        }
    }
    Some((setup.check(kernel).ok()?, at))
}

/// Splits `text` at the first space or control byte, or after eight bytes.
#[inline(always)]
fn word(text: &[u8]) -> Option<(&[u8], &[u8])> {
    text.split_at_checked(SwarText::at(text, 0).len_from(b'!'))
}

#[cfg(test)]
mod tests {
    use super::super::{parse_fields, parse_prefix};
    use super::*;
    use crate::chess::samples::{game, garbled};
    use crate::error::Error;
    use crate::kernel::Portable;

    #[test]
    fn it_agrees_with_the_general_parser() {
        let mut rng = fastrand::Rng::with_seed(1);
        let positions: Vec<_> = (0..40).flat_map(|_| game(&mut rng, 120)).collect();
        for (mut position, _) in positions {
            position.set_clocks(rng.u16(..) >> rng.u8(..16), rng.u16(..) >> rng.u8(..16));
            let text = position.to_string();
            assert_eq!(parse_fast(Portable, text.as_bytes()), Some((position, text.len())));
            let without_clocks = text.rsplitn(3, ' ').last().unwrap();
            assert_eq!(parse_fast(Portable, without_clocks.as_bytes()).map(|(_, len)| len), Some(without_clocks.len()));
            for (round, rest) in ["", "", " ; id 3 ", ";"].repeat(15).into_iter().enumerate() {
                let text = if round < 40 { &text[..] } else { without_clocks };
                let bytes = garbled(&mut rng, &format!("{text}{rest}"));
                let general = parse_fields(&bytes).map_err(|fault| fault.in_field("fen"));
                let [fast, general] = [parse_prefix(&bytes), general].map(|parsed| match parsed {
                    Ok((position, rest)) => Ok((position, position.stored_en_passant(), rest)),
                    Err(fault) => Err(Error::from(fault).to_string()),
                });
                assert_eq!(fast, general, "{}", bytes.escape_ascii());
            }
        }
    }
}
