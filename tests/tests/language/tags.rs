//! Tags from the context, ranges and lists of tags, byte strings and negative codes.

use bitlayout::{BitLayout, BitLayoutWith, Diagram, Layout};
use bitlayout_tests::backends::{decode_error, encode, encode_error, round_trip};

#[derive(BitLayout, Clone, Debug, PartialEq)]
#[layout(order = msb, ctx(kind: i16), tag = kind)]
enum Body {
    #[layout(tag = -1)]
    Nothing,
    #[layout(tag = 1)]
    Byte(u8),
    #[layout(tag = [3, 20..=22])]
    Word(i16, u16),
    #[layout(other)]
    Other(u8),
}

#[derive(BitLayout, Clone, Debug, PartialEq)]
#[layout(order = msb)]
struct Stated(i16, #[layout(args(field_0))] Body);

#[test]
fn a_tag_from_the_context_takes_no_bits() {
    round_trip(Stated(-1, Body::Nothing), &[0xff, 0xff]);
    round_trip(Stated(1, Body::Byte(7)), &[0, 1, 7]);
    round_trip(Stated(21, Body::Word(21, 7)), &[0, 21, 0, 7]);
    round_trip(Stated(2, Body::Other(2)), &[0, 2]);
    assert_eq!(Body::decode_with(&[7], (1,)), Ok(Body::Byte(7)));
    assert_eq!(
        decode_error::<Stated>(&[1, 0]),
        "1.Other.0 at byte 2, bit 0: `tag` gives 256, which the field cannot hold"
    );
}

#[test]
fn a_flag_or_an_index_may_be_the_tag() {
    #[derive(BitLayout, Debug, PartialEq)]
    #[layout(order = msb, ctx(is_wide: bool), tag = is_wide)]
    enum Number {
        #[layout(tag = false)]
        Narrow(u8),
        #[layout(tag = true)]
        Wide(u16),
    }
    #[derive(BitLayout, Debug, PartialEq)]
    #[layout(ctx(index: usize), tag = index)]
    enum Place {
        First,
        Second,
    }

    assert_eq!(Number::decode_with(&[1, 0], (true,)), Ok(Number::Wide(256)));
    assert!(Number::Narrow(1).encode_with((true,)).is_err());
    assert_eq!(Place::decode_with(&[], (1,)), Ok(Place::Second));
}

#[test]
fn a_variant_that_contradicts_it_is_refused() {
    assert_eq!(
        encode_error(Stated(2, Body::Byte(7))),
        "1 at byte 2, bit 0: the tag is given as 2, but this Byte has 1"
    );
    assert_eq!(
        encode_error(Stated(3, Body::Word(20, 7))),
        "1 at byte 2, bit 0: the tag is given as 3, but this Word has 20"
    );
    assert_eq!(encode_error(Stated(4, Body::Word(4, 7))), "1.Word.0 at byte 2, bit 0: 4 is not a tag of Word");
    assert_eq!(encode_error(Stated(3, Body::Other(3))), "1.Other.0 at byte 2, bit 0: 3 would read back as Word");
}

#[test]
fn tag_of_goes_into_numbers_and_enums() {
    #[derive(BitLayout, Clone, Debug, PartialEq)]
    #[layout(order = msb)]
    struct Raised(#[layout(computed = tag_of(field_1) + 1)] u8, #[layout(args(field_0 as i16 - 1))] Box<Body>);
    #[derive(BitLayout, Clone, Copy, Debug, PartialEq)]
    #[layout(bits = 8)]
    enum Kind {
        Dot = 1,
        Line = 2,
    }
    #[derive(BitLayout, Clone, Debug, PartialEq)]
    #[layout(order = msb, ctx(kind: Kind), tag = kind)]
    enum Shape {
        #[layout(tag = Kind::Dot)]
        Dot,
        #[layout(tag = Kind::Line)]
        Line(u8),
    }
    #[derive(BitLayout, Clone, Debug, PartialEq)]
    #[layout(order = msb)]
    struct Drawn(#[layout(computed = tag_of(field_1))] Kind, #[layout(args(field_0))] Shape);

    assert_eq!(encode(&Raised(9, Body::Nothing.into())), Ok(vec![0]));
    assert_eq!(encode(&Raised(9, Body::Word(22, 1).into())), Ok(vec![23, 0, 1]));
    assert_eq!(encode(&Drawn(Kind::Dot, Shape::Line(7))), Ok(vec![2, 7]));
    round_trip(Drawn(Kind::Dot, Shape::Dot), &[1]);
}

#[test]
fn tag_of_gives_literals_of_any_size_and_in_any_order() {
    #[derive(BitLayout, Clone, Debug, PartialEq)]
    #[layout(order = msb, ctx(kind: u64), tag = kind)]
    enum Spread {
        #[layout(tag = 256)]
        Second,
        #[layout(tag = 0xffff_ffff_ffff_ffff)]
        Last(u8),
        #[layout(tag = 0)]
        First { level: u8 },
    }
    #[derive(BitLayout, Clone, Debug, PartialEq)]
    #[layout(order = msb)]
    struct Wide(#[layout(computed = tag_of(field_1))] u64, #[layout(args(field_0))] Spread);
    #[derive(BitLayout, Clone, Debug, PartialEq)]
    #[layout(order = msb)]
    struct Narrow(#[layout(computed = tag_of(field_1))] u8, #[layout(args(field_0.into()))] Spread);

    round_trip(Wide(256, Spread::Second), &[0, 0, 0, 0, 0, 0, 1, 0]);
    round_trip(Wide(u64::MAX, Spread::Last(7)), &[255, 255, 255, 255, 255, 255, 255, 255, 7]);
    round_trip(Narrow(0, Spread::First { level: 7 }), &[0, 7]);
    assert_eq!(
        encode_error(Narrow(0, Spread::Second)),
        "0 at byte 0, bit 0: `computed` gives 256, which the field cannot hold"
    );
}

#[derive(BitLayout, Clone, Debug, PartialEq)]
#[layout(order = msb, tag_bits = 8)]
enum Ranged {
    #[layout(tag = 0, tag_bits = 1)]
    Short(#[layout(bits = 7)] u8),
    #[layout(tag = [0x80, 0x90..0x94])]
    Listed(u8, u8),
    #[layout(tag = 0xf0..)]
    High { tag: u8 },
}

#[test]
fn the_first_field_keeps_which_of_several_tags() {
    round_trip([Ranged::Short(1), Ranged::Listed(0x93, 2), Ranged::High { tag: 255 }], &[1, 0x93, 2, 255]);
    assert_eq!(decode_error::<Ranged>(&[0x94, 0]), "at byte 0, bit 0: 148 is not a Ranged");
    assert_eq!(encode_error(Ranged::Listed(0x81, 0)), "Listed.0 at byte 0, bit 0: 129 is not a tag of Listed");
    assert_eq!(encode_error(Ranged::Listed(5, 0)), "Listed.0 at byte 0, bit 0: 5 would read back as Short");
}

#[test]
fn a_schema_lists_them() {
    assert_eq!(Ranged::schema().variants[1].tags().collect::<Vec<_>>(), [0x80..=0x80, 0x90..=0x93]);
    assert!(Diagram::of::<Ranged>().to_json().contains(r#""tags": [[128, 128], [144, 147]]"#));
    assert!(Diagram::of::<Body>().to_markdown().contains("| 3, 20..=22 | `Word` |"));
}

#[test]
fn negative_codes_are_twos_complement() {
    const LOWEST: i8 = -8;
    #[derive(BitLayout, Clone, Debug, PartialEq)]
    #[layout(bits = 4)]
    #[repr(i8)]
    enum Step {
        Far = LOWEST,
        Back = -3,
        #[layout(tag = -2..=2)]
        Near(i8),
    }

    round_trip([Step::Far, Step::Back, Step::Near(-2), Step::Near(2)], &[0xd8, 0x2e]);
    assert_eq!(Step::schema().variants[2].tags().collect::<Vec<_>>(), [14..=15, 0..=2]);
}

#[test]
fn letters_stand_in_file_order_whichever_the_order() {
    macro_rules! chunk {
        ($name:ident $($attributes:tt)*) => {
            #[derive(BitLayout, Clone, Debug, PartialEq)]
            #[layout($($attributes)*)]
            enum $name {
                #[layout(tag = b"fmt ")]
                Format,
                #[layout(tag = [b"RIFF", b"RIFX"])]
                Riff([u8; 4]),
                #[layout(other)]
                Other([u8; 4]),
            }
            let chunks = [$name::Format, $name::Riff(*b"RIFX"), $name::Other(*b" tmf")];
            round_trip(Low(chunks.clone()), b"fmt RIFX tmf");
            round_trip(High(chunks), b"fmt RIFX tmf");
            assert_eq!(encode(&$name::Other(*b"fmt ")).unwrap_err().reason(), "\"fmt \" would read back as Format");
        };
    }
    #[derive(BitLayout, Clone, Debug, PartialEq)]
    #[layout(order = lsb)]
    struct Low<T>(T);
    #[derive(BitLayout, Clone, Debug, PartialEq)]
    #[layout(order = msb)]
    struct High<T>(T);
    #[derive(BitLayout, Clone, Debug, PartialEq)]
    #[layout(order = lsb)]
    enum Known {
        #[layout(tag = b"ab")]
        Only(u16),
    }

    chunk!(Little order = lsb);
    chunk!(Big order = msb);
    chunk!(Either bits = 32);
    chunk!(Swapped bits = 32, order = msb, endian = little);
    round_trip(Known::Only(1), b"ab\x01\0");
    assert_eq!(decode_error::<Known>(b"ac\0\0"), "at byte 0, bit 0: \"ac\" is not a Known");
}

#[test]
fn letters_match_a_number_in_the_order_of_their_enum() {
    #[derive(BitLayout, Clone, Debug, PartialEq)]
    #[layout(order = lsb, ctx(id: u16), tag = id)]
    enum Riff {
        #[layout(tag = b"ab")]
        Known,
    }
    #[derive(BitLayout, Clone, Debug, PartialEq)]
    #[layout(order = lsb)]
    struct Chunk(#[layout(computed = tag_of(field_1))] u16, #[layout(args(field_0))] Riff);

    round_trip(Chunk(0x6261, Riff::Known), b"ab");
}

#[test]
fn tag_of_follows_a_field_that_is_optional_generic_or_reordered() {
    #[derive(BitLayout, Clone, Debug, PartialEq)]
    #[layout(order = inherit, ctx(id: u16), tag = id)]
    enum Heir<T> {
        #[layout(tag = b"AB")]
        Known(T),
    }
    #[derive(BitLayout, Clone, Debug, PartialEq)]
    #[layout(order = msb)]
    struct Optional<T> {
        #[layout(computed = if body.is_some() { tag_of(body) } else { 0 })]
        id: u16,
        #[layout(when = id != 0, args(id), order = lsb)]
        body: Option<Heir<T>>,
    }

    round_trip(Optional::<u16> { id: 0, body: None }, &[0, 0]);
    round_trip(Optional { id: 0x4241, body: Some(Heir::Known(1u16)) }, b"BA\x01\0");
}
