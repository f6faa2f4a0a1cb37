//! `computed`, `size_of`, `tag_of` and `skip`.

use bitlayout::{BitLayout, Diagram, ErrorKind, WordLayout};
use bitlayout_tests::backends::{decode, encode, encode_error, round_trip};

#[derive(BitLayout, Clone, Debug, PartialEq)]
#[layout(order = msb)]
struct Text {
    #[layout(computed = size_of(text))]
    len: u8,
    #[layout(bytes = len)]
    text: String,
}

fn stale(text: &str) -> Text {
    Text { len: 99, text: text.into() }
}

#[test]
fn the_encoder_works_it_out_and_the_decoder_keeps_what_it_read() {
    #[derive(BitLayout, Clone, Debug, PartialEq)]
    #[layout(bits = 8, order = msb)]
    struct Halves(#[layout(bits = 4, computed = 15 - field_1)] u8, #[layout(bits = 4)] u8);

    assert_eq!(encode(&stale("abc")).unwrap(), b"\x03abc");
    round_trip(Text { len: 1, text: "a".into() }, b"\x01a");
    assert_eq!((Halves(0, 1).to_bits(), decode(&[0x01])), (Ok(0xe1), Ok(Halves(0, 1))));
    assert_eq!(
        encode_error(stale(&"a".repeat(256))),
        "len at byte 0, bit 0: `computed` gives 256, which the field cannot hold"
    );
}

#[test]
fn it_may_use_later_computed_fields_and_other_expressions_see_it() {
    #[derive(BitLayout, Clone, Debug, PartialEq)]
    #[layout(order = msb)]
    struct Chain {
        #[layout(computed = count * 2 - 1)]
        odd: u8,
        #[layout(computed = size_of(words) / 2)]
        count: u8,
        #[layout(count = count)]
        words: Vec<u16>,
        #[layout(when = odd > 1, computed = words.len())]
        again: Option<u8>,
    }

    let chain = |words| Chain { odd: 0, count: 0, words, again: None };
    assert_eq!(encode(&chain(vec![5])), Ok(vec![1, 1, 0, 5]));
    assert_eq!(encode(&chain(vec![5, 6])), Ok(vec![3, 2, 0, 5, 0, 6, 2]));
    assert_eq!(encode_error(chain(vec![])), "odd at byte 0, bit 0: `computed` gives -1, which the field cannot hold");
}

#[test]
fn a_range_has_all_that_lies_between_its_ends() {
    #[derive(BitLayout, Clone, Debug, PartialEq)]
    #[layout(order = msb, magic = b"M")]
    struct Spread {
        #[layout(computed = size_of(..))]
        all: u8,
        #[layout(computed = size_of(first..=last))]
        inner: u8,
        #[layout(computed = size_of(first..last))]
        head: u8,
        #[layout(magic = b"F", prefix = u8, pad_after = 8)]
        first: Vec<u8>,
        #[layout(align_before = 32, magic = b"L", pad_after = 8)]
        last: u16,
    }

    let spread = Spread { all: 0, inner: 0, head: 0, first: vec![7, 7], last: 1 };
    assert_eq!(encode(&spread).unwrap(), b"M\x0f\x0a\x03F\x02\x07\x07\0\0\0\0L\0\x01\0");
}

#[test]
fn a_size_that_is_not_whole_bytes_is_an_error() {
    #[derive(BitLayout, Clone, Debug, PartialEq)]
    #[layout(order = msb)]
    struct Digits(#[layout(computed = size_of(field_1))] u8, #[layout(count = field_0 * 2, bits = 4)] Vec<u8>);

    assert_eq!(encode(&Digits(0, vec![1, 2])), Ok(vec![1, 0x12]));
    assert_eq!(
        encode_error(Digits(0, vec![1])),
        "0 at byte 0, bit 0: `computed` needs whole bytes, and the fields take 4 bits"
    );
}

#[test]
fn a_bad_value_in_a_measured_field_is_blamed_where_it_would_lie() {
    #[derive(BitLayout, Clone, Debug, PartialEq)]
    struct Size(#[layout(varint = 7)] u32);
    #[derive(BitLayout, Clone, Debug, PartialEq)]
    #[layout(order = msb)]
    struct Samples {
        #[layout(computed = size_of(samples))]
        size: Size,
        #[layout(bytes = size, bits = 12)]
        samples: Vec<u16>,
    }

    let mut samples = Samples { size: Size(0), samples: vec![0; 100] };
    samples.samples[1] = 5000;
    assert_eq!(encode_error(samples), "samples[1] at byte 3, bit 4: 5000 does not fit 12 bits");
}

#[test]
fn a_length_may_be_passed_to_what_it_measures() {
    #[derive(BitLayout, Clone, Debug, PartialEq)]
    #[layout(order = msb, ctx(len: u8))]
    struct Listed(#[layout(count = len)] Vec<u8>);
    #[derive(BitLayout, Clone, Debug, PartialEq)]
    #[layout(order = msb, ctx(len: u8))]
    struct Widened(#[layout(bits = len * 8)] u32);
    #[derive(BitLayout, Clone, Debug, PartialEq)]
    #[layout(order = msb)]
    struct Passing<T: bitlayout::BitLayoutWith<(u8,)>>(
        #[layout(computed = size_of(field_1))] u8,
        #[layout(args(field_0))] T,
    );
    #[derive(BitLayout, Clone, Debug, PartialEq)]
    #[layout(order = msb)]
    struct Sized(#[layout(computed = size_of(field_1) + 1)] u8, #[layout(args(field_0))] Widened);

    assert_eq!(encode(&Passing(0, Listed(vec![4, 5]))), Ok(vec![2, 4, 5]));
    assert_eq!(encode(&Passing(2, Widened(5))), Ok(vec![2, 0, 5]));
    assert_eq!(encode(&Sized(2, Widened(5))).unwrap_err().kind(), ErrorKind::Inconsistent);
}

#[test]
fn expressions_see_a_nested_computed_field_as_it_is_written() {
    #[derive(BitLayout, Clone, Debug, PartialEq)]
    #[layout(order = msb)]
    struct Blocks(#[layout(until = |block| block.len == 0)] Vec<Text>);
    #[derive(BitLayout, Clone, Debug, PartialEq)]
    #[layout(order = msb)]
    struct Echo {
        text: Text,
        #[layout(count = text.len)]
        marks: Vec<u8>,
    }
    #[derive(BitLayout, Clone, Debug, PartialEq)]
    #[layout(order = msb)]
    struct Widths(#[layout(rest, state(last: u8 = 0), next = |item| item.len, args(last))] Vec<Following>);
    #[derive(BitLayout, Clone, Debug, PartialEq)]
    #[layout(order = msb, ctx(last: u8))]
    struct Following {
        #[layout(computed = last + 1)]
        len: u8,
    }

    assert_eq!(encode(&Blocks(vec![stale("a"), stale("")])).unwrap(), b"\x01a\0");
    let early = encode_error(Blocks(vec![stale(""), Text { len: 0, text: "".into() }]));
    assert_eq!(early, "[0] at byte 0, bit 0: `until` holds for this element, so those after it would not read back");
    assert_eq!(encode(&Echo { text: stale("a"), marks: vec![7] }).unwrap(), b"\x01a\x07");
    assert!(encode(&Echo { text: stale("a"), marks: vec![7; 99] }).is_err());
    assert_eq!(encode(&Widths(vec![Following { len: 50 }; 3])), Ok(vec![1, 2, 3]));
}

#[test]
fn a_function_of_an_element_or_of_its_field_sees_what_is_written() {
    fn is_zero(len: u8) -> bool {
        len == 0
    }
    fn is_last(block: &Text) -> bool {
        block.len == 0
    }
    trait Block {
        fn is_last(&self) -> bool;
    }
    impl Block for Text {
        fn is_last(&self) -> bool {
            self.len == 0
        }
    }
    macro_rules! check {
        ($until:expr) => {{
            #[derive(BitLayout, Debug)]
            #[layout(order = msb)]
            struct Blocks(#[layout(until = $until)] Vec<Text>);
            assert_eq!(encode(&Blocks(vec![stale("a"), stale("")])).unwrap(), b"\x01a\0");
        }};
    }

    check!(|block| is_zero(block.len));
    check!(|block| is_last(block));
    check!(|block| block.is_last());
    check!(|block| !block.text.starts_with('b') && matches!(block.len, 0));
}

#[test]
fn a_skipped_field_takes_no_bits() {
    #[derive(Clone, Debug, Default, PartialEq)]
    struct Cache(Vec<String>);
    #[derive(BitLayout, Clone, Debug, PartialEq)]
    #[layout(order = msb)]
    struct Image<T> {
        width: u8,
        #[layout(skip)]
        cache: T,
        #[layout(skip = width * width)]
        area: u8,
        #[layout(skip = format!("{width} wide"))]
        title: String,
        #[layout(count = area)]
        pixels: Vec<u8>,
    }

    let image = Image { width: 2, cache: Cache::default(), area: 4, title: "2 wide".into(), pixels: vec![1; 4] };
    round_trip(image.clone(), &[2, 1, 1, 1, 1]);
    // What counts is the area that a decoder will compute.
    assert_eq!(encode(&Image { area: 0, ..image.clone() }), Ok(vec![2, 1, 1, 1, 1]));
    assert!(encode(&Image { area: 1, pixels: vec![1], ..image }).is_err());
    let error = decode::<Image<Cache>>(&[16]).unwrap_err().to_string();
    assert_eq!(error, "area at byte 1, bit 0: `skip` gives 256, which the field cannot hold");
}

#[test]
fn diagrams_say_what_is_computed_and_what_is_a_region() {
    let diagram = Diagram::of::<Text>();
    assert!(diagram.to_text().contains("text: region of len bytes"), "{}", diagram.to_text());
    assert!(diagram.to_svg().contains("len: computed as size_of(text)"));
    assert!(diagram.to_markdown().contains("`computed = size_of(text)`"));
}

#[test]
fn validate_sees_what_is_written() {
    #[derive(BitLayout, Clone, Debug, PartialEq)]
    #[layout(order = msb, validate = |short: &Self| if short.0 < 3 { Ok(()) } else { Err("too long") })]
    struct Short(#[layout(computed = field_1.len())] u8, #[layout(count = field_0)] Vec<u8>);
    #[derive(BitLayout, Clone, Debug, PartialEq)]
    #[layout(order = msb, validate = Self::check)]
    struct Texts(u8, #[layout(rest)] Vec<Text>);
    impl Texts {
        fn check(&self) -> Result<(), &'static str> {
            self.encode().map_err(|_| "it does not encode")?;
            if self.1.iter().all(|text| text.len <= self.0) { Ok(()) } else { Err("too long") }
        }
    }

    assert_eq!(encode(&Short(5, vec![1])), Ok(vec![1, 1]));
    assert_eq!(encode_error(Short(0, vec![1, 2, 3])), "at byte 0, bit 0: too long");
    assert_eq!(encode(&Texts(1, vec![stale("a")])).unwrap(), b"\x01\x01a");
    assert_eq!(encode_error(Texts(1, vec![Text { len: 0, text: "ab".into() }])), "at byte 0, bit 0: too long");
    assert_eq!(encode(&Texts(1, vec![stale(&"a".repeat(256))])).unwrap_err().path(), "1[0].len");
}

#[test]
fn the_numbers_before_a_sized_field_keep_their_places_and_their_errors() {
    macro_rules! headed {
        ($name:ident, $order:ident) => {
            #[derive(BitLayout, Clone, Debug, PartialEq)]
            #[layout(order = $order)]
            struct $name {
                flag: bool,
                #[layout(bits = 3)]
                level: i8,
                #[layout(bits = 12, computed = size_of(body))]
                len: u16,
                id: u32,
                /// With this they would pass 56 bits.
                port: u16,
                #[layout(bytes = len)]
                body: Vec<u8>,
            }
        };
    }
    headed!(High, msb);
    headed!(Low, lsb);
    #[derive(BitLayout, Clone, Debug, PartialEq)]
    #[layout(order = msb)]
    struct Shifted(#[layout(bits = 4)] u8, High, #[layout(bits = 4)] u8);

    let high = High { flag: true, level: -2, len: 2, id: 0x1234_5678, port: 0x9abc, body: vec![0xde, 0xf0] };
    round_trip(high.clone(), &[0xe0, 0x02, 0x12, 0x34, 0x56, 0x78, 0x9a, 0xbc, 0xde, 0xf0]);
    round_trip(Shifted(5, high.clone(), 7), &[0x5e, 0x00, 0x21, 0x23, 0x45, 0x67, 0x89, 0xab, 0xcd, 0xef, 0x07]);
    round_trip(
        Low { flag: true, level: -2, len: 2, id: 0x1234_5678, port: 0x9abc, body: vec![0xde, 0xf0] },
        &[0x2d, 0x00, 0x78, 0x56, 0x34, 0x12, 0xbc, 0x9a, 0xde, 0xf0],
    );
    assert!(encode_error(High { level: 4, ..high.clone() }).starts_with("level at byte 0, bit 1: "));
    assert!(encode_error(High { body: vec![0; 4096], ..high }).starts_with("len at byte 0, bit 4: "));
}
