//! `bytes`, `byte_prefix` and `fill`.

use std::cell::Cell;

use bitlayout::{BitLayout, Dump, ErrorKind, FixedLayout, StreamReader};
use bitlayout_tests::backends::{Trickle, decode, decode_error, encode, encode_error, round_trip};

#[derive(BitLayout, Clone, Debug, PartialEq)]
#[layout(order = msb)]
struct Open(u8, #[layout(rest)] Vec<u16>);

#[derive(BitLayout, Clone, Debug, PartialEq)]
#[layout(order = msb)]
struct Framed {
    len: u8,
    #[layout(bytes = len)]
    body: Open,
    end: u8,
}

#[test]
fn rest_ends_where_its_region_does() {
    round_trip(Framed { len: 3, body: Open(1, vec![2]), end: 9 }, &[3, 1, 0, 2, 9]);
    round_trip(Framed { len: 1, body: Open(1, vec![]), end: 9 }, &[1, 1, 9]);
}

#[test]
fn too_few_bytes_or_too_many_is_an_error() {
    #[derive(BitLayout, Clone, Debug, PartialEq)]
    #[layout(order = msb)]
    struct Word(u8, #[layout(bytes = field_0)] u16);

    assert_eq!(
        decode_error::<Framed>(&[2, 1, 0, 2, 9]),
        "body.1[0] at byte 2, bit 0: the region ends before this field does"
    );
    assert_eq!(decode_error::<Word>(&[3, 0, 1, 2]), "1 at byte 3, bit 0: 1 byte is left over in the region");
    assert_eq!(
        decode_error::<Word>(&[3, 0]),
        "1 at byte 1, bit 0: a region of 3 bytes cannot fit the rest of the input"
    );
    assert_eq!(encode_error(Word(3, 1)), "1 at byte 1, bit 0: it takes 2 bytes, but its region has 3");
    assert_eq!(encode_error(Word(1, 1)), "1 at byte 1, bit 0: it takes 2 bytes, but its region has 1");
}

#[test]
fn only_the_end_of_the_input_asks_for_more() {
    let streamed = |bytes| StreamReader::new(Trickle::new(bytes, 1)).read::<Framed>().unwrap_err().kind();
    assert_eq!(streamed(&[5, 1, 0, 2]), ErrorKind::Truncated);
    assert_eq!(streamed(&[2, 1, 0, 2, 9]), ErrorKind::InvalidValue);
}

#[test]
fn a_prefix_may_be_a_newtype() {
    #[derive(BitLayout, Clone, Debug, PartialEq)]
    struct U24(#[layout(bits = 24)] u32);
    #[derive(BitLayout, Clone, Debug, PartialEq)]
    struct Varint(#[layout(varint = 7)] u16);
    #[derive(BitLayout, Clone, Debug, PartialEq)]
    struct Nibble(#[layout(bits = 4)] u8);
    #[derive(BitLayout, Clone, Debug, PartialEq)]
    #[layout(order = msb)]
    struct Lengths(
        #[layout(byte_prefix = U24)] Vec<u16>,
        #[layout(byte_prefix = Varint)] String,
        #[layout(prefix = U24)] Vec<u16>,
    );
    #[derive(BitLayout, Clone, Debug, PartialEq)]
    #[layout(order = msb)]
    struct Short(#[layout(byte_prefix = Nibble)] Vec<u8>);
    #[derive(BitLayout, Clone, Debug, PartialEq)]
    #[layout(order = msb)]
    struct Little(#[layout(byte_prefix = u16, endian = little)] Vec<u16>);

    let bytes = [&[0, 0, 2, 0, 7, 0x82, 1][..], &[b'a'; 130], &[0, 0, 1, 0, 8]].concat();
    round_trip(Lengths(vec![7], "a".repeat(130), vec![8]), &bytes);
    round_trip(Short(vec![0xab, 0xcd]), &[0x2a, 0xbc, 0xd0]);
    round_trip(Little(vec![1]), &[2, 0, 1, 0]);
    assert_eq!(encode_error(Short(vec![0; 16])), "at byte 0, bit 0: 16 does not fit 4 bits");
    let long = Lengths(vec![], "a".repeat(1 << 16), vec![]);
    assert_eq!(encode_error(long), "1 at byte 3, bit 0: the length is 65536, which its prefix cannot hold");
}

#[test]
fn fill_pads_a_value_and_comes_off_again() {
    #[derive(BitLayout, Clone, Debug, PartialEq)]
    #[layout(bytes = 11, order = msb, accessors)]
    struct Label {
        #[layout(bytes = 4, fill = b' ')]
        name: String,
        #[layout(bytes = 4, fill = 0)]
        words: Vec<u16>,
        #[layout(bytes = 3, fill = 0xff, terminator = [0])]
        note: String,
    }

    let label = Label { name: " a".into(), words: vec![0x100], note: "b".into() };
    round_trip(label.clone(), b" a  \x01\0\0\0b\0\xff");
    round_trip(Label { name: "full".into(), words: vec![0, 1], note: "".into() }, b"full\0\0\0\x01\0\xff\xff");
    assert_eq!(decode(b" a  \x01\0\0\0b\0?"), Ok(label.clone()));
    let error = |name: &str, words| encode_error(Label { name: name.into(), words, note: "".into() });
    assert_eq!(error("a ", vec![]), "name[1] at byte 1, bit 0: the last element would read back as fill");
    assert_eq!(error("a", vec![1, 0]), "words[1] at byte 6, bit 0: the last element would read back as fill");
    assert_eq!(error("large", vec![]), "name at byte 0, bit 0: it takes 5 bytes, but its region has 4");
    let mut bytes = label.to_bytes().unwrap();
    Label::set_name(&mut bytes, "xyz".into()).unwrap();
    assert_eq!((&bytes[..5], Label::get_note(&bytes)), (&b"xyz \x01"[..], Ok("b".into())));
}

#[test]
fn only_a_last_element_that_is_fill_in_every_byte_is_refused() {
    #[derive(BitLayout, Clone, Debug, PartialEq)]
    #[layout(order = lsb)]
    struct Levels(#[layout(bytes = 6, fill = 0xff, bits = 24)] Vec<i32>);

    round_trip(Levels(vec![-1, -2]), &[0xff, 0xff, 0xff, 0xfe, 0xff, 0xff]);
    round_trip(Levels(vec![0xffff]), &[0xff, 0xff, 0, 0xff, 0xff, 0xff]);
    assert_eq!(encode_error(Levels(vec![5, -1])), "[1] at byte 3, bit 0: the last element would read back as fill");
}

#[test]
fn a_region_is_whole_bytes_wherever_it_starts() {
    #[derive(BitLayout, Clone, Debug, PartialEq)]
    #[layout(order = msb)]
    struct Unaligned(bool, #[layout(byte_prefix = u8, bits = 4)] Vec<u8>, #[layout(bits = 7)] u8);
    #[derive(BitLayout, Clone, Debug, PartialEq)]
    #[layout(order = lsb)]
    struct Digits(#[layout(bytes = 2, fill = 0, bits = 4)] Vec<u8>);

    round_trip(Unaligned(true, vec![0xf, 0], 1), &[0x80, 0xf8, 0x01]);
    assert_eq!(encode(&Unaligned(true, vec![1], 1)).unwrap_err().kind(), ErrorKind::Inconsistent);
    round_trip(Digits(vec![1, 0]), &[0x01, 0]);
    assert_eq!(encode_error(Digits(vec![1])), "at byte 0, bit 0: it takes 4 bits, and a region is whole bytes");
}

#[test]
fn regions_lie_in_words_options_and_the_other_order() {
    #[derive(BitLayout, Clone, Debug, PartialEq)]
    #[layout(order = lsb)]
    struct Name(#[layout(bytes = 2, fill = 0)] String);
    #[derive(BitLayout, Clone, Debug, PartialEq)]
    #[layout(order = msb)]
    struct Mixed(
        bool,
        #[layout(when = field_0, byte_prefix = u8)] Option<Vec<Name>>,
        #[layout(bits = 7)] u8,
        [Name; 2],
    );

    let name = |text: &str| Name(text.into());
    round_trip(Mixed(false, None, 1, [name("a"), name("bc")]), b"\x01a\0bc");
    round_trip(Mixed(true, Some(vec![name("@")]), 1, [name(""), name("")]), &[0x81, 0x20, 0, 1, 0, 0, 0, 0]);
}

#[test]
fn a_size_of_none_reads_to_the_end_and_is_not_written() {
    #[derive(BitLayout, Clone, Debug, PartialEq)]
    #[layout(order = msb)]
    struct Piped(#[layout(none = 255)] Option<u8>, #[layout(bytes = field_0)] Vec<u8>);

    assert_eq!(decode(&[255, 1, 2]), Ok(Piped(None, vec![1, 2])));
    round_trip(Piped(Some(2), vec![1, 2]), &[2, 1, 2]);
    assert_eq!(encode(&Piped(None, vec![1])).unwrap_err().kind(), ErrorKind::Inconsistent);
}

#[test]
fn a_claimed_length_reserves_nothing() {
    #[derive(BitLayout, Clone, Debug, PartialEq)]
    #[layout(order = msb)]
    struct Huge(#[layout(byte_prefix = u64)] Vec<u64>);
    #[derive(BitLayout, Clone, Debug, PartialEq)]
    #[layout(order = msb)]
    struct Inner(#[layout(byte_prefix = u8)] Huge, #[layout(rest)] Vec<u8>);
    #[derive(BitLayout, Clone, Debug, PartialEq)]
    #[layout(order = msb)]
    struct Filler(u64, #[layout(bytes = field_0, fill = 0)] Vec<u8>);

    assert_eq!(decode::<Huge>(&[0xff; 9]).unwrap_err().kind(), ErrorKind::Truncated);
    let error = decode_error::<Inner>(&[8, 0, 0, 0, 0, 0, 0, 0, 8, 1, 2, 3, 4, 5, 6, 7, 8]);
    assert_eq!(error, "0 at byte 9, bit 0: a region of 8 bytes cannot fit the rest of the region");
    assert_eq!(encode(&Filler(1 << 40, vec![])).unwrap_err().kind(), ErrorKind::LimitExceeded);
}

#[test]
fn a_fixed_region_that_holds_itself_meets_the_limit_on_depth() {
    #[derive(BitLayout, Clone, Debug, PartialEq)]
    #[layout(order = msb)]
    struct Endless(#[layout(bytes = 1)] Vec<Endless>);

    assert_eq!(decode::<Endless>(&[0]).unwrap_err().kind(), ErrorKind::LimitExceeded);
}

#[test]
fn a_dump_shows_a_region_and_its_fill() {
    #[derive(BitLayout, Clone, Debug, PartialEq)]
    #[layout(order = msb)]
    struct Padded {
        #[layout(bytes = 3, fill = 0)]
        value: u16,
    }

    let dump = Dump::of::<Padded>(&[0, 7, 0]).to_string();
    assert!(dump.contains("7  ; region of 3 bytes") && dump.contains("(fill)"), "{dump}");
}

thread_local!(static CALLS: Cell<usize> = const { Cell::new(0) });

/// A byte other than 13, whose codec counts its calls.
mod counted {
    use bitlayout::custom::{Fault, Input, Output};

    fn pass(byte: u128) -> Result<u128, Fault> {
        super::CALLS.set(super::CALLS.get() + 1);
        if byte == 13 { Err(Fault::new("unlucky")) } else { Ok(byte) }
    }

    pub fn decode(input: &mut Input<'_>) -> Result<u8, Fault> {
        pass(input.take(8)?).map(|byte| byte as u8)
    }

    pub fn encode(value: &u8, output: &mut Output<'_>) -> Result<(), Fault> {
        output.put(pass((*value).into())?, 8)
    }
}

#[test]
fn nested_regions_visit_each_value_a_few_times() {
    const DEPTH: usize = 40;
    #[derive(BitLayout, Clone, Debug, PartialEq)]
    struct Size(#[layout(varint = 7)] u32);
    #[derive(BitLayout, Clone, Debug, PartialEq)]
    #[layout(order = msb)]
    struct Node {
        #[layout(computed = size_of(children) + 1)]
        size: Size,
        #[layout(bytes = size.0, fill = 0xee, terminator = [0])]
        children: Vec<Wrapper>,
        #[layout(with = counted)]
        byte: u8,
    }
    #[derive(BitLayout, Clone, Debug, PartialEq)]
    #[layout(order = msb)]
    struct Wrapper(#[layout(byte_prefix = Size)] Node);

    fn calls<T>(run: impl FnOnce() -> T) -> T {
        CALLS.set(0);
        let result = run();
        // At most two runs, each of which may measure and then write.
        assert!(CALLS.get() <= 4 * (DEPTH + 1), "{} calls", CALLS.get());
        result
    }
    let tree = |innermost| {
        let leaf = Node { size: Size(0), children: vec![], byte: innermost };
        (0..DEPTH).fold(leaf, |node, _| Node { size: Size(0), children: vec![Wrapper(node)], byte: 1 })
    };
    let mut bytes = calls(|| tree(7).encode()).unwrap();
    assert_eq!(calls(|| bitlayout::deku_backend::encode(&tree(7))).unwrap(), bytes);
    assert_eq!(calls(|| Node::decode(&bytes)).unwrap().encode().unwrap(), bytes);
    let innermost = bytes.windows(4).position(|node| node == [2, 0, 0xee, 7]).unwrap() + 3;
    bytes[innermost] = 13;
    let path = "children[0].".repeat(DEPTH) + "byte";
    let error = calls(|| Node::decode(&bytes)).unwrap_err();
    assert_eq!((error.path(), error.byte()), (&*path, innermost as u64));
    assert_eq!(calls(|| tree(13).encode()).unwrap_err().path(), path);
}

#[test]
fn fill_of_any_length_keeps_its_byte_inside_a_byte() {
    #[derive(BitLayout, Clone, Debug, PartialEq)]
    #[layout(order = msb)]
    struct High(u8, #[layout(bits = 3)] u8, #[layout(bytes = field_0, fill = 0xc1)] Vec<u8>, #[layout(bits = 5)] u8);
    #[derive(BitLayout, Clone, Debug, PartialEq)]
    #[layout(order = lsb)]
    struct Low(u8, #[layout(bits = 3)] u8, #[layout(bytes = field_0, fill = 0xc1)] Vec<u8>, #[layout(bits = 5)] u8);

    for len in 1..=70 {
        let bytes =
            |first: u8, middle: u8, last: u8| [vec![len, first], vec![middle; len as usize - 1], vec![last]].concat();
        round_trip(High(len, 0b111, vec![], 0b10101), &bytes(0b1111_1000, 0b0011_1000, 0b0011_0101));
        round_trip(Low(len, 0b111, vec![], 0b10101), &bytes(0b0000_1111, 0b0000_1110, 0b1010_1110));
    }
}
