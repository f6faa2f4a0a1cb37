//! Valid data takes the diagnostic path only where bitlayout/docs/performance.md says so.
//!
//! The helpers in `backends` assert that of every valid case in the other files, and of the generated layouts. Here are the
//! hard ones at every bit, the other ways in, and the exceptions.

use std::fmt::Debug;

use bitlayout::{BitLayout, BitReader, BitWriter, ErrorKind, List, Order, StreamReader};
use bitlayout_tests::backends::{
    Computed, Trickle, allowing_the_diagnostic_path, decode, round_trip, watched, weighted,
};
use bitlayout_tests::model::{as_fields, pack};

#[derive(BitLayout, Debug, PartialEq)]
#[layout(order = msb)]
struct At<T>(u8, #[layout(pad_before = field_0)] T, u8);

fn at(bit_offset: u8, bytes: &[u8]) -> Vec<u8> {
    pack(Order::Msb, &[&[(bit_offset.into(), 8), (0, bit_offset.into())], &as_fields(bytes)[..], &[(0xa5, 8)]].concat())
}

#[track_caller]
fn at_every_bit<T: Debug + PartialEq>(value: impl Fn() -> T, bytes: &[u8])
where
    At<T>: BitLayout,
{
    for bit_offset in 0..8 {
        let (value, bytes) = (|| At(bit_offset, value(), 0xa5), at(bit_offset, bytes));
        round_trip(value(), &bytes);
        let mut written = Vec::new();
        assert_eq!(watched(|| BitWriter::new(&mut written, Order::Msb).write(&value())), (Ok(()), false));
        assert_eq!(watched(|| BitReader::new(&written, Order::Msb).read()), (Ok(value()), false));
        assert_eq!(watched(|| StreamReader::new(&bytes[..]).read()), (Ok(Some(value())), false));
    }
}

#[derive(BitLayout, Debug, PartialEq)]
#[layout(order = msb)]
struct Region(#[layout(byte_prefix = u8)] Vec<u16>);

#[derive(BitLayout, Debug, PartialEq)]
#[layout(order = lsb)]
struct OtherOrder(#[layout(prefix = u16)] Vec<u8>);

#[test]
fn an_order_of_its_own() {
    #[derive(BitLayout, Debug, PartialEq)]
    #[layout(order = msb)]
    struct Digits(u16, #[layout(bits = 4, order = lsb)] [u8; 2]);
    #[derive(BitLayout, Debug, PartialEq)]
    #[layout(order = lsb)]
    struct Large([u16; 40]);

    at_every_bit(|| Digits(0x0102, [3, 4]), &[1, 2, 0x43]);
    at_every_bit(|| Large([0x0102; 40]), &[2, 1].repeat(40));
    for len in [0, 62, 63, 300] {
        let bytes: Vec<u8> = (0..len).map(|index| index as u8).collect();
        at_every_bit(|| OtherOrder(bytes.clone()), &[&u16::to_le_bytes(len)[..], &bytes].concat());
    }
}

#[test]
fn regions_and_terminators() {
    #[derive(BitLayout, Debug, PartialEq)]
    #[layout(order = msb)]
    struct Texts(#[layout(bytes = 5, fill = b' ')] String, #[layout(terminator = b"\r\n")] String);
    #[derive(BitLayout, Debug, PartialEq)]
    #[layout(order = msb)]
    struct Triples(#[layout(byte_prefix = u8, bits = 3)] Vec<u8>);

    for len in [0, 1, 32, 33, 100] {
        at_every_bit(|| Region(vec![0x0102; len]), &[vec![2 * len as u8], [1, 2].repeat(len)].concat());
    }
    at_every_bit(|| Texts("a b".into(), "one\rtwo\nthree".into()), b"a b  one\rtwo\nthree\r\n");
    at_every_bit(|| Triples(vec![7; 8]), &[3, 0xff, 0xff, 0xff]);
}

#[test]
fn checksums() {
    #[derive(BitLayout, Debug, PartialEq)]
    #[layout(order = msb)]
    struct Summed<const N: usize> {
        data: [u8; N],
        #[layout(checksum = weighted, over = data..=check)]
        check: Computed,
    }

    // Ones at the places 1 to N add up to N (N + 1) / 2.
    at_every_bit(|| Summed { data: [1; 3], check: Computed(0) }, &[1, 1, 1, 0, 6]);
    at_every_bit(|| Summed { data: [1; 20], check: Computed(0) }, &[&[1; 20][..], &[0, 210]].concat());
    at_every_bit(|| Summed { data: [1; 70], check: Computed(0) }, &[&[1; 70][..], &2485u16.to_be_bytes()].concat());
}

#[test]
fn elements_that_take_no_bits() {
    #[derive(BitLayout, Debug, PartialEq)]
    #[layout(order = msb)]
    struct Run(u8, #[layout(prefix = u16, bits = field_0)] Vec<u8>);

    at_every_bit(|| Run(0, vec![0; 300]), &[0, 1, 44]);
    assert_eq!(decode::<[Run; 2]>(&[0, 0xff, 0xff, 0, 0, 1]).map(|runs| runs[1].1.len()), Ok(1));
    assert_eq!(decode::<[Run; 2]>(&[0, 0xff, 0xff, 0, 0, 2]).unwrap_err().kind(), ErrorKind::LimitExceeded);
}

#[test]
fn a_slow_stream() {
    let bytes = at(3, &[4, 1, 2, 3, 4]);
    let read = watched(|| StreamReader::new(Trickle::new(&bytes, 1)).read());
    assert_eq!(read, (Ok(Some(At(3, Region(vec![0x0102, 0x0304]), 0xa5))), false));
}

mod as_layout {
    use bitlayout::BitLayout;
    use bitlayout::custom::{Fault, Input, Output};

    pub fn decode<T: BitLayout>(input: &mut Input<'_>) -> Result<T, Fault> {
        input.read()
    }

    pub fn encode<T: BitLayout>(value: &T, output: &mut Output<'_>) -> Result<(), Fault> {
        output.write(value)
    }
}

/// Each case still gives the right value. A case that gains a fast path should be removed from the docs too.
#[test]
fn the_exceptions() {
    #[derive(BitLayout, Debug, PartialEq)]
    #[layout(order = msb)]
    struct Twice(#[layout(byte_prefix = u8)] Between);
    #[derive(BitLayout, Debug, PartialEq)]
    #[layout(order = msb)]
    struct Between(#[layout(pad_before = 4, pad_after = 4)] Region);
    #[derive(BitLayout, Debug, PartialEq)]
    #[layout(order = msb)]
    struct Lazy<'a>(#[layout(bits = 4)] u8, #[layout(bytes = 1)] List<'a, u8>);
    #[derive(BitLayout, Debug, PartialEq)]
    #[layout(bytes = 2, order = msb, endian = little)]
    struct Swapped(u8, #[layout(checksum = weighted, over = field_0..=field_0)] u8);
    #[derive(BitLayout, Debug, PartialEq)]
    #[layout(order = msb)]
    struct Coded(#[layout(with = as_layout)] u16);
    #[derive(BitLayout, Debug, PartialEq)]
    #[layout(order = msb)]
    struct InAWord(#[layout(with = as_layout, bits = 24)] Region);

    let (bytes, twice) = (at(3, &[4, 0x00, 0x20, 0x10, 0x20]), Twice(Between(Region(vec![0x0102]))));
    assert_eq!(watched(|| At::decode(&bytes)), (Ok(At(3, twice, 0xa5)), true));
    assert_eq!(watched(|| Lazy::decode(&[0x10, 0x20])), (Ok(Lazy(1, List::from(&[2]))), true));
    assert_eq!(watched(|| InAWord::decode(&[2, 1, 2])), (Ok(InAWord(Region(vec![0x0102]))), true));
    assert_eq!(watched(|| Swapped::decode(&[7, 7])), (Ok(Swapped(7, 7)), true));
    assert_eq!(watched(|| StreamReader::new(Trickle::new(&[1, 2], 1)).read()), (Ok(Some(Coded(0x0102))), true));
    let bytes = at(3, &[1, 0, 9]);
    assert_eq!(
        watched(|| StreamReader::new(Trickle::new(&bytes, 1)).read()),
        (Ok(Some(At(3, OtherOrder(vec![9]), 0xa5))), true)
    );
    allowing_the_diagnostic_path(|| round_trip(Swapped(7, 7), &[7, 7]));
}
