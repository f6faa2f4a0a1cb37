//! Types inside containers of the other order.

use bitlayout::{BitLayout, Order};
use bitlayout_tests::backends::{decode_error, round_trip};
use bitlayout_tests::model::{as_fields, pack};

#[derive(BitLayout, Debug, PartialEq)]
#[layout(bits = 12, order = msb)]
struct Narrow(#[layout(bits = 4, range = 0..=9)] u8, u8);

#[derive(BitLayout, Debug, PartialEq)]
#[layout(bytes = 18, order = msb)]
struct Wide(u128, #[layout(range = 1..)] u16);

#[derive(BitLayout, Debug, PartialEq)]
#[layout(order = msb)]
struct Varying(#[layout(prefix = u16)] Vec<u8>);

#[derive(BitLayout, Debug, PartialEq)]
struct Newtype(u16);

#[derive(BitLayout, Debug, PartialEq)]
#[layout(order = lsb)]
struct Container<T, const OFFSET: usize>(#[layout(bits = OFFSET)] u8, T, bool);

fn at_any_offset<T: BitLayout + std::fmt::Debug + PartialEq>(value: impl Fn() -> T, fields: &[(u128, usize)]) {
    let bytes = |offset| pack(Order::Lsb, &[&[(5, offset)], fields, &[(1, 1)]].concat());
    round_trip(Container::<T, 8>(5, value(), true), &bytes(8));
    round_trip(Container::<T, 3>(5, value(), true), &bytes(3));
}

#[test]
fn a_whole_byte_struct_keeps_its_bytes() {
    let bytes: Vec<u8> = (1..=18).collect();
    at_any_offset(|| Wide(0x0102_0304_0506_0708_090a_0b0c_0d0e_0f10, 0x1112), &as_fields(&bytes));
    at_any_offset(|| Varying(vec![0xab]), &as_fields(&[0, 1, 0xab]));
    assert_eq!(decode_error::<Container<Wide, 8>>(&[0; 20]), "1.1 at byte 17, bit 0: 0 is outside 1..");
}

#[test]
fn a_narrower_struct_is_its_integer() {
    at_any_offset(|| Narrow(9, 0xbc), &[(0x9bc, 12)]);
    assert_eq!(decode_error::<Container<Narrow, 8>>(&[0, 0, 0x0f]), "1.0 at byte 2, bit 3: 15 is outside 0..=9");
}

#[test]
fn a_newtype_takes_its_containers_order_or_its_contents() {
    #[derive(BitLayout, Debug, PartialEq)]
    #[layout(order = msb)]
    struct Big(Newtype, #[layout(endian = little)] Newtype);
    #[derive(BitLayout, Debug, PartialEq)]
    struct Wrapper(Narrow);

    at_any_offset(|| Newtype(0x102), &[(0x102, 16)]);
    round_trip(Big(Newtype(0x102), Newtype(0x102)), &[1, 2, 2, 1]);
    round_trip(Wrapper(Narrow(9, 0xbc)), &[0x9b, 0xc0]);
}

#[test]
fn a_word_may_have_the_other_byte_order() {
    #[derive(BitLayout, Debug, PartialEq)]
    #[layout(bits = 16, order = msb, endian = little)]
    struct HighFirst(#[layout(bits = 4, range = 0..=10)] u8, #[layout(bits = 12)] u16);
    #[derive(BitLayout, Debug, PartialEq)]
    #[layout(bits = 24, order = lsb, endian = big)]
    struct LowFirst(#[layout(bits = 4)] u8, #[layout(bits = 20)] u32);

    round_trip(HighFirst(0xa, 0xbcd), &[0xcd, 0xab]);
    round_trip(LowFirst(0xf, 0xabcde), &[0xab, 0xcd, 0xef]);
    at_any_offset(|| HighFirst(0xa, 0xbcd), &as_fields(&[0xcd, 0xab]));
    at_any_offset(|| LowFirst(0xf, 0xabcde), &as_fields(&[0xab, 0xcd, 0xef]));
    assert_eq!(decode_error::<HighFirst>(&[0, 0xf0]), "0 at byte 1, bit 0: 15 is outside 0..=10");
}
