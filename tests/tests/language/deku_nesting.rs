//! Derived types as fields of deku's own.

use bitlayout::{BitLayout, Order};
use bitlayout_tests::model::{as_fields, pack};
use deku::prelude::*;

#[derive(BitLayout, Debug, PartialEq)]
#[layout(order = lsb, backend = deku)]
struct Little(#[layout(bits = 1)] u8, #[layout(bits = 23, range = 1..)] u32);

#[derive(BitLayout, Debug, PartialEq)]
#[layout(bits = 5, order = lsb, backend = deku)]
struct Narrow(bool, #[layout(bits = 4)] i8);

#[derive(BitLayout, Debug, PartialEq)]
#[layout(backend = deku, ctx(len: u8))]
struct Payload(#[layout(count = len)] Vec<u8>);

#[derive(BitLayout, Debug, PartialEq)]
#[layout(backend = deku)]
struct Port(u16);

#[derive(DekuRead, DekuWrite, Debug, PartialEq)]
struct Unaligned {
    #[deku(bits = 3)]
    len: u8,
    little: Little,
    narrow: Narrow,
    #[deku(bits = 2)]
    middle: u8,
    #[deku(ctx = "*len")]
    payload: Payload,
    #[deku(bits = 6)]
    last: u8,
}

#[test]
fn at_an_unaligned_offset() {
    let mut value = Unaligned {
        len: 2,
        little: Little(1, 255),
        narrow: Narrow(true, -2),
        middle: 1,
        payload: Payload(vec![7, 8]),
        last: 33,
    };
    let fields =
        [&[(2, 3)][..], &as_fields(&[0xff, 0x01, 0x00]), &[(0b11101, 5), (1, 2), (7, 8), (8, 8), (33, 6)]].concat();
    let bytes = pack(Order::Msb, &fields);
    assert_eq!(value.to_bytes().unwrap(), bytes);
    assert_eq!(Unaligned::try_from(&bytes[..]).unwrap(), value);

    assert!(matches!(Unaligned::try_from(&bytes[..2]), Err(DekuError::Incomplete(_))));
    assert_eq!(Unaligned::try_from(&[0; 7][..]), Err(DekuError::Parse("1 at byte 0, bit 4: 0 is outside 1..".into())));
    value.narrow.1 = 8;
    assert!(
        matches!(value.to_bytes(), Err(DekuError::InvalidParam(reason)) if reason.ends_with("8 does not fit 4 signed bits"))
    );
}

#[test]
fn under_dekus_endian_and_bit_order() {
    #[derive(DekuRead, DekuWrite, Debug, PartialEq)]
    #[deku(endian = "little")]
    struct LittleEndian(Port, Little, u16);
    #[derive(DekuRead, DekuWrite, Debug, PartialEq)]
    #[deku(bit_order = "lsb")]
    struct LowFirst(#[deku(bits = 3)] u8, Little, Narrow);

    let (value, bytes) = (LittleEndian(Port(0x102), Little(1, 255), 0x304), [2, 1, 0xff, 1, 0, 4, 3]);
    assert_eq!(value.to_bytes().unwrap(), bytes);
    assert_eq!(LittleEndian::try_from(&bytes[..]), Ok(value));
    let (value, bytes) =
        (LowFirst(5, Little(1, 255), Narrow(true, -2)), pack(Order::Lsb, &[(5, 3), (1, 1), (255, 23), (0b11101, 5)]));
    assert_eq!(value.to_bytes().unwrap(), bytes);
    assert_eq!(LowFirst::try_from(&bytes[..]), Ok(value));
}

#[test]
fn rest_counts_the_bits_that_the_parent_has_written() {
    #[derive(BitLayout, Debug, PartialEq)]
    #[layout(order = msb, backend = deku)]
    struct Digits(#[layout(rest, bits = 4)] Vec<u8>);
    #[derive(DekuRead, DekuWrite, Debug, PartialEq)]
    struct Parent(#[deku(bits = 4)] u8, Digits);

    let padded = Parent(1, Digits(vec![2, 3])).to_bytes();
    assert!(
        matches!(padded, Err(DekuError::InvalidParam(reason)) if reason.ends_with("would read back as an element"))
    );
    assert_eq!(Parent(1, Digits(vec![2, 3, 4])).to_bytes().unwrap(), [0x12, 0x34]);
    assert_eq!(Parent::try_from(&[0x12, 0x34][..]), Ok(Parent(1, Digits(vec![2, 3, 4]))));
}

#[test]
fn a_context_follows_the_parents_own_settings() {
    #[derive(BitLayout, Debug, PartialEq)]
    #[layout(backend = deku, ctx(len: u8, extra: u8))]
    struct Words(#[layout(count = len + extra)] Vec<u16>);
    #[derive(DekuRead, DekuWrite, Debug, PartialEq)]
    #[deku(endian = "little")]
    struct WithEndian(#[deku(ctx = "1")] Payload, #[deku(ctx = "1, 0")] Words);
    #[derive(DekuRead, DekuWrite, Debug, PartialEq)]
    #[deku(bit_order = "lsb")]
    struct WithOrder(#[deku(ctx = "1")] Payload, #[deku(ctx = "1, 0")] Words);
    #[derive(DekuRead, DekuWrite, Debug, PartialEq)]
    #[deku(endian = "big", bit_order = "lsb")]
    struct WithBoth(#[deku(ctx = "1")] Payload, #[deku(ctx = "1, 0")] Words);

    let (payload, words) = (|| Payload(vec![7]), || Words(vec![0x102]));
    assert_eq!(WithEndian(payload(), words()).to_bytes().unwrap(), [7, 2, 1]);
    assert_eq!(WithEndian::try_from(&[7, 2, 1][..]), Ok(WithEndian(payload(), words())));
    assert_eq!(WithOrder(payload(), words()).to_bytes().unwrap(), [7, 2, 1]);
    assert_eq!(WithOrder::try_from(&[7, 2, 1][..]), Ok(WithOrder(payload(), words())));
    assert_eq!(WithBoth(payload(), words()).to_bytes().unwrap(), [7, 1, 2]);
    assert_eq!(WithBoth::try_from(&[7, 1, 2][..]), Ok(WithBoth(payload(), words())));
}

#[test]
fn a_type_with_no_order_is_msb_in_a_parent_that_states_none() {
    #[derive(DekuRead, DekuWrite, Debug, PartialEq)]
    struct Plain(Port);

    assert_eq!(Plain(Port(0x102)).to_bytes().unwrap(), [1, 2]);
}

#[test]
fn cut_input_says_how_many_bits_are_missing() {
    #[derive(BitLayout, Debug, PartialEq)]
    #[layout(order = lsb, backend = deku)]
    struct Record(#[layout(prefix = u8)] Vec<u16>, [u8; 3], u16);
    #[derive(DekuRead, Debug, PartialEq)]
    struct Parent(#[deku(bits = 4)] u8, Record);

    let fields = [&[(0, 4), (2, 8)][..], &as_fields(&[9; 9])].concat();
    let bytes = pack(Order::Msb, &fields);
    for len in 2..bytes.len() {
        let missing = deku::error::NeedSize::new(84 - len * 8);
        assert_eq!(Parent::try_from(&bytes[..len]), Err(DekuError::Incomplete(missing)), "of {len} bytes");
    }
}

#[test]
fn the_bit_order_of_one_field_does_not_reach_the_next() {
    #[derive(DekuRead, DekuWrite, Debug, PartialEq)]
    struct Parent(#[deku(bit_order = "lsb")] Little, #[deku(bits = 24, endian = "big")] u32);

    let (value, bytes) = (Parent(Little(1, 255), 0x010203), [0xff, 1, 0, 1, 2, 3]);
    assert_eq!(value.to_bytes().unwrap(), bytes);
    assert_eq!(Parent::try_from(&bytes[..]), Ok(value));
}
