//! Lists whose elements have a say: `until`, `state` and `next`.

use bitlayout::{BitLayout, ErrorKind};
use bitlayout_tests::backends::{decode, decode_error, encode, encode_error, round_trip};

#[test]
fn until_keeps_the_element_that_ends_the_list() {
    fn is_newline(byte: &u8) -> bool {
        *byte == b'\n'
    }
    #[derive(BitLayout, Clone, Debug, PartialEq)]
    #[layout(order = msb)]
    struct Rising {
        limit: u8,
        #[layout(until = |&level| level * 2 > limit)]
        levels: Vec<u8>,
        #[layout(until = is_newline)]
        line: String,
    }

    let rising = |levels| Rising { limit: 255, levels, line: "a\n".into() };
    round_trip(rising(vec![1, 200]), b"\xff\x01\xc8a\n");
    assert_eq!(decode_error::<Rising>(&[255, 1]), "levels[1] at byte 2, bit 0: the input ends before this field does");
    assert_eq!(encode_error(rising(vec![1])), "levels[0] at byte 1, bit 0: `until` does not hold for the last element");
    assert!(
        encode_error(rising(vec![200, 200])).starts_with("levels[0] at byte 1, bit 0: `until` holds for this element")
    );
    assert!(encode_error(rising(vec![])).starts_with("levels at byte 1, bit 0: the list is empty"));
}

#[test]
fn elements_of_no_bits_do_not_go_on_for_ever() {
    #[derive(BitLayout, Clone, Debug, PartialEq)]
    #[layout(order = msb)]
    struct Endless(#[layout(until = |_| false)] Vec<()>);

    assert_eq!(decode::<Endless>(&[]).unwrap_err().kind(), ErrorKind::LimitExceeded);
}

#[test]
fn each_element_may_give_the_next_its_width() {
    #[derive(BitLayout, Clone, Debug, PartialEq)]
    #[layout(order = msb)]
    struct Widths {
        first: u8,
        #[layout(count = 3, state(width: u8 = first), next = |last| last + 1, bits = width)]
        lists: [Vec<u8>; 2],
    }

    // 010 011 0000, and then from the first state again 000 1 10
    round_trip(Widths { first: 3, lists: [vec![2, 3, 0], vec![0, 1, 2]] }, &[3, 0b0100_1100, 0b0000_0110]);
    assert_eq!(
        decode_error::<Widths>(&[8, 255]),
        "lists[0][0] at byte 1, bit 0: `next` overflows, divides by zero or indexes too far"
    );
}

#[test]
fn until_sees_the_state_after_the_element() {
    #[derive(BitLayout, Clone, Debug, PartialEq)]
    #[layout(order = msb, tag_bits = 1)]
    enum Square {
        #[layout(tag = 0)]
        Skip(#[layout(bits = 7)] u8),
        #[layout(tag = 1)]
        Piece(#[layout(bits = 7)] u8),
    }
    #[derive(BitLayout, Clone, Debug, PartialEq)]
    #[layout(order = msb)]
    struct Board {
        #[layout(state(cursor: u8 = 0), until = |_| cursor >= 64)]
        #[layout(next = |square| cursor + if let Square::Skip(squares) = square { squares } else { 1 })]
        squares: Vec<Square>,
        after: u8,
    }

    round_trip(
        Board { squares: vec![Square::Piece(5), Square::Skip(62), Square::Piece(6)], after: 9 },
        &[0x85, 62, 0x86, 9],
    );
    assert!(encode(&Board { squares: vec![Square::Skip(63)], after: 9 }).is_err());
}

#[test]
fn looking_for_the_terminator_leaves_the_state_alone() {
    #[derive(BitLayout, Clone, Debug, PartialEq)]
    #[layout(order = msb)]
    struct Chained(
        #[layout(terminator = [0, 0], state(key: u8 = 1), next = |byte| *byte, with = bitlayout::codes::xor, args(key))]
         Vec<u8>,
    );

    round_trip(Chained(vec![1, 3, 7]), &[0, 2, 4, 0, 0]);
    assert_eq!(
        encode_error(Chained(vec![3, 3, 3, 1])),
        "[1] at byte 1, bit 0: the element would read back as the terminator"
    );
}
