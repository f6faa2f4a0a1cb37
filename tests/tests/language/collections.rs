//! Arrays, and the four ways that a `Vec` ends.

use bitlayout::{BitLayout, ErrorKind};
use bitlayout_tests::backends::{decode, decode_error, encode_error, round_trip};

#[test]
fn arrays_of_small_elements_and_of_arrays() {
    #[derive(BitLayout, Debug, PartialEq)]
    #[layout(bytes = 5, order = msb)]
    struct Tiles {
        #[layout(bits = 4)]
        high_first: [u8; 2],
        #[layout(bits = 4, order = lsb)]
        low_first: [u8; 4],
        #[layout(bits = 2)]
        grid: [[u8; 2]; 2],
        flags: [bool; 8],
    }

    let flags = [true, false, false, false, false, false, true, true];
    round_trip(
        Tiles { high_first: [1, 2], low_first: [1, 2, 3, 4], grid: [[0, 1], [2, 3]], flags },
        &[0x12, 0x21, 0x43, 0x1b, 0x83],
    );
    let wide = Tiles { high_first: [0; 2], low_first: [0; 4], grid: [[0, 0], [4, 0]], flags };
    assert_eq!(encode_error(wide), "grid[1][0] at byte 3, bit 4: 4 does not fit 2 bits");
}

#[derive(BitLayout, Debug, PartialEq)]
#[layout(order = lsb)]
struct Counted {
    words: u8,
    #[layout(count = (words - 1) * 4)]
    bytes: Vec<u8>,
}

#[test]
fn a_count_is_computed_without_overflow() {
    round_trip(Counted { words: 2, bytes: vec![1, 2, 3, 4] }, &[2, 1, 2, 3, 4]);
    round_trip(Counted { words: 101, bytes: vec![7; 400] }, &[&[101][..], &[7; 400]].concat());
    assert_eq!(decode_error::<Counted>(&[0]), "bytes at byte 1, bit 0: -4 is not a possible count");
    assert_eq!(
        encode_error(Counted { words: 2, bytes: vec![1] }),
        "bytes at byte 1, bit 0: the length is 1, but `count` is 4"
    );
}

#[test]
fn a_huge_count_fails_at_once() {
    #[derive(BitLayout, Debug, PartialEq)]
    #[layout(order = lsb)]
    struct Huge {
        #[layout(prefix = u64)]
        items: Vec<u8>,
    }
    #[derive(BitLayout, Debug, PartialEq)]
    #[layout(order = lsb)]
    struct Hollow {
        #[layout(prefix = u64)]
        items: Vec<()>,
    }

    // Reserving 2^60 bytes would abort the process.
    let bytes = [&(1u64 << 60).to_le_bytes()[..], &[1, 2, 3]].concat();
    assert_eq!(
        decode_error::<Huge>(&bytes),
        "items at byte 8, bit 0: a count of 1152921504606846976 cannot fit the rest of the input"
    );
    assert_eq!(decode::<Hollow>(&bytes).unwrap_err().kind(), ErrorKind::LimitExceeded);
    round_trip(Hollow { items: vec![(); 3] }, &3u64.to_le_bytes());
}

#[test]
fn the_encoder_writes_the_prefix() {
    #[derive(BitLayout, Debug, PartialEq)]
    #[layout(order = lsb)]
    struct Prefixed {
        #[layout(prefix = u8)]
        name: String,
        #[layout(prefix = u16, endian = big)]
        values: Vec<u16>,
    }

    round_trip(Prefixed { name: "é".into(), values: vec![0x102] }, &[2, 0xc3, 0xa9, 0, 1, 1, 2]);
    let long = Prefixed { name: "x".repeat(256), values: vec![] };
    assert_eq!(encode_error(long), "name at byte 0, bit 0: the length is 256, but its prefix holds at most 255");
    assert_eq!(
        decode_error::<Prefixed>(&[2, b'a', 0xff, 0, 0]),
        "name at byte 0, bit 0: the text is not UTF-8 after its first 1 bytes"
    );
}

#[test]
fn nothing_may_read_back_as_the_terminator() {
    #[derive(BitLayout, Debug, PartialEq)]
    #[layout(order = lsb)]
    struct Words(#[layout(terminator = [0, 0])] Vec<u32>);
    #[derive(BitLayout, Debug, PartialEq)]
    struct Line(#[layout(terminator = b"--")] Vec<u8>);

    round_trip(Words(vec![1, 0x100]), &[1, 0, 0, 0, 0, 1, 0, 0, 0, 0]);
    assert_eq!(
        encode_error(Words(vec![1, 0x10000])),
        "[1] at byte 4, bit 0: the element would read back as the terminator"
    );
    assert_eq!(decode_error::<Words>(&[1, 0, 0, 0, 0]), "at byte 4, bit 0: the input ends before the terminator");
    round_trip(Line(b"a-b".to_vec()), b"a-b--");
    assert!(encode_error(Line(b"a--b".to_vec())).starts_with("[1]"), "two elements can spell it");
    assert!(encode_error(Line(b"ab-".to_vec())).starts_with("[2]"), "so can the last with the terminator itself");
}

#[test]
fn a_terminator_counts_only_where_an_element_starts_however_long_the_list() {
    #[derive(BitLayout, Debug, PartialEq)]
    #[layout(order = lsb)]
    struct Both(#[layout(terminator = [0; 2])] Vec<u16>, #[layout(terminator = [0; 4])] Vec<u32>, [u8; 70]);

    for len in 0..70 {
        // Each pair of neighbours has the terminator's bytes between them.
        let halves: Vec<u16> = [1, 1 << 8].into_iter().cycle().take(len).collect();
        let words: Vec<u32> = [1, 1 << 24].into_iter().cycle().take(len).collect();
        let mut bytes: Vec<u8> = halves.iter().chain(&[0]).flat_map(|half| half.to_le_bytes()).collect();
        bytes.extend(words.iter().chain(&[0]).flat_map(|word| word.to_le_bytes()).chain([7; 70]));
        round_trip(Both(halves, words, [7; 70]), &bytes);
    }
}

#[test]
fn an_element_of_varying_size_may_not_start_as_the_terminator() {
    #[derive(BitLayout, Debug, PartialEq)]
    #[layout(order = msb)]
    struct Item(u8, #[layout(prefix = u8)] Vec<u8>);
    #[derive(BitLayout, Debug, PartialEq)]
    #[layout(order = msb)]
    struct Items(#[layout(terminator = [9, 1])] Vec<Item>);

    round_trip(Items(vec![Item(9, vec![9, 1]), Item(1, vec![])]), &[9, 2, 9, 1, 1, 0, 9, 1]);
    assert_eq!(
        encode_error(Items(vec![Item(1, vec![]), Item(9, vec![5])])),
        "[1] at byte 2, bit 0: the element would read back as the terminator"
    );
}

#[test]
fn rest_takes_whole_elements() {
    #[derive(BitLayout, Debug, PartialEq)]
    #[layout(order = msb)]
    struct Words(#[layout(rest)] Vec<u16>);
    #[derive(BitLayout, Debug, PartialEq)]
    #[layout(order = msb)]
    struct Triples(#[layout(rest, bits = 3)] Vec<u8>);

    round_trip(Words(vec![1, 2]), &[0, 1, 0, 2]);
    assert_eq!(decode_error::<Words>(&[0, 1, 0]), "[1] at byte 2, bit 0: the input ends before this field does");
    round_trip(Triples(vec![7, 1]), &[0b1110_0100]);
    assert_eq!(
        encode_error(Triples(vec![7])),
        "at byte 0, bit 3: the 5 bits that pad the last byte would read back as an element"
    );
}

#[test]
fn planes_hold_bit_k_of_every_element() {
    #[derive(BitLayout, Debug, PartialEq)]
    #[layout(bytes = 1, order = lsb)]
    struct Low(#[layout(planes, bits = 2, range = 0..=2)] [u8; 4]);
    #[derive(BitLayout, Debug, PartialEq)]
    #[layout(bytes = 25, order = msb)]
    struct High(#[layout(planes, bits = 2)] [u8; 100]);

    round_trip(Low([1, 2, 0, 1]), &[0b0010_1001]);
    assert_eq!(decode_error::<Low>(&[0b0100_0100]), "[2] at byte 0, bit 2: 3 is outside 0..=2");
    let (mut items, mut bytes) = ([0; 100], [0; 25]);
    (items[0], items[99], bytes[0], bytes[24]) = (1, 2, 0x80, 0x01);
    round_trip(High(items), &bytes);
}

/// Each level starts as the terminator does, so telling them apart means looking to the bottom.
#[test]
fn terminated_lists_nested_deeply_encode_without_a_hang() {
    #[derive(BitLayout, Debug, PartialEq)]
    #[layout(order = lsb)]
    struct Node(u8, #[layout(terminator = [0; 64])] Vec<Node>);

    let tree = (0..60).fold(Node(1, Vec::new()), |child, _| Node(0, vec![child]));
    round_trip(tree, &[&[0; 60][..], &[1], &[0; 61 * 64]].concat());
}
