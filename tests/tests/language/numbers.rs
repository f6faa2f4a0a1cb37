//! Integers, bools, floats, ranges, varints and padding.

use arbitrary_int::{i12, u4};
use bitlayout::{BitLayout, ErrorKind};
use bitlayout_tests::backends::{decode, decode_error, encode, encode_error, round_trip};

#[test]
fn lsb_fields_that_straddle_bytes() {
    #[derive(BitLayout, Debug, PartialEq)]
    #[layout(order = lsb)]
    struct OneAnd24(#[layout(bits = 1)] u8, #[layout(bits = 24)] u32);
    #[derive(BitLayout, Debug, PartialEq)]
    #[layout(bits = 32, order = lsb)]
    struct TwentyAnd12(#[layout(bits = 20)] u32, #[layout(bits = 12)] u16);

    round_trip(OneAnd24(1, 255), &[0xff, 0x01, 0x00, 0x00]);
    round_trip(TwentyAnd12(0xabc, 0xdef), &[0xbc, 0x0a, 0xf0, 0xde]);
}

#[derive(BitLayout, Debug, PartialEq)]
#[layout(bits = 16, order = msb)]
struct Reading {
    flag: bool,
    #[layout(pad_before = 5, bits = 10, at = 6)]
    value: i16,
}

#[test]
fn signed_after_padding() {
    round_trip(Reading { flag: true, value: -2 }, &[0x83, 0xfe]);
    assert_eq!(decode(&[0xff, 0xfe]), Ok(Reading { flag: true, value: -2 }), "padding is ignored");
    round_trip(Reading { flag: false, value: -512 }, &[0x02, 0x00]);
    assert_eq!(
        encode_error(Reading { flag: false, value: 512 }),
        "value at byte 0, bit 6: 512 does not fit 10 signed bits"
    );
    assert!(encode(&Reading { flag: false, value: -513 }).is_err());
}

#[test]
fn a_negative_field_leaves_its_neighbours_alone() {
    #[derive(BitLayout, Debug, PartialEq)]
    #[layout(order = lsb)]
    struct Low(#[layout(bits = 2)] u8, #[layout(bits = 3)] i8, #[layout(bits = 3)] u8);
    #[derive(BitLayout, Debug, PartialEq)]
    #[layout(order = msb)]
    struct High(#[layout(bits = 2)] u8, #[layout(bits = 3)] i8, #[layout(bits = 3)] u8);

    round_trip(Low(0, -1, 0), &[0b0001_1100]);
    round_trip(High(0, -1, 0), &[0b0011_1000]);
}

#[test]
fn a_value_too_wide_is_an_error() {
    #[derive(BitLayout, Debug, PartialEq)]
    #[layout(order = lsb)]
    struct Id(bool, #[layout(bits = 31)] u32);

    assert_eq!(encode(&Id(false, u32::MAX)).unwrap_err().kind(), ErrorKind::Overflow);
    assert_eq!(encode_error(Id(false, u32::MAX)), "1 at byte 0, bit 1: 4294967295 does not fit 31 bits");
    round_trip(Id(false, u32::MAX >> 1), &[0xfe, 0xff, 0xff, 0xff]);
}

#[test]
fn floats_wide_bools_and_endian_overrides() {
    #[derive(BitLayout, Debug, PartialEq)]
    #[layout(order = msb)]
    struct Mixed {
        #[layout(range = 0.0..=1.0)]
        single: f32,
        #[layout(endian = little)]
        double: f64,
        #[layout(bits = 8)]
        flag: bool,
        #[layout(bits = 24, endian = little)]
        words: [i32; 2],
    }

    let mut bytes = [&1f32.to_be_bytes()[..], &(-2.5f64).to_le_bytes(), &[1, 0xfe, 0xff, 0xff, 1, 2, 3]].concat();
    round_trip(Mixed { single: 1.0, double: -2.5, flag: true, words: [-2, 0x030201] }, &bytes);
    bytes[12] = 2;
    assert_eq!(decode_error::<Mixed>(&bytes), "flag at byte 12, bit 0: 2 is not a bool");
    bytes[0] = 0x40;
    assert_eq!(decode_error::<Mixed>(&bytes), "single at byte 0, bit 0: 4.0 is outside 0.0..=1.0");
}

#[test]
fn range_and_none() {
    #[derive(BitLayout, Debug, PartialEq)]
    #[layout(bits = 16, order = lsb)]
    struct Target {
        #[layout(bits = 7, none = 64, range = ..=64)]
        square: Option<u8>,
        #[layout(bits = 9, none = -1)]
        delta: Option<i16>,
    }

    round_trip(Target { square: None, delta: None }, &[0xc0, 0xff]);
    round_trip(Target { square: Some(63), delta: Some(1) }, &[0xbf, 0x00]);
    assert_eq!(decode_error::<Target>(&[65, 0]), "square at byte 0, bit 0: 65 is outside ..=64");
    assert_eq!(
        encode_error(Target { square: Some(64), delta: None }),
        "square at byte 0, bit 0: the value is stored as 64, which would read back as None"
    );
    assert_eq!(encode_error(Target { square: Some(70), delta: None }), "square at byte 0, bit 0: 70 is outside ..=64");
}

/// The vectors are those of the Protocol Buffers encoding guide.
#[test]
fn varints_and_zigzag() {
    #[derive(BitLayout, Debug, PartialEq)]
    struct Unsigned(#[layout(varint = 7)] u32);
    #[derive(BitLayout, Debug, PartialEq)]
    struct Signed(#[layout(varint = 7, zigzag)] i32);
    #[derive(BitLayout, Debug, PartialEq)]
    #[layout(order = msb)]
    struct Small(#[layout(varint = 4)] u16, #[layout(bits = 6, zigzag)] i8);

    round_trip(Unsigned(150), &[0x96, 0x01]);
    round_trip(Unsigned(u32::MAX), &[0xff, 0xff, 0xff, 0xff, 0x0f]);
    round_trip(Signed(-2), &[3]);
    round_trip(Signed(i32::MAX), &[0xfe, 0xff, 0xff, 0xff, 0x0f]);
    round_trip(Signed(i32::MIN), &[0xff, 0xff, 0xff, 0xff, 0x0f]);
    round_trip(Small(0x2a, -32), &[0b1101_0000, 0b1011_1111]);
    assert_eq!(decode(&[0x81, 0x00]), Ok(Unsigned(1)), "a longer spelling is accepted");
    for too_long in [&[0xff, 0xff, 0xff, 0xff, 0x10][..], &[0x80; 9]] {
        assert_eq!(decode_error::<Unsigned>(too_long), "at byte 0, bit 0: the varint does not fit 32 bits");
    }
}

#[test]
fn arbitrary_int_types_and_aliases() {
    type Level = u16;
    const WIDTH: u32 = 8;
    #[derive(BitLayout, Debug, PartialEq)]
    #[layout(bits = 24, order = msb)]
    struct Packed(u4, i12, #[layout(bits = WIDTH)] Level);

    round_trip(Packed(u4::new(0xa), i12::new(-2), 7), &[0xaf, 0xfe, 7]);
}

#[test]
fn a_range_of_literals_suits_any_integer_type() {
    type Wide = u128;
    #[derive(BitLayout, Debug, PartialEq)]
    #[layout(bits = 16, order = msb)]
    struct Packed(#[layout(range = 1..=9)] u4, #[layout(range = -5..)] i12);
    #[derive(BitLayout, Debug, PartialEq)]
    #[layout(order = msb)]
    struct Ends<T>(#[layout(range = 1..)] Wide, #[layout(range = ..7)] T);

    round_trip(Packed(u4::new(9), i12::new(-5)), &[0x9f, 0xfb]);
    assert_eq!(decode_error::<Packed>(&[0xa0, 0]), "0 at byte 0, bit 0: 10 is outside 1..=9");
    assert_eq!(encode_error(Packed(u4::new(1), i12::new(-6))), "1 at byte 0, bit 4: -6 is outside -5..");
    round_trip(Ends(u128::MAX, 6u8), &[&[0xff; 16][..], &[6]].concat());
    assert!(decode::<Ends<Wide>>(&[0xff; 32]).is_err_and(|error| error.path() == "1"));
}

#[test]
fn magic_and_validate_run_both_ways() {
    #[derive(BitLayout, Debug, PartialEq)]
    #[layout(bytes = 4, order = lsb, magic = b"OK", validate = ordered)]
    struct Span(u8, u8);
    fn ordered(span: &Span) -> Result<(), String> {
        if span.0 <= span.1 { Ok(()) } else { Err(format!("{} is past {}", span.0, span.1)) }
    }

    round_trip(Span(1, 2), b"OK\x01\x02");
    assert_eq!(decode_error::<Span>(b"OX\x01\x02"), "at byte 1, bit 0: found 0x58 where the magic \"OK\" has 0x4b");
    assert_eq!(decode_error::<Span>(b"OK\x02\x01"), "at byte 0, bit 0: 2 is past 1");
    assert_eq!(encode_error(Span(2, 1)), "at byte 0, bit 0: 2 is past 1");
    assert_eq!(decode_error::<Span>(b"OK\x01\x02!"), "at byte 4, bit 0: 1 byte is left over after the Span");
    assert_eq!(decode_error::<Span>(b"OK\x01"), "1 at byte 3, bit 0: the input ends before this field does");
}
