//! `checksum` and `over`.

use bitlayout::{BitLayout, Dump, ErrorKind, WordLayout};
use bitlayout_tests::backends::{decode, decode_error, encode, round_trip, weighted};

#[derive(BitLayout, Clone, Debug, PartialEq)]
#[layout(order = msb)]
struct Trailing {
    id: u8,
    #[layout(prefix = u8)]
    body: Vec<u8>,
    #[layout(checksum = weighted, over = body)]
    sum: u16,
}

#[test]
fn it_is_written_on_encode_and_verified_on_decode() {
    round_trip(Trailing { id: 9, body: vec![5, 6], sum: 30 }, &[9, 2, 5, 6, 0, 30]);
    assert_eq!(encode(&Trailing { id: 9, body: vec![], sum: 77 }), Ok(vec![9, 0, 0, 0]));
    assert_eq!(
        decode_error::<Trailing>(&[9, 2, 5, 7, 0, 30]),
        "sum at byte 4, bit 0: the checksum is 0x1e, but the bytes give 0x21"
    );
    let dump = Dump::of::<Trailing>(&[9, 0, 0, 1]).to_string();
    assert!(dump.contains("; checksum of body") && dump.contains("^^^ sum: the checksum is 0x1"), "{dump}");
}

#[test]
fn inside_its_own_range_it_counts_as_zeros() {
    #[derive(BitLayout, Clone, Debug, PartialEq)]
    #[layout(order = lsb, magic = [1])]
    struct Inside(u8, #[layout(checksum = weighted, over = .., endian = big)] u16, #[layout(rest)] Vec<u8>);
    #[derive(BitLayout, Clone, Debug, PartialEq)]
    #[layout(bits = 16, order = msb)]
    struct Nibble(
        #[layout(bits = 6)] u8,
        #[layout(bits = 4, checksum = |bytes| weighted(bytes) % 16, over = ..)] u8,
        #[layout(bits = 6)] u8,
    );

    round_trip(Inside(2, 20, vec![3]), &[1, 2, 0, 20, 3]);
    // 1 + 5 + 6 + ... + 104
    round_trip(Inside(0, 5451, vec![1; 100]), &[&[1, 0, 0x15, 0x4b][..], &[1; 100]].concat());
    round_trip(Nibble(1, 6, 1), &[0b0000_0101, 0b1000_0001]);
    assert_eq!(Nibble(1, 0, 1).to_bits(), Ok(0x0581));
}

#[test]
fn it_may_come_first_and_cover_another() {
    #[derive(BitLayout, Clone, Debug, PartialEq)]
    #[layout(order = msb)]
    struct Both {
        #[layout(checksum = weighted, over = inner..=inner)]
        outer: u16,
        #[layout(checksum = weighted, over = body)]
        inner: u8,
        body: [u8; 2],
    }

    round_trip(Both { outer: 11, inner: 11, body: [3, 4] }, &[0, 11, 11, 3, 4]);
    let error = encode(&Both { outer: 0, inner: 0, body: [255, 255] }).unwrap_err();
    assert_eq!((error.kind(), error.path(), error.byte()), (ErrorKind::Overflow, "inner", 2));
}

#[test]
fn it_may_depend_on_a_flag_and_on_earlier_fields() {
    #[derive(BitLayout, Clone, Debug, PartialEq)]
    #[layout(order = msb)]
    struct Salted(
        u8,
        #[layout(when = field_0 > 0, checksum = |bytes| weighted(bytes) + u16::from(field_0), over = ..field_1)]
        Option<u8>,
    );

    round_trip(Salted(0, None), &[0]);
    round_trip(Salted(4, Some(8)), &[4, 8]);
    assert_eq!(encode(&Salted(4, None)), Ok(vec![4, 8]));
    assert!(decode::<Salted>(&[4, 9]).is_err());
}

#[test]
fn it_holds_inside_a_byte_a_region_a_list_and_the_other_order() {
    #[derive(BitLayout, Clone, Debug, PartialEq)]
    #[layout(order = lsb)]
    struct Outer(
        #[layout(bits = 4)] u8,
        #[layout(byte_prefix = u8)] Vec<Trailing>,
        #[layout(bits = 4)] u8,
        #[layout(checksum = weighted, over = ..field_3)] u16,
    );
    #[derive(BitLayout, Clone, Debug, PartialEq)]
    #[layout(order = msb)]
    struct Leading(#[layout(checksum = weighted, over = field_1)] u8, u8);
    #[derive(BitLayout, Clone, Debug, PartialEq)]
    #[layout(order = msb)]
    struct Terminated(#[layout(terminator = [0])] Vec<Leading>);

    let inner = Trailing { id: 0, body: vec![1], sum: 3 };
    // 0x50 + 4 * 0x10 + 3 * 0x10 + 6 * 0x30
    round_trip(Outer(0, vec![inner], 0, 0x1e0), &[0x50, 0, 0x10, 0x10, 0, 0x30, 0, 0xe0, 1]);
    assert_eq!(encode(&Terminated(vec![Leading(0, 5)])), Ok(vec![5, 5, 0]));
    assert_eq!(encode(&Terminated(vec![Leading(5, 0)])).unwrap_err().kind(), ErrorKind::Inconsistent);
}

#[test]
fn a_variant_may_cover_its_tag() {
    #[derive(BitLayout, Clone, Debug, PartialEq)]
    #[layout(order = msb, tag_bits = 8)]
    enum Command {
        #[layout(tag = 2)]
        Set(u8, #[layout(checksum = weighted, over = ..field_1)] u8),
        #[layout(tag = 3)]
        Stop,
    }

    round_trip([Command::Stop, Command::Set(4, 10)], &[3, 2, 4, 10]);
}
