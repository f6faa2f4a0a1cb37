//! What only fixed layouts have: arrays, integers, and fields in place.

use bitlayout::{BitLayout, ErrorKind, FixedLayout, Order, WordLayout};
use bitlayout_tests::model::{pack, unsigned};

#[derive(BitLayout, Debug, PartialEq)]
#[layout(bits = 12, order = msb)]
struct Narrow(#[layout(bits = 4)] u8, u8);

#[derive(BitLayout, Debug, PartialEq)]
#[layout(bits = 16, order = msb, endian = little, accessors)]
struct Swapped {
    #[layout(bits = 6, range = 0..=50)]
    high: u8,
    #[layout(bits = 6)]
    middle: u8,
    #[layout(bits = 4)]
    low: u8,
}

#[test]
fn arrays_and_integers() {
    assert_eq!(Narrow::BITS, 12);
    assert_eq!(Narrow(0xa, 0xbc).to_bytes(), Ok([0xab, 0xc0]));
    assert_eq!(Narrow::from_bytes(&[0xab, 0xc0]), Ok(Narrow(0xa, 0xbc)));
    assert_eq!(Narrow(0xa, 0xbc).to_bits(), Ok(0xabc_u16));
    assert_eq!(Narrow::from_bits(0xabc), Ok(Narrow(0xa, 0xbc)));
    assert_eq!(Narrow::from_bits(0x1abc).unwrap_err().kind(), ErrorKind::Overflow);
    assert_eq!(Swapped { high: 1, middle: 2, low: 3 }.to_bits(), Ok(1 << 10 | 2 << 4 | 3));
    assert_eq!(Swapped::from_bits(1 << 10 | 2 << 4 | 3), Ok(Swapped { high: 1, middle: 2, low: 3 }));
}

macro_rules! in_place {
    ($test:ident, $order:ident, $Order:ident) => {
        #[test]
        fn $test() {
            #[derive(BitLayout)]
            #[layout(bits = 91, order = $order, accessors)]
            struct Record {
                #[layout(bits = 3)]
                a: u8,
                #[layout(bits = 2)]
                b: u8,
                #[layout(bits = 74)]
                c: u128,
                d: Narrow,
            }

            let rng = &mut fastrand::Rng::with_seed(4);
            let mut fields = [3, 2, 74, 12, 5].map(|bits| (unsigned(rng, bits), bits));
            let mut bytes = pack(Order::$Order, &fields);
            for _ in 0..200 {
                let index = rng.usize(..4);
                let value = unsigned(rng, fields[index].1);
                fields[index].0 = value;
                match index {
                    0 => Record::set_a(&mut bytes, value as u8),
                    1 => Record::set_b(&mut bytes, value as u8),
                    2 => Record::set_c(&mut bytes, value),
                    _ => Record::set_d(&mut bytes, Narrow((value >> 8) as u8, value as u8)),
                }
                .unwrap();
                assert_eq!(bytes, pack(Order::$Order, &fields));
                assert_eq!(Record::get_b(&bytes), Ok(fields[1].0 as u8));
                assert_eq!(Record::get_c(&bytes), Ok(fields[2].0));
                assert_eq!(Record::get_d(&bytes), Ok(Narrow((fields[3].0 >> 8) as u8, fields[3].0 as u8)));
            }
            assert_eq!(Record::get_a(&bytes[..11]).unwrap_err().kind(), ErrorKind::Truncated);
        }
    };
}

in_place!(lsb_fields_change_in_place, lsb, Lsb);
in_place!(msb_fields_change_in_place, msb, Msb);

#[test]
fn a_swapped_word_changes_in_place_and_an_error_changes_nothing() {
    let mut bytes = 0xffff_u16.to_le_bytes();
    Swapped::set_middle(&mut bytes, 2).unwrap();
    assert_eq!(u16::from_le_bytes(bytes), 63 << 10 | 2 << 4 | 15);
    assert_eq!(Swapped::get_middle(&bytes), Ok(2));
    assert_eq!(Swapped::get_high(&bytes).unwrap_err().to_string(), "high at byte 1, bit 0: 63 is outside 0..=50");
    assert_eq!(
        Swapped::set_low(&mut bytes, 16).unwrap_err().to_string(),
        "low at byte 0, bit 4: 16 does not fit 4 bits"
    );
    assert_eq!(u16::from_le_bytes(bytes), 63 << 10 | 2 << 4 | 15);
}

/// The word-level encoder has no way for these, and must hand them on and not refuse them.
#[test]
fn the_other_order_inside_a_byte_converts_to_an_array() {
    #[derive(BitLayout, Debug, PartialEq)]
    #[layout(bytes = 2, order = lsb)]
    struct InAWord(#[layout(bits = 4)] u8, #[layout(bits = 4, order = msb)] [u8; 2], #[layout(bits = 4)] u8);
    #[derive(BitLayout, Debug, PartialEq)]
    #[layout(bytes = 10, order = lsb)]
    struct Long(#[layout(bits = 4)] u8, #[layout(bits = 4, order = msb)] [u8; 2], #[layout(bits = 68)] u128);

    // The pair is the byte 0x23, placed four bits up.
    assert_eq!(InAWord(1, [2, 3], 4).to_bytes(), Ok([0x31, 0x42]));
    assert_eq!(Long(1, [2, 3], 4).to_bytes(), Ok([0x31, 0x42, 0, 0, 0, 0, 0, 0, 0, 0]));
    assert_eq!(InAWord::from_bytes(&[0x31, 0x42]), Ok(InAWord(1, [2, 3], 4)));
    assert_eq!(InAWord(1, [2, 16], 4).to_bytes().unwrap_err().path(), "1[1]");
}
