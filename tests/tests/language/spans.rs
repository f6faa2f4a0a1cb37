//! Fields that are placed by bit number.

use bitlayout::{BitLayout, Diagram, Dump, WordLayout};
use bitlayout_tests::backends::{decode, decode_error, encode, encode_error, round_trip};
use fastrand::Rng;

#[derive(BitLayout, Clone, Copy, Debug, PartialEq)]
#[layout(bits = 2)]
enum Parity {
    None = 0,
    Even = 2,
    Odd = 3,
}

macro_rules! control {
    ($name:ident, $($attributes:tt)*) => {
        #[derive(BitLayout, Clone, Copy, Debug, PartialEq)]
        #[layout(bits = 32, $($attributes)*)]
        struct $name {
            #[layout(span = 0)]
            enable: bool,
            #[layout(span = [16..=19, 28..=31])]
            divider: i8,
            #[layout(span = 9..11)]
            parity: Parity,
            #[layout(span = 20..=22, range = 1..)]
            level: u8,
        }
    };
}

control!(Low, order = lsb);
control!(High, order = msb);
control!(Swapped, order = msb, endian = little);

#[test]
fn bits_count_from_the_low_end_of_the_integer_in_any_order() {
    // -27 is 0xe5.
    let (enable, divider, parity, level, word) = (true, -27, Parity::Odd, 4, 0xe045_0601u32);
    round_trip(Low { enable, divider, parity, level }, &word.to_le_bytes());
    round_trip(High { enable, divider, parity, level }, &word.to_be_bytes());
    round_trip(Swapped { enable, divider, parity, level }, &word.to_le_bytes());
    assert_eq!(High::from_bits(word | 0x0f80_f9fe).unwrap().to_bits(), Ok(word));
}

#[test]
fn an_error_points_at_the_first_bit_of_the_field_to_be_read() {
    assert_eq!(decode_error::<Low>(&[0, 2, 0x10, 0]), "parity at byte 1, bit 1: 1 is not a Parity");
    assert_eq!(decode_error::<High>(&[0, 0x10, 2, 0]), "parity at byte 2, bit 5: 1 is not a Parity");
    assert_eq!(decode_error::<Swapped>(&[0, 2, 0x10, 0]), "parity at byte 1, bit 5: 1 is not a Parity");
    let (enable, divider, parity, level) = (false, 0, Parity::None, 8);
    assert_eq!(encode_error(Low { enable, divider, parity, level }), "level at byte 2, bit 4: 8 does not fit 3 bits");
    assert_eq!(encode_error(High { enable, divider, parity, level }), "level at byte 1, bit 1: 8 does not fit 3 bits");
}

#[test]
fn the_schema_the_dump_and_the_diagram_know_the_pieces() {
    let divider = &Low::SCHEMA.fields[1];
    assert_eq!((divider.pieces().collect::<Vec<_>>(), divider.offset), (vec![16..=19, 28..=31], Some(16)));
    assert_eq!(High::SCHEMA.fields.iter().map(|field| field.offset.unwrap()).collect::<Vec<_>>(), [31, 0, 21, 9]);
    assert!(Diagram::of::<Low>().to_json().contains("\"span\": [[16, 19], [28, 31]]"));

    #[derive(BitLayout)]
    #[layout(bits = 16, order = msb)]
    struct Split {
        #[layout(span = [12..=15, 1..=4])]
        a: u8,
        #[layout(span = 6..=7)]
        b: u8,
    }
    assert!(Diagram::of::<Split>().to_text().contains("|a[3:0] |   0   | b |0|a[7:4] |0|"));
    let dump = Dump::of::<Split>(&[0x10, 0x84]).to_string();
    let rows: Vec<Vec<_>> = dump.lines().skip(1).map(|row| row.split_whitespace().collect()).collect();
    assert_eq!(rows, [vec!["0", "8", "10", "84", "a", "33"], vec!["1", "2", "10", "b", "2"]]);
}

#[test]
fn variants_share_the_word_with_their_tag() {
    #[derive(BitLayout, Debug, PartialEq)]
    #[layout(bits = 16, order = msb, tag_bits = 4)]
    enum Opcode {
        #[layout(tag = 1)]
        Jump(#[layout(span = [8..=11, 0..=3])] u8),
        #[layout(tag = 2)]
        Plain(#[layout(bits = 12)] u16),
        #[layout(other)]
        Other(u8, #[layout(span = 0)] bool),
    }
    #[derive(BitLayout, Debug, PartialEq)]
    #[layout(bytes = 2, order = lsb, magic = b"M")]
    struct Marked(#[layout(span = 15)] bool, #[layout(skip = !field_0)] bool, #[layout(span = 8..=9)] u8);

    round_trip(Opcode::Jump(0xab), &[0x1b, 0x0a]);
    round_trip(Opcode::Plain(0xabc), &[0x2a, 0xbc]);
    round_trip(Opcode::Other(9, true), &[0x90, 0x01]);
    round_trip(Marked(true, false, 2), b"M\x82");
}

#[test]
fn a_span_goes_with_the_attributes_of_a_value() {
    const MODE: u32 = 4;
    type Level = i8;
    #[derive(BitLayout, Debug, PartialEq)]
    #[layout(bits = 100, order = lsb)]
    struct Wide {
        #[layout(span = MODE..MODE + 2, none = 3)]
        mode: Option<u8>,
        #[layout(span = 0..=3, computed = flags.iter().filter(|flag| **flag).count())]
        set: u8,
        #[layout(span = [99, 8..=9])]
        flags: [bool; 3],
        #[layout(span = 12..=15, zigzag)]
        level: Level,
        #[layout(span = 16..=23, via = u8, scale = 0.5)]
        volts: f32,
        #[layout(span = 24..=31, with = bitlayout::codes::bcd)]
        minutes: u8,
        #[layout(span = 64..=95)]
        float: f32,
    }

    let wide = Wide { mode: None, set: 2, flags: [true, false, true], level: -2, volts: 1.5, minutes: 59, float: 1.0 };
    round_trip(wide, &[0x32, 0x32, 3, 0x59, 0, 0, 0, 0, 0, 0, 0x80, 0x3f, 0x08]);
}

#[test]
fn a_word_with_spans_nests_anywhere() {
    #[derive(BitLayout, Debug, PartialEq)]
    #[layout(bits = 5)]
    struct Rotated(#[layout(span = [4, 0..=2])] u8);
    #[derive(BitLayout, Debug, PartialEq)]
    #[layout(order = msb)]
    struct Holder(#[layout(bits = 3)] u8, Rotated, Low);

    let mut rng = Rng::with_seed(12);
    for _ in 0..200 {
        let (head, value, divider) = (rng.u8(..8), rng.u8(..16), rng.i8(..));
        let holder = Holder(head, Rotated(value), Low { enable: false, divider, parity: Parity::None, level: 1 });
        let bytes = [head << 5 | (value & 1) << 4 | value >> 1, 0, 0, 0x10 | divider as u8 & 15, divider as u8 & 0xf0];
        assert_eq!((encode(&holder).unwrap(), decode(&bytes)), (bytes.to_vec(), Ok(holder)));
    }
}
