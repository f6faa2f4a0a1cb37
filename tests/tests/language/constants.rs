//! Tags, codes, bounds and sizes have their true values, whatever type Rust would guess.

use bitlayout::BitLayout;
use bitlayout_tests::backends::{decode, decode_error, encode_error, round_trip};

#[test]
fn a_discriminant_has_the_type_of_its_repr() {
    #[derive(BitLayout, Debug, PartialEq)]
    #[layout(bits = 64, order = msb)]
    #[repr(u64)]
    enum Wide {
        A = 1 << 31 | 1,
        B,
        C = !0,
    }
    #[derive(BitLayout, Debug, PartialEq)]
    #[layout(bits = 8)]
    #[repr(u8)]
    enum Byte {
        High = 0xff << 4,
        All = !0,
    }

    round_trip(Wide::A, &0x8000_0001_u64.to_be_bytes());
    round_trip(Wide::B, &0x8000_0002_u64.to_be_bytes());
    round_trip(Wide::C, &[0xff; 8]);
    round_trip(Byte::High, &[0xf0]);
    round_trip(Byte::All, &[0xff]);
}

#[test]
fn a_tag_is_exact() {
    const SHIFT: u32 = 31;
    const KIND: u8 = 0x81;
    #[derive(BitLayout, Debug, PartialEq)]
    #[layout(order = msb, tag_bits = 40)]
    enum Message {
        #[layout(tag = 1 << SHIFT | 1)]
        A(u8),
        #[layout(tag = KIND * 16)]
        B,
        #[layout(tag = !0)]
        C,
        #[layout(tag = (1 << SHIFT | 2) as u64)]
        D,
    }

    round_trip(Message::A(9), &[0, 0x80, 0, 0, 1, 9]);
    round_trip(Message::B, &[0, 0, 0, 0x08, 0x10]);
    round_trip(Message::C, &[0xff; 5]);
    round_trip(Message::D, &[0, 0x80, 0, 0, 2]);
}

#[test]
fn masks_are_as_rust_has_them() {
    const LOW: u8 = 0x0e;
    #[derive(BitLayout, Debug, PartialEq)]
    #[layout(order = msb, tag_bits = 16)]
    enum Masks {
        #[layout(tag = !(!0 << 4))]
        A(#[layout(bits = !(!0u32 << 3), range = 0..=!(!0 << 4), pad_after = 1)] u8),
        #[layout(tag = !(u32::MAX << 5))]
        B(#[layout(range = 0..=u8::MAX << 4)] u8),
        #[layout(tag = 0xabu8 << 4 | 0xabu8 >> 4)]
        C,
        #[layout(tag = !(LOW | 1))]
        D,
        #[layout(tag = !0 << 4)]
        E,
        #[layout(tag = LOW & !0 >> 5)]
        F,
    }

    round_trip(Masks::A(15), &[0, 15, 30]);
    round_trip(Masks::B(0xf0), &[0, 31, 0xf0]);
    assert!(decode::<Masks>(&[0, 15, 32]).is_err() && decode::<Masks>(&[0, 31, 0xf1]).is_err());
    round_trip(Masks::C, &[0, 0xba]);
    round_trip(Masks::D, &[0, 0xf0]);
    round_trip(Masks::E, &[0xff, 0xf0]);
    round_trip(Masks::F, &[0, 6]);
}

#[test]
fn a_none_code_is_exact() {
    type Alias = u16;
    #[derive(BitLayout, Debug, PartialEq, Default)]
    #[layout(order = msb)]
    struct Codes {
        #[layout(none = 1 << 31 | 1)]
        a: Option<u64>,
        #[layout(none = 0x8000_0000 | 1)]
        b: Option<u32>,
        #[layout(none = !0)]
        c: Option<u8>,
        #[layout(none = !0 >> 1)]
        d: Option<Alias>,
        #[layout(bits = 4, none = !1)]
        e: [Option<u8>; 2],
    }
    #[derive(BitLayout, Debug, PartialEq)]
    struct Top(#[layout(none = 0xffff_ffff_ffff_ffff_ffff_ffff_ffff_ffff)] Option<u128>);
    #[derive(BitLayout, Debug, PartialEq)]
    #[layout(order = lsb)]
    struct Zigzag(#[layout(zigzag, none = 255)] Option<i8>, #[layout(zigzag, none = -1)] Option<i8>);

    round_trip(Codes::default(), &[0, 0, 0, 0, 0x80, 0, 0, 1, 0x80, 0, 0, 1, 0xff, 0x7f, 0xff, 0xee]);
    round_trip(Top(None), &[0xff; 16]);
    round_trip(Zigzag(None, None), &[255, 255]);
    round_trip(Zigzag(Some(-1), Some(127)), &[1, 254]);
    assert!(encode_error(Zigzag(Some(-128), None)).ends_with("stored as 255, which would read back as None"));
}

#[test]
fn a_bound_is_exact() {
    const SHIFT: u32 = 7;
    type Alias = u8;
    #[derive(BitLayout, Debug, PartialEq)]
    #[layout(order = msb)]
    struct Half(#[layout(range = 0..1 << 127)] u128);
    #[derive(BitLayout, Debug, PartialEq)]
    #[layout(order = msb)]
    struct Whole(
        #[layout(range = 1..2 << 7)] u8,
        #[layout(range = 1..2 << SHIFT)] Alias,
        #[layout(range = 0..1 << 7)] i8,
    );
    #[derive(BitLayout, Debug, PartialEq)]
    struct NotAll(#[layout(range = ..!0)] u8);

    round_trip(Half(u128::MAX >> 1), &(u128::MAX >> 1).to_be_bytes());
    assert!(decode_error::<Half>(&[0xff; 16]).ends_with("is outside 0..170141183460469231731687303715884105728"));
    round_trip(Whole(255, 255, 127), &[255, 255, 127]);
    assert_eq!(decode_error::<Whole>(&[1, 0, 0]), "1 at byte 1, bit 0: 0 is outside 1..256");
    assert!(decode::<NotAll>(&[254]).is_ok() && decode::<NotAll>(&[255]).is_err());
}

#[test]
fn a_size_is_exact() {
    const WORDS: u8 = 40;
    #[derive(BitLayout, Debug, PartialEq)]
    #[layout(bits = WORDS * 8, order = msb)]
    struct Block(#[layout(bits = WORDS / 5, pad_after = WORDS * 8 - 8)] u8);

    round_trip(Block(1), &[&[1][..], &[0; 39]].concat());
}

#[test]
fn bytes_may_be_any_constant() {
    const REFERENCE: &[u8; 2] = b"OK";
    const SLICE: &[u8] = b"\r\n";
    const ARRAY: [u8; 1] = [0];
    #[derive(BitLayout, Debug, PartialEq)]
    #[layout(order = msb, magic = REFERENCE)]
    struct Lines(#[layout(terminator = SLICE)] String, #[layout(terminator = ARRAY)] String);

    round_trip(Lines("a".into(), "b".into()), b"OKa\r\nb\0");
}
