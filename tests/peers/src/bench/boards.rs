//! marlinformat's 32-byte board: with its nibbles unpacked, and as `formats` declares it.

use bitlayout::{BitLayout, FixedLayout};
use formats::marlin::PackedBoard;
use formats::{Format, Game};

use super::measure::compare_passes;
use crate::pass;

/// Every codec checks the result, and every encoder that the fields fit.
#[derive(BitLayout, Clone, Copy, Debug, PartialEq)]
#[layout(bytes = 32, order = lsb)]
pub struct Board {
    occupancy: u64,
    #[layout(bits = 4)]
    pieces: [u8; 32],
    #[layout(bits = 7)]
    en_passant: u8,
    black: bool,
    halfmove: u8,
    fullmove: u16,
    score: i16,
    #[layout(range = 0..=2)]
    result: u8,
    extra: u8,
}

/// A `Board` from the values of its fields, in order.
macro_rules! board {
    ($occupancy:expr, $pieces:expr, $en_passant:expr, $black:expr, $halfmove:expr, $fullmove:expr, $score:expr, $result:expr, $extra:expr $(,)?) => {
        ($result <= 2).then(|| super::Board {
            occupancy: $occupancy,
            pieces: $pieces,
            en_passant: $en_passant,
            black: $black,
            halfmove: $halfmove,
            fullmove: $fullmove,
            score: $score,
            result: $result,
            extra: $extra,
        })
    };
}

#[inline(always)]
fn part<const N: usize>(bytes: &[u8; 32], start: usize) -> [u8; N] {
    bytes[start..start + N].try_into().unwrap()
}

/// The nibbles of 16 bytes, by a function that splits one.
#[inline(always)]
fn nibbles<T: Copy>(bytes: [T; 16], split: impl Fn(T) -> [u8; 2]) -> [u8; 32] {
    let mut nibbles = [0; 32];
    for (pair, byte) in nibbles.as_chunks_mut().0.iter_mut().zip(bytes) {
        *pair = split(byte);
    }
    nibbles
}

mod by_hand {
    use super::{Board, nibbles, part};

    #[inline(always)]
    pub fn decode(bytes: &[u8; 32]) -> Option<Board> {
        let tail = u64::from_le_bytes(part(bytes, 24));
        let pieces = nibbles(part(bytes, 8), |byte| [byte, byte >> 4].map(|nibble| nibble & 15));
        let (occupancy, turn, result) = (u64::from_le_bytes(part(bytes, 0)), tail as u8, (tail >> 48) as u8);
        board!(
            occupancy,
            pieces,
            turn & 127,
            turn > 127,
            (tail >> 8) as u8,
            (tail >> 16) as u16,
            (tail >> 32) as i16,
            result,
            (tail >> 56) as u8
        )
    }

    #[inline(always)]
    pub fn encode(board: &Board) -> Option<[u8; 32]> {
        if board.pieces.iter().fold(0, |all, piece| all | piece) > 15 || board.en_passant > 127 || board.result > 2 {
            return None;
        }
        let mut bytes = [0; 32];
        bytes[..8].copy_from_slice(&board.occupancy.to_le_bytes());
        for (byte, &pair) in bytes[8..24].iter_mut().zip(board.pieces.as_chunks().0) {
            let pair = u16::from_le_bytes(pair);
            *byte = (pair | pair >> 4) as u8;
        }
        (bytes[24], bytes[25]) = (board.en_passant | u8::from(board.black) << 7, board.halfmove);
        bytes[26..28].copy_from_slice(&board.fullmove.to_le_bytes());
        bytes[28..30].copy_from_slice(&board.score.to_le_bytes());
        (bytes[30], bytes[31]) = (board.result, board.extra);
        Some(bytes)
    }
}

/// For the crates that wrap one integer: a word for the last eight bytes, and one for two nibbles.
macro_rules! word_decoder {
    ($tail:expr, $pair:expr, |$field:ident| $narrow:expr) => {
        #[inline(always)]
        pub fn decode(bytes: &[u8; 32]) -> Option<super::Board> {
            let tail = $tail(u64::from_le_bytes(super::part(bytes, 24)));
            let pieces = super::nibbles(super::part(bytes, 8), |byte| {
                [$pair(byte).low(), $pair(byte).high()].map(|$field| $narrow)
            });
            let $field = tail.en_passant();
            let occupancy = u64::from_le_bytes(super::part(bytes, 0));
            board!(
                occupancy,
                pieces,
                $narrow,
                tail.black(),
                tail.halfmove(),
                tail.fullmove(),
                tail.score() as i16,
                tail.result(),
                tail.extra()
            )
        }
    };
}

mod with_bilge {
    use bilge::prelude::*;

    #[bitsize(64)]
    #[derive(FromBits)]
    struct Tail {
        en_passant: u7,
        black: bool,
        halfmove: u8,
        fullmove: u16,
        score: u16,
        result: u8,
        extra: u8,
    }

    #[bitsize(8)]
    #[derive(FromBits)]
    struct Pair {
        low: u4,
        high: u4,
    }

    word_decoder!(Tail::from, Pair::from, |field| field.value());
}

mod with_bitbybit {
    use arbitrary_int::{u4, u7};

    #[bitbybit::bitfield(u64)]
    struct Tail {
        #[bits(0..=6, r)]
        en_passant: u7,
        #[bit(7, r)]
        black: bool,
        #[bits(8..=15, r)]
        halfmove: u8,
        #[bits(16..=31, r)]
        fullmove: u16,
        #[bits(32..=47, r)]
        score: u16,
        #[bits(48..=55, r)]
        result: u8,
        #[bits(56..=63, r)]
        extra: u8,
    }

    #[bitbybit::bitfield(u8)]
    struct Pair {
        #[bits(0..=3, r)]
        low: u4,
        #[bits(4..=7, r)]
        high: u4,
    }

    word_decoder!(Tail::new_with_raw_value, Pair::new_with_raw_value, |field| field.value());
}

mod with_bitfield_struct {
    #[bitfield_struct::bitfield(u64)]
    struct Tail {
        #[bits(7)]
        en_passant: u8,
        black: bool,
        halfmove: u8,
        fullmove: u16,
        score: u16,
        result: u8,
        extra: u8,
    }

    #[bitfield_struct::bitfield(u8)]
    struct Pair {
        #[bits(4)]
        low: u8,
        #[bits(4)]
        high: u8,
    }

    word_decoder!(Tail::from_bits, Pair::from_bits, |field| field);
}

mod with_binrw {
    use binrw::BinRead;

    #[derive(BinRead)]
    #[br(little)]
    struct Board(u64, [u8; 16], u8, u8, u16, i16, u8, u8);

    #[inline(always)]
    pub fn decode(bytes: &[u8; 32]) -> Option<super::Board> {
        let read = Board::read(&mut std::io::Cursor::new(bytes)).ok()?;
        board!(
            read.0,
            super::nibbles(read.1, |byte| [byte & 15, byte >> 4]),
            read.2 & 127,
            read.2 > 127,
            read.3,
            read.4,
            read.5,
            read.6,
            read.7
        )
    }
}

mod with_packed_struct {
    use packed_struct::prelude::*;

    #[derive(PackedStruct)]
    #[packed_struct(endian = "lsb", bit_numbering = "msb0")]
    pub struct Board {
        occupancy: u64,
        #[packed_field(element_size_bits = "4")]
        pieces: [u8; 32],
        #[packed_field(size_bits = "1")]
        black: bool,
        #[packed_field(size_bits = "7")]
        en_passant: u8,
        halfmove: u8,
        fullmove: u16,
        score: i16,
        result: u8,
        extra: u8,
    }

    #[inline(always)]
    pub fn decode(bytes: &[u8; 32]) -> Option<super::Board> {
        let read = Board::unpack(bytes).ok()?;
        // packed_struct reads the high nibble first.
        let pieces = std::array::from_fn(|index| read.pieces[index ^ 1]);
        board!(
            read.occupancy,
            pieces,
            read.en_passant,
            read.black,
            read.halfmove,
            read.fullmove,
            read.score,
            read.result,
            read.extra
        )
    }
}

mod with_deku {
    use deku::prelude::*;

    #[derive(DekuRead)]
    #[deku(endian = "little", bit_order = "lsb")]
    struct Board(u64, #[deku(bits = 4)] [u8; 32], #[deku(bits = 7)] u8, #[deku(bits = 1)] u8, u8, u16, u16, u8, u8);

    pub fn decode(bytes: &[u8; 32]) -> Option<super::Board> {
        let (_, read) = Board::from_bytes((bytes, 0)).ok()?;
        board!(read.0, read.1, read.2, read.3 == 1, read.4, read.5, read.6 as i16, read.7, read.8)
    }
}

/// The board with its nibbles left packed, and checked as `PackedBoard` checks them.
mod packed_by_hand {
    use super::{PackedBoard, part};

    pub type Fields = (u64, [u64; 2], Option<u8>, bool, u8, u16, i16, u8, u8);

    #[inline(always)]
    pub fn fields(board: PackedBoard) -> Fields {
        let pieces = [board.pieces.packed() as u64, (board.pieces.packed() >> 64) as u64];
        let black = board.side_to_move == formats::marlin::Side::Black;
        (
            board.occupancy,
            pieces,
            board.en_passant,
            black,
            board.halfmove_clock,
            board.fullmove_number,
            board.score,
            board.result as u8,
            board.extra,
        )
    }

    #[inline(always)]
    pub fn decode(bytes: &[u8; 32]) -> Option<Fields> {
        let pieces = [u64::from_le_bytes(part(bytes, 8)), u64::from_le_bytes(part(bytes, 16))];
        let sevens = |word: u64| word & word >> 1 & word >> 2 & 0x1111_1111_1111_1111;
        let square = bytes[24] & 127;
        if sevens(pieces[0]) | sevens(pieces[1]) != 0 || square > 64 || bytes[30] > 2 {
            return None;
        }
        let (fullmove, score) = (u16::from_le_bytes(part(bytes, 26)), i16::from_le_bytes(part(bytes, 28)));
        Some((
            u64::from_le_bytes(part(bytes, 0)),
            pieces,
            (square < 64).then_some(square),
            bytes[24] > 127,
            bytes[25],
            fullmove,
            score,
            bytes[30],
            bytes[31],
        ))
    }
}

pub fn run(games: &[Game]) {
    let file = peers::encode(games, Format::Marlin);
    let (bytes, _) = file.as_chunks::<32>();
    let boards: Vec<Board> = bytes.iter().map(|bytes| by_hand::decode(bytes).unwrap()).collect();
    compare_passes(
        "Board with its nibbles unpacked, decode",
        bytes,
        &boards,
        &[
            ("by hand", pass!(|bytes| by_hand::decode(bytes))),
            ("bitlayout", pass!(|bytes| Board::from_bytes(bytes).ok())),
            ("bitlayout, `peek`", pass!(|bytes| Board::peek(bytes))),
            ("bilge", pass!(|bytes| with_bilge::decode(bytes))),
            ("bitbybit", pass!(|bytes| with_bitbybit::decode(bytes))),
            ("bitfield-struct", pass!(|bytes| with_bitfield_struct::decode(bytes))),
            ("binrw", pass!(|bytes| with_binrw::decode(bytes))),
            ("packed_struct", pass!(|bytes| with_packed_struct::decode(bytes))),
            ("deku", pass!(|bytes| with_deku::decode(bytes))),
        ],
    );
    compare_passes(
        "Board with its nibbles unpacked, encode",
        &boards,
        bytes,
        &[
            ("by hand", pass!(|board| by_hand::encode(board))),
            ("bitlayout", pass!(|board| board.to_bytes().ok())),
            ("bitlayout, `encode_into`", |boards, out| {
                boards.iter().zip(out).try_for_each(|(board, out)| board.encode_into(out).ok().map(drop))
            }),
        ],
    );
    let fields: Vec<_> = bytes.iter().map(|bytes| packed_by_hand::decode(bytes).unwrap()).collect();
    compare_passes(
        "Board with its nibbles packed and checked, decode",
        bytes,
        &fields,
        &[
            ("by hand", pass!(|bytes| packed_by_hand::decode(bytes))),
            ("bitlayout", pass!(|bytes| PackedBoard::from_bytes(bytes).ok().map(packed_by_hand::fields))),
        ],
    );
}
