//! viriformat's move and score, in four bytes. Every encoder refuses a field that does not fit.

use bitlayout::FixedLayout;
use formats::viri::{self, Move, MoveKind, Ply};
use formats::{Format, Game};

use super::measure::compare_passes;
use crate::pass;

#[inline(always)]
fn ply(from: u8, to: u8, promotion: u8, kind: u8, score: i16) -> Ply {
    let kind = match kind {
        0 => MoveKind::Plain,
        1 => MoveKind::EnPassant,
        2 => MoveKind::Castling,
        _ => MoveKind::Promotion,
    };
    Ply { mv: Move { from, to, promotion, kind }, score }
}

#[inline(always)]
fn fitting(ply: &Ply) -> Option<(u8, u8, u8, u8, i16)> {
    let Move { from, to, promotion, kind } = ply.mv;
    (from < 64 && to < 64 && promotion < 4).then_some((from, to, promotion, kind as u8, ply.score))
}

mod by_hand {
    use super::*;

    #[inline(always)]
    pub fn decode(bytes: &[u8; 4]) -> Option<Ply> {
        let word = u32::from_le_bytes(*bytes);
        Some(ply(
            (word & 63) as u8,
            (word >> 6 & 63) as u8,
            (word >> 12 & 3) as u8,
            (word >> 14 & 3) as u8,
            (word >> 16) as i16,
        ))
    }

    #[inline(always)]
    pub fn encode(ply: &Ply) -> Option<[u8; 4]> {
        let (from, to, promotion, kind, score) = fitting(ply)?;
        let mv = u32::from(from) | u32::from(to) << 6 | u32::from(promotion) << 12 | u32::from(kind) << 14;
        Some((mv | u32::from(score as u16) << 16).to_le_bytes())
    }
}

/// For the crates that wrap a `u32`, with a getter for each field.
macro_rules! word_codec {
    ($from_word:expr, |$field:ident| $narrow:expr, |$from:ident, $to:ident, $promotion:ident, $kind:ident, $score:ident| $to_word:expr) => {
        #[inline(always)]
        pub fn decode(bytes: &[u8; 4]) -> Option<formats::viri::Ply> {
            let word = $from_word(u32::from_le_bytes(*bytes));
            let (origin, target) = (
                {
                    let $field = word.origin();
                    $narrow
                },
                {
                    let $field = word.target();
                    $narrow
                },
            );
            let (promotion, kind) = (
                {
                    let $field = word.promotion();
                    $narrow
                },
                {
                    let $field = word.kind();
                    $narrow
                },
            );
            Some(super::ply(origin, target, promotion, kind, word.score() as i16))
        }

        #[inline(always)]
        pub fn encode(ply: &formats::viri::Ply) -> Option<[u8; 4]> {
            let ($from, $to, $promotion, $kind, $score) = super::fitting(ply)?;
            Some(u32::to_le_bytes($to_word))
        }
    };
}

mod with_bilge {
    use bilge::prelude::*;

    #[bitsize(32)]
    #[derive(FromBits)]
    struct Word {
        origin: u6,
        target: u6,
        promotion: u2,
        kind: u2,
        score: u16,
    }

    word_codec!(Word::from, |field| field.value(), |from, to, promotion, kind, score| {
        Word::new(u6::new(from), u6::new(to), u2::new(promotion), u2::new(kind), score as u16).into()
    });
}

mod with_bitbybit {
    use arbitrary_int::{u2, u6};

    #[bitbybit::bitfield(u32)]
    struct Word {
        #[bits(0..=5, rw)]
        origin: u6,
        #[bits(6..=11, rw)]
        target: u6,
        #[bits(12..=13, rw)]
        promotion: u2,
        #[bits(14..=15, rw)]
        kind: u2,
        #[bits(16..=31, rw)]
        score: u16,
    }

    word_codec!(Word::new_with_raw_value, |field| field.value(), |from, to, promotion, kind, score| {
        let word = Word::ZERO.with_origin(u6::new(from)).with_target(u6::new(to)).with_promotion(u2::new(promotion));
        word.with_kind(u2::new(kind)).with_score(score as u16).raw_value()
    });
}

mod with_bitfield_struct {
    #[bitfield_struct::bitfield(u32)]
    struct Word {
        #[bits(6)]
        origin: u8,
        #[bits(6)]
        target: u8,
        #[bits(2)]
        promotion: u8,
        #[bits(2)]
        kind: u8,
        score: u16,
    }

    word_codec!(Word::from_bits, |field| field, |from, to, promotion, kind, score| {
        Word::new()
            .with_origin(from)
            .with_target(to)
            .with_promotion(promotion)
            .with_kind(kind)
            .with_score(score as u16)
            .into_bits()
    });
}

mod with_binrw {
    use std::io::Cursor;

    use binrw::{BinRead, BinWrite};
    use modular_bitfield::prelude::*;

    #[bitfield]
    #[derive(BinRead, BinWrite, Clone, Copy)]
    #[br(map = Self::from_bytes)]
    #[bw(map = |&mv| Self::into_bytes(mv))]
    struct Move {
        origin: B6,
        target: B6,
        promotion: B2,
        kind: B2,
    }

    #[derive(BinRead, BinWrite)]
    #[brw(little)]
    struct Ply(Move, i16);

    #[inline(always)]
    pub fn decode(bytes: &[u8; 4]) -> Option<super::Ply> {
        let Ply(mv, score) = Ply::read(&mut Cursor::new(bytes)).ok()?;
        Some(super::ply(mv.origin(), mv.target(), mv.promotion(), mv.kind(), score))
    }

    #[inline(always)]
    pub fn encode(ply: &super::Ply) -> Option<[u8; 4]> {
        let (from, to, promotion, kind, score) = super::fitting(ply)?;
        let mut bytes = [0; 4];
        let mv = Move::new().with_origin(from).with_target(to).with_promotion(promotion).with_kind(kind);
        Ply(mv, score).write(&mut Cursor::new(&mut bytes[..])).ok().map(|()| bytes)
    }
}

mod with_deku {
    use deku::prelude::*;

    #[derive(DekuRead, DekuWrite)]
    #[deku(endian = "little", bit_order = "lsb")]
    struct Ply(#[deku(bits = 6)] u8, #[deku(bits = 6)] u8, #[deku(bits = 2)] u8, #[deku(bits = 2)] u8, u16);

    pub fn decode(bytes: &[u8; 4]) -> Option<super::Ply> {
        let (_, Ply(from, to, promotion, kind, score)) = Ply::from_bytes((bytes, 0)).ok()?;
        Some(super::ply(from, to, promotion, kind, score as i16))
    }

    pub fn encode(ply: &super::Ply) -> Option<[u8; 4]> {
        let (from, to, promotion, kind, score) = super::fitting(ply)?;
        let mut bytes = [0; 4];
        Ply(from, to, promotion, kind, score as u16).to_slice(&mut bytes).ok().map(|_| bytes)
    }
}

pub fn run(games: &[Game]) {
    let file = peers::encode(games, Format::Viri);
    let plies: Vec<Ply> =
        bitlayout::StreamReader::new(&file[..]).records::<viri::Game>().flat_map(|game| game.unwrap().plies).collect();
    let bytes: Vec<[u8; 4]> = plies.iter().map(|ply| by_hand::encode(ply).unwrap()).collect();
    compare_passes(
        "Move and score, decode",
        &bytes,
        &plies,
        &[
            ("by hand", pass!(|bytes| by_hand::decode(bytes))),
            ("bitlayout", pass!(|bytes| Ply::from_bytes(bytes).ok())),
            ("bilge", pass!(|bytes| with_bilge::decode(bytes))),
            ("bitbybit", pass!(|bytes| with_bitbybit::decode(bytes))),
            ("bitfield-struct", pass!(|bytes| with_bitfield_struct::decode(bytes))),
            ("binrw + modular-bitfield", pass!(|bytes| with_binrw::decode(bytes))),
            ("deku", pass!(|bytes| with_deku::decode(bytes))),
            ("bitlayout on deku", pass!(|bytes| bitlayout::deku_backend::decode(bytes).ok())),
        ],
    );
    compare_passes(
        "Move and score, encode",
        &plies,
        &bytes,
        &[
            ("by hand", pass!(|ply| by_hand::encode(ply))),
            ("bitlayout", pass!(|ply| ply.to_bytes().ok())),
            ("bilge", pass!(|ply| with_bilge::encode(ply))),
            ("bitbybit", pass!(|ply| with_bitbybit::encode(ply))),
            ("bitfield-struct", pass!(|ply| with_bitfield_struct::encode(ply))),
            ("binrw + modular-bitfield", pass!(|ply| with_binrw::encode(ply))),
            ("deku", pass!(|ply| with_deku::encode(ply))),
        ],
    );
}
