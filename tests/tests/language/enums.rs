//! Plain codes, catch-alls and tagged payloads.

use bitlayout::BitLayout;
use bitlayout_tests::backends::{decode_error, encode_error, round_trip};

#[derive(BitLayout, Debug, PartialEq)]
#[layout(bits = 16, endian = big)]
#[repr(u16)]
enum EtherType {
    Ipv4 = 0x0800,
    #[layout(other)]
    Other(u16),
}

#[test]
fn a_catch_all_keeps_its_byte_order() {
    round_trip(EtherType::Other(1), &[0x00, 0x01]);
    round_trip(EtherType::Ipv4, &[0x08, 0x00]);
    assert_eq!(encode_error(EtherType::Other(0x0800)), "Other.0 at byte 0, bit 0: 2048 would read back as Ipv4");
}

#[test]
fn an_unlisted_code_names_its_place() {
    const FIVE: isize = 5;
    #[derive(BitLayout, Debug, PartialEq)]
    #[layout(bits = 3)]
    enum Kind {
        Zero,
        Five = FIVE,
        Six,
    }
    #[derive(BitLayout, Debug, PartialEq)]
    #[layout(bits = 8, order = lsb)]
    struct Move {
        #[layout(bits = 5)]
        to: u8,
        #[layout(bits = 3)]
        kind: Kind,
    }
    #[derive(BitLayout, Debug, PartialEq)]
    struct Game {
        #[layout(rest)]
        moves: Vec<Move>,
    }

    round_trip(Game { moves: vec![Move { to: 1, kind: Kind::Six }, Move { to: 0, kind: Kind::Five }] }, &[0xc1, 0xa0]);
    assert_eq!(decode_error::<Game>(&[0, 0, 0xe0]), "moves[2].kind at byte 2, bit 5: 7 is not a Kind");
}

#[test]
fn tags_of_different_lengths() {
    #[derive(BitLayout, Debug, PartialEq)]
    #[layout(order = msb, tag_bits = 3)]
    enum High {
        #[layout(tag = 0, tag_bits = 1)]
        Short(#[layout(bits = 7)] u8),
        #[layout(tag = 0b110)]
        Long {
            #[layout(bits = 13, range = 1..)]
            value: u16,
        },
        #[layout(tag = 0b111)]
        Unit,
        #[layout(other)]
        Unknown(u8, #[layout(bits = 5)] u8),
    }
    #[derive(BitLayout, Debug, PartialEq)]
    #[layout(order = lsb)]
    enum Low {
        #[layout(tag = 0, tag_bits = 1)]
        Short(#[layout(bits = 7)] u8),
        #[layout(tag = 0b011, tag_bits = 3)]
        Long(#[layout(bits = 5)] u8),
    }

    round_trip(High::Short(0x41), &[0x41]);
    round_trip(High::Long { value: 0x102 }, &[0xc1, 0x02]);
    round_trip(High::Unit, &[0xe0]);
    round_trip(High::Unknown(0b101, 1), &[0xa1]);
    assert_eq!(decode_error::<High>(&[0xc0, 0]), "Long.value at byte 0, bit 3: 0 is outside 1..");
    assert_eq!(encode_error(High::Unknown(0b011, 0)), "Unknown.0 at byte 0, bit 0: 3 would read back as Short");
    assert_eq!(encode_error(High::Unknown(8, 0)), "Unknown.0 at byte 0, bit 0: 8 does not fit 3 bits");
    round_trip(Low::Short(1), &[0b10]);
    round_trip(Low::Long(1), &[0b1011]);
    assert_eq!(decode_error::<Low>(&[0b101]), "at byte 0, bit 0: 5 is not a Low");
}

#[test]
fn a_fixed_enum_with_payloads_and_magic() {
    #[derive(BitLayout, Debug, PartialEq)]
    #[layout(bytes = 3, order = lsb, magic = [0x7e], tag_bits = 4)]
    enum Frame {
        #[layout(tag = 1)]
        Ping(#[layout(bits = 12, at = 12)] u16),
        #[layout(tag = 2)]
        Data(#[layout(pad_before = 4)] u8),
    }

    round_trip(Frame::Ping(0xabc), &[0x7e, 0xc1, 0xab]);
    round_trip(Frame::Data(9), &[0x7e, 0x02, 9]);
    assert_eq!(Frame::BITS, 24);
}

#[test]
fn a_bad_tag_is_reported_at_the_length_that_shows_it() {
    #[derive(BitLayout, Debug, PartialEq)]
    #[layout(order = msb, tag_bits = 4)]
    enum Opcode {
        #[layout(tag = 1)]
        Short(#[layout(bits = 12)] u16),
        #[layout(tag = 0x00e0, tag_bits = 16)]
        Long,
    }

    assert_eq!(decode_error::<Opcode>(&[0x3e, 0x01]), "at byte 0, bit 0: 3 is not an Opcode");
    assert_eq!(decode_error::<Opcode>(&[0x3e]), "at byte 0, bit 0: 3 is not an Opcode");
    assert_eq!(decode_error::<Opcode>(&[0x00, 0xe1]), "at byte 0, bit 0: 225 is not an Opcode");
}
