//! Writes a position as FEN, a rank at a time from tables.

use cozy_chess::{BitBoard, Color, Piece};

use super::outermost_rook;
use crate::chess::board::letter;
use crate::chess::{Board, Position, ShortText, TextWriter, Wing};
use crate::kernel::Kernel;

/// The letter of each of a board's codes.
const LETTERS: [u8; 16] = {
    let (mut table, mut index) = ([0; 16], 0);
    while index < 12 {
        let (color, piece) = (Color::ALL[index % 2], Piece::ALL[index / 2]);
        table[Board::code(color, piece) as usize] = letter(color, piece);
        index += 1;
    }
    table
};

/// For each byte, its eight bits spread out to one in each byte of a word.
static SPREAD: [u64; 256] = {
    let (mut table, mut bits) = ([0; 256], 1);
    while bits < 256 {
        table[bits] = table[bits / 2] << 8 | bits as u64 & 1;
        bits += 1;
    }
    table
};

/// For each occupancy of a rank, the rank's text and its length. The text is given as indexes into the rank's eight
/// letters followed by the digits 1 to 8.
static RANKS: ([[u8; 8]; 256], [u8; 256]) = {
    let (mut indexes, mut lens, mut step) = ([[0; 8]; 256], [0; 256], 0);
    while step < 256 * 8 {
        let (occupied, file) = (step / 8, step % 8);
        let len = lens[occupied] as usize;
        if occupied >> file & 1 == 0 && len > 0 && indexes[occupied][len - 1] >= 8 {
            indexes[occupied][len - 1] += 1;
        } else {
            indexes[occupied][len] = if occupied >> file & 1 == 1 { file as u8 } else { 8 };
            lens[occupied] += 1;
        }
        step += 1;
    }
    (indexes, lens)
};

/// Writes the FEN, with Chess960 rights as the files of their rooks.
#[inline(always)]
pub(crate) fn put(kernel: impl Kernel, position: &Position, writer: &mut TextWriter<'_>) {
    put_with(kernel, position, castling(position), writer);
}

/// Appends the FEN to `out`, in the form of `put`.
#[inline(always)]
pub(crate) fn write(kernel: impl Kernel, position: &Position, out: &mut Vec<u8>) {
    TextWriter::append(
        out,
        #[inline(always)]
        |writer| {
            put(kernel, position, writer);
        },
    );
}

/// Writes X-FEN, the form that is common in PGN: a right is a file only if its rook is not the outermost.
#[inline(always)]
pub(crate) fn put_x_fen(kernel: impl Kernel, position: &Position, writer: &mut TextWriter<'_>) {
    let outermost = b"KQkq".iter().filter_map(|&letter| outermost_rook(position.board(), letter));
    put_with(kernel, position, rights(position, position.castling_rooks() - outermost.collect()), writer);
}

#[inline(always)]
fn put_with(kernel: impl Kernel, position: &Position, rights: ShortText, writer: &mut TextWriter<'_>) {
    let (planes, occupied) = (position.board().0.0.map(u64::to_le_bytes), position.occupied().0.to_le_bytes());
    for rank in (0..8).rev() {
        let codes = planes.iter().rfold(0, |codes, plane| 2 * codes + SPREAD[usize::from(plane[rank])]);
        let letters = u64::from_le_bytes(kernel.shuffle_bytes(LETTERS, codes.to_le_bytes()));
        let symbols = u128::from(letters) | u128::from(u64::from_le_bytes(*b"12345678")) << 64;
        let occupied = usize::from(occupied[rank]);
        writer.put_first(kernel.shuffle_bytes(symbols.to_le_bytes(), RANKS.0[occupied]), RANKS.1[occupied].into());
        writer.put(ShortText::new(if rank > 0 { b"/" } else { b" " }));
    }
    let (space, dash) = (ShortText::new(b" "), ShortText::new(b"-"));
    let side = ShortText::new(&[b"wb"[position.side_to_move() as usize], b' ']);
    writer.put(side.and(rights).and(dash.only_if(rights.len() == 0)).and(space));
    writer.put(position.en_passant().map_or(dash, ShortText::square));
    writer.put(space.and(ShortText::number(position.halfmove_clock())));
    writer.put(space.and(ShortText::number(position.fullmove_number())));
}

#[inline(always)]
fn castling(position: &Position) -> ShortText {
    let rooks = position.castling_rooks();
    if rooks.is_empty() {
        return ShortText::default();
    }
    if position.is_chess960() {
        return rights(position, rooks);
    }
    let right = |name: u8, corner: u32| ShortText::new(&[name]).only_if(rooks.0 >> corner & 1 == 1);
    right(b'K', 7).and(right(b'Q', 0)).and(right(b'k', 63)).and(right(b'q', 56))
}

/// The castling rights. A right whose rook is in `by_file` is written as that rook's file.
fn rights(position: &Position, by_file: BitBoard) -> ShortText {
    let mut rights = ShortText::default();
    for color in Color::ALL {
        for (wing, name) in [(Wing::King, b'k'), (Wing::Queen, b'q')] {
            if let Some(rook) = position.castling_rook(color, wing) {
                let name = if by_file.has(rook) { b'a' + rook.file() as u8 } else { name };
                rights =
                    rights.and(ShortText::new(&[if color == Color::White { name.to_ascii_uppercase() } else { name }]));
            }
        }
    }
    rights
}
