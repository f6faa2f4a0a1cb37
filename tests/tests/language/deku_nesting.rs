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
