use std::fmt::Debug;

use bitlayout::ErrorKind::{self, *};
use bitlayout::{BitLayout, Error, FixedLayout, List, deku_backend};
use fastrand::Rng;

#[test]
fn random_bytes_fail_as_they_do_on_the_diagnostic_cursor() {
    let (mut rng, mut decoded) = (Rng::with_seed(3), 0);
    for exercise in crate::zoo::all() {
        for _ in 0..400 {
            let zeros = rng.u8(..);
            let bytes: Vec<u8> =
                (0..rng.usize(..64)).map(|_| if rng.u8(..) < zeros { 0 } else { rng.u8(..) }).collect();
            decoded += usize::from(exercise(&bytes));
        }
    }
    assert!(decoded > 1000);
}

fn kind<T: Debug>(result: Result<T, Error>) -> ErrorKind {
    result.unwrap_err().kind()
}

#[derive(BitLayout, Clone, Debug)]
#[layout(bits = 32, order = msb, accessors, packed = Packed, validate = Self::check)]
struct Register {
    #[layout(bits = 2)]
    flag: bool,
    #[layout(bits = 6, range = 0..=50)]
    level: u8,
    #[layout(bits = 4)]
    digits: [u8; 2],
    #[layout(bits = 8, none = 0)]
    limit: Option<u16>,
    more: u8,
}

impl Register {
    fn check(&self) -> Result<(), &'static str> {
        if self.level == 13 { Err("unlucky") } else { Ok(()) }
    }
}

#[test]
fn an_error_is_only_its_kind() {
    let error = Register::decode(&[51, 0, 0, 0]).unwrap_err();
    assert_eq!((error.path(), error.reason(), error.byte(), error.bit()), ("", "", 0, 0));
    assert_eq!(format!("{error} {error:?}"), "InvalidValue InvalidValue");
}

#[test]
fn each_way_in_and_out_keeps_the_kind() {
    let decoded = [&[0x80, 0, 0, 0][..], &[13, 0, 0, 0], &[0; 3], &[0; 5]].map(|bytes| kind(Register::decode(bytes)));
    assert_eq!(decoded, [InvalidValue, Rejected, Truncated, TrailingBytes]);
    let good = Register::decode(&[0; 4]).unwrap();
    for (bad, expected) in [
        (Register { level: 51, ..good.clone() }, InvalidValue),
        (Register { level: 13, ..good.clone() }, Rejected),
        (Register { digits: [0, 16], ..good.clone() }, Overflow),
        (Register { limit: Some(256), ..good.clone() }, Overflow),
        (Register { limit: Some(0), ..good.clone() }, Inconsistent),
    ] {
        let kinds = [
            kind(bad.encode()),
            kind(bad.to_bytes()),
            kind(bad.encode_into(&mut [0; 4])),
            kind(deku_backend::encode(&bad)),
        ];
        assert_eq!(kinds, [expected; 4], "{bad:?}");
    }
    assert_eq!(kind(good.encode_into(&mut [0; 3])), BufferFull);
    assert_eq!(
        [kind(Register::set_digits(&mut [0; 4], [16, 0])), kind(Register::get_level(&[63; 4]))],
        [Overflow, InvalidValue]
    );
    assert_eq!(kind(Packed::from_bits(0).try_with_limit(Some(0))), Inconsistent);
}

#[test]
fn the_end_of_a_region_is_no_truncation() {
    #[derive(BitLayout, Clone, Debug)]
    struct Name<'a>(#[layout(prefix = u8)] &'a str);
    #[derive(BitLayout, Debug)]
    struct Names<'a>(#[layout(byte_prefix = u8)] List<'a, Name<'a>>);
    #[derive(BitLayout, Debug)]
    struct One<'a>(#[layout(byte_prefix = u8)] Name<'a>);

    assert_eq!([kind(One::decode(b"\x02\x02a")), kind(One::decode(b"\x03\x02a"))], [InvalidValue, Truncated]);
    assert_eq!(kind(Names::decode(b"\x02\x02a").unwrap().0.iter().next().unwrap()), InvalidValue);
}

#[test]
fn a_long_list_tells_the_kind_of_its_first_bad_element() {
    #[derive(BitLayout, Debug)]
    #[layout(order = msb)]
    struct Levels(#[layout(rest, bits = 12, range = 1..)] Vec<u16>);

    for (len, first, second, expected) in
        [(6, 0, 4096, InvalidValue), (600, 0, 4096, InvalidValue), (600, 4096, 0, Overflow)]
    {
        let mut levels = vec![1; len];
        levels[3..5].copy_from_slice(&[first, second]);
        assert_eq!(kind(Levels(levels).encode()), expected);
    }
    assert_eq!([3, 300].map(|len| kind(Levels::decode(&vec![0; len]))), [InvalidValue; 2]);
}
