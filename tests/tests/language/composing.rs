//! Custom codecs that read and write layouts, runs of bytes and deku's types.

use bitlayout::{BitLayout, ErrorKind, codes};
use bitlayout_tests::backends::{decode, decode_error, encode_error, round_trip};
use deku::{DekuRead, DekuWrite};

/// Any layout, after a bit that says whether it is there.
mod flagged {
    use bitlayout::BitLayout;
    use bitlayout::custom::{Fault, Input, Output};

    pub fn decode<T: BitLayout>(input: &mut Input<'_>) -> Result<Option<T>, Fault> {
        input.read::<bool>()?.then(|| input.read()).transpose()
    }

    pub fn encode<T: BitLayout>(value: &Option<T>, output: &mut Output<'_>) -> Result<(), Fault> {
        output.write(&value.is_some())?;
        value.iter().try_for_each(|value| output.write(value))
    }
}

#[derive(BitLayout, Clone, Debug, PartialEq)]
#[layout(order = msb)]
struct Digit {
    #[layout(bits = 7, range = 0..=9)]
    value: u8,
}

#[test]
fn an_error_inside_keeps_its_path_and_its_bit() {
    #[derive(BitLayout, Clone, Debug, PartialEq)]
    #[layout(order = msb)]
    struct Outer {
        lead: u8,
        #[layout(with = flagged)]
        digit: Option<Digit>,
    }

    round_trip(Outer { lead: 1, digit: Some(Digit { value: 9 }) }, &[1, 0x89]);
    assert_eq!(decode_error::<Outer>(&[1, 0x8a]), "digit.value at byte 1, bit 1: 10 is outside 0..=9");
    assert_eq!(
        encode_error(Outer { lead: 1, digit: Some(Digit { value: 10 }) }),
        "digit.value at byte 1, bit 1: 10 is outside 0..=9"
    );
}

#[test]
fn a_codec_composes_in_a_word_and_between_regions() {
    #[derive(BitLayout, Clone, Debug, PartialEq)]
    #[layout(bits = 12, order = lsb)]
    struct Word(#[layout(bits = 4)] u8, #[layout(with = flagged, bits = 8)] Option<Digit>);
    #[derive(BitLayout, Clone, Debug, PartialEq)]
    #[layout(order = msb)]
    struct Inner(#[layout(bits = 7)] u8, #[layout(byte_prefix = u8)] String);
    #[derive(BitLayout, Clone, Debug, PartialEq)]
    #[layout(order = msb)]
    struct Outer(#[layout(byte_prefix = u8, with = flagged)] Option<Inner>, #[layout(byte_prefix = u8)] String);

    round_trip(Word(5, Some(Digit { value: 3 })), &[0x75, 0]);
    round_trip(Outer(Some(Inner(1, "ab".into())), "c".into()), b"\x04\x81\x02ab\x01c");
}

mod link {
    use bitlayout::custom::{Fault, Input, Output};

    pub fn decode(input: &mut Input<'_>) -> Result<Option<Box<super::Chain>>, Fault> {
        super::flagged::decode(input).map(|next| next.map(Box::new))
    }

    pub fn encode(next: &Option<Box<super::Chain>>, output: &mut Output<'_>) -> Result<(), Fault> {
        output.write(&next.is_some())?;
        next.iter().try_for_each(|next| output.write(&**next))
    }
}
#[derive(BitLayout, Clone, Debug, PartialEq)]
#[layout(order = msb)]
struct Chain(#[layout(with = link)] Option<Box<Chain>>);

#[test]
fn a_chain_through_codecs_meets_the_limit_on_depth() {
    round_trip(Chain(Some(Chain(None).into())), &[0x80]);
    assert_eq!(decode::<Chain>(&[0xff; 1000]).unwrap_err().kind(), ErrorKind::LimitExceeded);
}

#[test]
fn a_codec_moves_runs_of_bytes_and_calls_other_codecs() {
    mod reversed {
        use bitlayout::codes::vlq;
        use bitlayout::custom::{Fault, Input, Output};

        pub fn decode(input: &mut Input<'_>) -> Result<Vec<u8>, Fault> {
            let len = if input.is_at_end()? { 0 } else { vlq::decode::<u64>(input)? };
            Ok(input.take_vec(len as usize)?.into_iter().rev().collect())
        }

        pub fn encode(bytes: &[u8], output: &mut Output<'_>) -> Result<(), Fault> {
            vlq::encode(&(bytes.len() as u64), output)?;
            output.put_bytes(&bytes.iter().rev().copied().collect::<Vec<_>>())
        }
    }
    #[derive(BitLayout, Clone, Debug, PartialEq)]
    #[layout(order = msb)]
    struct Reversed(#[layout(byte_prefix = u16, with = reversed)] Vec<u8>, u8);

    round_trip(Reversed(vec![1, 2], 9), &[0, 3, 2, 2, 1, 9]);
    round_trip(Reversed(vec![7; 10_000], 9), &[&[0x27, 0x12, 0xce, 0x10][..], &[7; 10_000], &[9]].concat());
    assert_eq!(decode(&[0, 0, 9]), Ok(Reversed(vec![], 9)));
    let huge = decode_error::<Reversed>(&[0, 8, 0xff, 0xff, 0xff, 0xff, 0xff, 0xff, 0x7f, 0, 9]);
    assert_eq!(huge, "0 at byte 10, bit 0: the region ends before this field does");
}

#[test]
fn a_deku_type_lies_inside_one_of_ours() {
    #[derive(DekuRead, DekuWrite, Clone, Debug, PartialEq)]
    #[deku(endian = "big")]
    struct Theirs {
        #[deku(assert = "*kind < 9", pad_bytes_after = "1")]
        kind: u8,
        #[deku(read_all)]
        words: Vec<u16>,
    }
    #[derive(DekuRead, DekuWrite, Clone, Debug, PartialEq)]
    #[deku(ctx = "width: usize")]
    struct Narrow(#[deku(bits = "width")] u8);
    #[derive(BitLayout, Clone, Debug, PartialEq)]
    #[layout(order = msb)]
    struct Ours {
        #[layout(with = codes::deku_with, args(3), bits = 3, pad_after = 5)]
        narrow: Narrow,
        #[layout(with = codes::deku_with, args(3))]
        padded: Narrow,
        #[layout(byte_prefix = u8, with = codes::deku)]
        theirs: Theirs,
        end: u8,
    }

    let ours = |kind| Ours { narrow: Narrow(5), padded: Narrow(1), theirs: Theirs { kind, words: vec![2] }, end: 9 };
    round_trip(ours(1), &[0xa0, 0x20, 4, 1, 0, 0, 2, 9]);
    assert!(decode_error::<Ours>(&[0, 0, 2, 9, 0, 9]).starts_with("theirs at byte 3, bit 0: Field failed assertion"));
    assert!(encode_error(ours(9)).starts_with("theirs at byte 3, bit 0: Field failed assertion"));
    assert_eq!(decode::<Ours>(&[0]).unwrap_err().kind(), ErrorKind::Truncated);
}
