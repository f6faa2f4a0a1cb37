//! Conditions, context, run-time widths, custom codecs and recursion.

use bitlayout::{BitLayout, BitLayoutWith, ErrorKind};
use bitlayout_tests::backends::{decode, decode_error, encode_error, round_trip};

#[derive(BitLayout, Debug, PartialEq)]
#[layout(bits = 8)]
enum Kind {
    Bare,
    Named,
}

#[derive(BitLayout, Debug, PartialEq)]
#[layout(order = lsb)]
struct Optional {
    kind: Kind,
    #[layout(when = kind == Kind::Named)]
    len: Option<u8>,
    #[layout(when = matches!(len, Some(1..)), count = len.map_or(0, |len| len))]
    name: Option<Vec<u8>>,
}

#[test]
fn when_sees_earlier_fields() {
    round_trip(Optional { kind: Kind::Bare, len: None, name: None }, &[0]);
    round_trip(Optional { kind: Kind::Named, len: Some(1), name: Some(vec![9]) }, &[1, 1, 9]);
    let missing = Optional { kind: Kind::Named, len: None, name: None };
    assert_eq!(encode_error(missing), "len at byte 1, bit 0: the field is None, but its `when` holds");
    let extra = Optional { kind: Kind::Bare, len: Some(0), name: None };
    assert_eq!(encode_error(extra), "len at byte 1, bit 0: the field is Some, but its `when` does not hold");
}

#[derive(BitLayout, Debug, PartialEq)]
#[layout(ctx(widths: &[u8], index: usize))]
struct Sample(#[layout(bits = widths[index])] i8);

#[derive(BitLayout, Debug, PartialEq)]
#[layout(order = msb)]
struct Block {
    #[layout(bits = 4)]
    widths: [u8; 2],
    choice: u8,
    #[layout(args(&widths[..], usize::from(choice - 1)))]
    samples: [Sample; 2],
}

#[test]
fn context_gives_run_time_widths() {
    round_trip(Block { widths: [0, 3], choice: 2, samples: [Sample(-1), Sample(2)] }, &[0x03, 2, 0b1110_1000]);
    round_trip(Block { widths: [0, 3], choice: 1, samples: [Sample(0), Sample(0)] }, &[0x03, 1]);
    assert_eq!(
        decode_error::<Block>(&[0x90, 1, 0, 0, 0]),
        "samples[0] at byte 2, bit 0: a width of 9 bits is outside 0 to 8"
    );
    assert_eq!(Sample::decode_with(&[0b111], (&[3][..], 0)), Ok(Sample(-1)));
    assert_eq!(Sample(-1).encode_with((&[3][..], 0)), Ok(vec![0b111]));
    assert_eq!(bitlayout::deku_backend::decode_with(&[0b111], (&[3][..], 0)), Ok(Sample(-1)));
}

#[test]
fn no_input_makes_an_expression_panic() {
    #[derive(BitLayout, Debug, PartialEq)]
    #[layout(order = lsb)]
    struct Ratio(u8, u8, #[layout(when = field_0 / field_1 << field_1 > 0)] Option<u8>);

    assert_eq!(
        decode_error::<Block>(&[0, 0]),
        "samples[0] at byte 2, bit 0: `args` overflows, divides by zero or indexes too far"
    );
    assert_eq!(decode::<Block>(&[0, 3]).unwrap_err().kind(), ErrorKind::Overflow);
    round_trip(Ratio(2, 1, Some(5)), &[2, 1, 5]);
    for bytes in [[1, 0], [255, 1], [200, 100]] {
        assert_eq!(decode::<Ratio>(&bytes).unwrap_err().kind(), ErrorKind::Overflow);
    }
}

/// Zeros up to a one, plus a bias.
mod unary {
    use bitlayout::custom::{Fault, Input, Output};

    pub fn decode(input: &mut Input<'_>, bias: u8) -> Result<u8, Fault> {
        (bias..=u8::MAX).find(|_| input.take(1).is_ok_and(|bit| bit == 1)).ok_or(Fault::new("the run is too long"))
    }

    pub fn encode(value: &u8, output: &mut Output<'_>, bias: u8) -> Result<(), Fault> {
        output.put(1, u32::from(value.checked_sub(bias).ok_or(Fault::new("it is below the bias"))?) + 1)
    }
}

#[test]
fn custom_codecs() {
    #[derive(BitLayout, Debug, PartialEq)]
    #[layout(order = msb)]
    struct Runs {
        bias: u8,
        #[layout(count = 2, with = unary, args(bias))]
        runs: Vec<u8>,
    }
    #[derive(BitLayout, Debug, PartialEq)]
    #[layout(bits = 8, order = msb)]
    struct Fixed(#[layout(with = unary, args(0), bits = 4)] u8, #[layout(bits = 4)] u8);

    round_trip(Runs { bias: 10, runs: vec![12, 10] }, &[10, 0b0011_0000]);
    assert_eq!(encode_error(Runs { bias: 10, runs: vec![10, 9] }), "runs[1] at byte 1, bit 1: it is below the bias");
    assert_eq!(decode::<Runs>(&[0, 0x80]).unwrap_err().kind(), ErrorKind::Truncated, "the codec ignored this failure");
    round_trip(Fixed(3, 2), &[0x12]);
    assert_eq!(decode_error::<Fixed>(&[0x40]), "0 at byte 0, bit 0: the codec moved 2 bits, but the field declares 4");
    assert_eq!(
        encode_error(Fixed(9, 0)),
        "0 at byte 0, bit 0: the codec moves more than the 4 bits that the field declares"
    );
}

#[derive(BitLayout, Debug, PartialEq)]
#[layout(order = lsb)]
pub struct Node {
    #[layout(prefix = u8)]
    children: Vec<Node>,
}

#[test]
fn recursion_is_bounded() {
    let leaf = || Node { children: vec![] };
    round_trip(Node { children: vec![Node { children: vec![leaf()] }, leaf()] }, &[2, 1, 0, 0]);
    assert!(decode::<Node>(&[vec![1; 127], vec![0]].concat()).is_ok());
    assert_eq!(decode::<Node>(&[vec![1; 128], vec![0]].concat()).unwrap_err().kind(), ErrorKind::LimitExceeded);
    assert_eq!(decode::<Node>(&vec![1; 1 << 20]).unwrap_err().kind(), ErrorKind::LimitExceeded);
}

#[test]
fn a_count_is_computed_wide_through_masks_and_branches() {
    #[derive(BitLayout, Debug, PartialEq)]
    #[layout(order = msb)]
    struct Lists {
        high: u8,
        low: u8,
        #[layout(count = (high << 8) | low)]
        joined: Vec<u8>,
        #[layout(count = (low + 3) & !3)]
        padded: Vec<u8>,
        #[layout(count = if high == 0 { 1 } else if low > 9 { low * 4 } else { 0 })]
        scaled: Vec<u8>,
    }
    let lists = Lists { high: 1, low: 253, joined: vec![0; 509], padded: vec![0; 256], scaled: vec![0; 1012] };
    round_trip(lists, &[&[1, 253][..], &[0; 509 + 256 + 1012]].concat());
}

#[test]
fn a_tag_may_be_spelt_in_letters() {
    #[derive(BitLayout, Debug, PartialEq)]
    #[layout(order = msb, tag_bits = 32)]
    enum Chunk {
        #[layout(tag = u32::from_be_bytes(*b"IHDR"))]
        Header(u8),
    }
    round_trip(Chunk::Header(7), b"IHDR\x07");
}

/// A layout with context, read and written from inside a codec.
mod halved {
    use bitlayout::BitLayout;
    use bitlayout::custom::{Fault, Input, Output};

    #[derive(BitLayout)]
    #[layout(order = msb, ctx(width: u8))]
    struct Half(#[layout(bits = width)] u8);

    pub fn decode(input: &mut Input<'_>, width: u8) -> Result<u16, Fault> {
        input.read_with((width,)).map(|Half(half)| 2 * u16::from(half))
    }

    pub fn encode(value: &u16, output: &mut Output<'_>, width: u8) -> Result<(), Fault> {
        output.write_with(&Half((value / 2) as u8), (width,))
    }
}

#[test]
fn a_codec_passes_context_to_a_layout() {
    #[derive(BitLayout, Debug, PartialEq)]
    #[layout(order = msb)]
    struct Even(#[layout(bits = 3)] u8, #[layout(with = halved, args(field_0))] u16);

    round_trip(Even(5, 38), &[0b1011_0011]);
    assert!(encode_error(Even(2, 8)).contains("4 does not fit 2 bits"));
}
