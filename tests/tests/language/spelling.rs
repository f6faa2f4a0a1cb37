//! A type means the same behind an alias, a type parameter, a newtype or a `Box`.

use bitlayout::{BitLayout, ErrorKind, Order};
use bitlayout_tests::backends::{decode, decode_error, encode, encode_error, round_trip};
use bitlayout_tests::model::pack;

type Pair = [u16; 2];

#[derive(BitLayout, Clone, Copy, Debug, PartialEq)]
#[layout(bytes = 2, order = msb)]
struct Port(u16);

#[derive(BitLayout, Debug, PartialEq)]
#[layout(order = lsb)]
struct Big<T>(#[layout(endian = big)] T);

#[test]
fn endian_is_for_each_element() {
    #[derive(BitLayout, Debug, PartialEq)]
    #[layout(order = lsb)]
    struct Aliased(#[layout(endian = big)] Pair);
    #[derive(BitLayout, Debug, PartialEq)]
    struct Name([u8; 3]);
    #[derive(BitLayout, Debug, PartialEq)]
    #[layout(magic = b"AB")]
    struct Marked(u16);

    round_trip(Aliased([1, 2]), &[0, 1, 0, 2]);
    round_trip(Big([1u16, 2]), &[0, 1, 0, 2]);
    round_trip(Big(*b"abc"), b"abc");
    round_trip(Big([[1u16; 5]; 2]), &[0, 1].repeat(10));
    round_trip(Big([1f32]), &[0x3f, 0x80, 0, 0]);
    round_trip(Big(Name(*b"abc")), b"abc");
    round_trip(Big(Marked(1)), b"AB\0\x01");
}

#[test]
fn endian_is_for_the_word_that_narrower_elements_make() {
    round_trip(Big::<[bool; 16]>(std::array::from_fn(|index| index == 0)), &[0, 1]);
}

#[test]
fn integer_attributes_are_for_each_element() {
    type Deltas = [i16; 2];
    #[derive(BitLayout, Debug, PartialEq)]
    #[layout(order = msb)]
    struct Record {
        #[layout(bits = 4, range = 1..=9)]
        digits: Pair,
        #[layout(varint = 7, zigzag, order = lsb)]
        deltas: Deltas,
        #[layout(bits = digits[0])]
        varying: Pair,
        #[layout(bits = 32)]
        restated: Pair,
    }

    let record = Record { digits: [4, 2], deltas: [-1, 64], varying: [1, 15], restated: [1, 2] };
    round_trip(record, &[0x42, 1, 0x80, 1, 0x1f, 0, 1, 0, 2]);
    assert_eq!(decode_error::<Record>(&[0x4a; 9]), "digits[1] at byte 0, bit 4: 10 is outside 1..=9");
}

#[test]
fn none_is_the_integer_that_the_type_packs_to() {
    #[derive(BitLayout, Debug, PartialEq)]
    #[layout(order = lsb)]
    struct Low<T>(#[layout(none = 1)] Option<T>);
    #[derive(BitLayout, Debug, PartialEq)]
    #[layout(order = msb)]
    struct High<T>(#[layout(none = 1)] Option<T>);
    #[derive(BitLayout, Debug, PartialEq)]
    #[layout(bits = 16, order = msb, endian = little)]
    struct Register(u8, u8);
    #[derive(BitLayout, Debug, PartialEq)]
    struct Wrapper<T>(T);
    #[derive(BitLayout, Debug, PartialEq)]
    struct Swapped(#[layout(endian = big)] u16);

    round_trip(Low::<Port>(None), &[0, 1]);
    round_trip(Low(Some(Port(256))), &[1, 0]);
    assert_eq!(encode(&Low(Some(Port(1)))).unwrap_err().kind(), ErrorKind::Inconsistent);
    round_trip(High::<Port>(None), &[0, 1]);
    round_trip(Low::<Wrapper<Port>>(None), &[0, 1]);
    round_trip(Low::<Swapped>(None), &[0, 1]);
    round_trip(High::<Register>(None), &[1, 0]);
    round_trip(High::<Wrapper<Register>>(None), &[1, 0]);
}

#[test]
fn a_signed_catch_all_cannot_pass_for_a_listed_tag() {
    #[derive(BitLayout, Debug, PartialEq)]
    #[layout(order = msb, tag_bits = 8)]
    enum Code {
        #[layout(tag = 255)]
        Last,
        #[layout(other)]
        O(i8),
    }

    assert_eq!(encode_error(Code::O(-1)), "O.0 at byte 0, bit 0: -1 would read back as Last");
    round_trip(Code::O(-2), &[254]);
}

#[derive(BitLayout, Debug, PartialEq)]
#[layout(bits = 4)]
struct Digit(#[layout(bits = 4)] u8);

#[derive(BitLayout, Debug, PartialEq)]
#[layout(order = lsb)]
struct Outer<T>(T, u8);

#[test]
fn a_type_of_the_other_order_may_be_whole_bytes_by_its_arithmetic() {
    #[derive(BitLayout, Debug, PartialEq)]
    #[layout(order = msb)]
    struct Sized {
        bytes: u8,
        #[layout(bits = bytes * 8)]
        value: u64,
    }
    #[derive(BitLayout, Debug, PartialEq)]
    #[layout(order = msb)]
    struct Pairs(u8, #[layout(count = field_0 * 2)] Vec<Digit>);
    #[derive(BitLayout, Debug, PartialEq)]
    #[layout(order = msb)]
    struct Twice(u8, #[layout(count = field_0)] Vec<Digit>, #[layout(count = field_0)] Vec<Digit>);

    round_trip(Outer(Sized { bytes: 3, value: 0x010203 }, 9), &[3, 1, 2, 3, 9]);
    round_trip(Outer(Pairs(1, vec![Digit(1), Digit(2)]), 9), &[1, 0x12, 9]);
    round_trip(Outer(Twice(1, vec![Digit(1)], vec![Digit(2)]), 9), &[1, 0x12, 9]);
}

#[test]
fn what_the_compiler_cannot_prove_whole_is_never_padded_in_silence() {
    #[derive(BitLayout, Debug, PartialEq)]
    #[layout(order = msb)]
    struct Halved(u8, #[layout(count = field_0 / 2)] Vec<Digit>);

    round_trip(Outer(Halved(4, vec![Digit(1), Digit(2)]), 9), &[4, 0x12, 9]);
    let message = "0 at byte 0, bit 0: it has the other order, so it must be whole bytes, not 12 bits";
    assert_eq!(encode_error(Outer(Halved(2, vec![Digit(1)]), 9)), message);
    assert_eq!(decode_error::<Outer<Halved>>(&[2, 0x10, 9]), message);
}

#[test]
fn generic_types_may_hold_each_other() {
    #[derive(BitLayout, Debug, PartialEq)]
    #[layout(order = msb)]
    struct Tree<T>(T, Forest<T>);
    #[derive(BitLayout, Debug, PartialEq)]
    #[layout(order = msb)]
    struct Forest<T>(#[layout(prefix = u8)] Vec<Tree<T>>);
    #[derive(BitLayout, Debug, PartialEq)]
    #[layout(order = msb)]
    struct Ping<T: BitLayout>(Big<T>, bool, #[layout(when = field_1)] Option<Box<Pong<T>>>);
    #[derive(BitLayout, Debug, PartialEq)]
    #[layout(order = msb)]
    struct Pong<T: BitLayout>(Box<Ping<T>>);

    round_trip(Tree(1u16, Forest(vec![Tree(2, Forest(vec![]))])), &[0, 1, 1, 0, 2, 0]);
    let last = Box::new(Pong(Box::new(Ping(Big(2u8), false, None))));
    round_trip(Ping(Big(1), true, Some(last)), &pack(Order::Msb, &[(1, 8), (1, 1), (2, 8), (0, 1)]));
}

#[test]
fn a_parameter_needs_no_more_than_its_fields_do() {
    #[derive(BitLayout, Debug, PartialEq)]
    struct Id<Marker>(#[layout(with = marked, bits = 8)] std::marker::PhantomData<Marker>);
    mod marked {
        use bitlayout::custom::{Fault, Input, Output};

        pub fn decode<T: Default>(input: &mut Input<'_>) -> Result<T, Fault> {
            input.take(8).map(|_| T::default())
        }

        pub fn encode<T>(_: &T, output: &mut Output<'_>) -> Result<(), Fault> {
            output.put(7, 8)
        }
    }
    #[derive(BitLayout, Debug, PartialEq)]
    #[layout(order = msb)]
    struct Counted<T>(#[layout(varint = 7)] T, #[layout(count = field_0 + 1)] Vec<u8>);
    #[derive(BitLayout, Debug, PartialEq)]
    #[layout(order = msb)]
    struct Both<T, Marker>(T, Counted<T>, #[layout(prefix = u8)] Vec<Id<Marker>>);

    round_trip(Both::<u8, String>(1, Counted(0, vec![2]), vec![Id(Default::default())]), &[1, 0, 2, 1, 7]);
}

#[test]
fn a_struct_may_be_packed() {
    #[derive(BitLayout, Clone, Copy, Debug, PartialEq)]
    #[layout(bytes = 9, order = lsb, accessors)]
    #[repr(C, packed)]
    struct Header {
        flag: u8,
        length: u32,
        port: Port,
        #[layout(bits = 8)]
        pair: Pair,
    }
    #[derive(BitLayout, Clone, Copy, Debug, PartialEq)]
    #[layout(order = msb)]
    #[repr(Rust, packed(2))]
    struct Optional<T: Copy>(u8, #[layout(when = field_0 > 0)] Option<T>);

    round_trip(Header { flag: 1, length: 2, port: Port(3), pair: [4, 5] }, &[1, 2, 0, 0, 0, 0, 3, 4, 5]);
    round_trip(Optional(1, Some(2u32)), &[1, 0, 0, 0, 2]);
    assert_eq!(decode(&[0]), Ok(Optional::<u32>(0, None)));
}
