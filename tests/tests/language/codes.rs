//! `bitlayout::codes`, against the tables of the standards that define them.

use bitlayout::{BitLayout, ErrorKind, codes};
use bitlayout_tests::backends::{decode, encode, round_trip};

/// Bytes from binary digits.
fn bits(digits: &str) -> Vec<u8> {
    let digits = digits.replace(' ', "");
    digits
        .as_bytes()
        .chunks(8)
        .map(|byte| byte.iter().zip(0..).map(|(digit, place)| (digit - b'0') << (7 - place)).sum())
        .collect()
}

/// Checks each value against its binary digits, alone and with more input after it, and in the other order.
macro_rules! table {
    ($ty:ty, $($attribute:meta),*; $($value:expr => $digits:expr),*) => {{
        #[derive(BitLayout, Clone, Debug, PartialEq)]
    #[layout(order = msb)]
        struct Code(#[layout($($attribute),*)] $ty);
        #[derive(BitLayout, Clone, Debug, PartialEq)]
    #[layout(order = lsb)]
        struct Low(#[layout($($attribute),*)] $ty, [u8; 9]);
        $(
            round_trip(Code($value), &bits(&$digits));
            assert_eq!(Code::peek(&[bits(&$digits), vec![0xff; 8]].concat()), Some(Code($value)));
            assert_eq!(decode(&encode(&Low($value, [0xa5; 9])).unwrap()), Ok(Low($value, [0xa5; 9])));
        )*
        (|bytes: &[u8]| decode::<Code>(bytes).map(|code| code.0).map_err(|error| error.kind()),
         |value| encode(&Code(value)).map_err(|error| error.kind()))
    }};
}

/// H.264, tables 9-2 and 9-3.
#[test]
fn exp_golomb() {
    let (decode, _) = table!(u8, with = codes::exp_golomb; 0 => "1", 1 => "010", 2 => "011", 3 => "00100", 9 => "0001010", 255 => "00000000 100000000");
    assert_eq!(decode(&bits("00000000 100000001")), Err(ErrorKind::Overflow));
    assert_eq!(decode(&[0; 40]), Err(ErrorKind::Overflow));
    let (decode, _) = table!(i8, with = codes::exp_golomb; 0 => "1", 1 => "010", -1 => "011", 2 => "00100", -2 => "00101", -128 => "00000000 100000001");
    assert_eq!(decode(&bits("00000000 100000000")), Err(ErrorKind::Overflow));
    let _ = table!(u64, with = codes::exp_golomb; u64::MAX => format!("{0}1{0}", "0".repeat(64)));
    let _ = table!([u8; 2], with = codes::exp_golomb; [1, 0] => "010 1");
}

/// RFC 9639, section 9.2.7.2.
#[test]
fn unary_and_rice() {
    let (_, encode) = table!(u64, with = codes::unary; 0 => "1", 5 => "000001", 70 => "0".repeat(70) + "1");
    assert_eq!(encode(u64::MAX), Err(ErrorKind::Overflow));
    let _ = table!(u8, with = codes::rice, args(3); 38 => "00001 110", 0 => "1 000");
    let _ = table!(i8, with = codes::rice, args(3); 19 => "00001 110", -1 => "1 001", -128 => "0".repeat(31) + "1 111");
}

/// Standard MIDI Files 1.0, section 1.1.
#[test]
fn vlq() {
    let (decode, _) = table!(u32, with = codes::vlq; 0 => "00000000", 0x7f => "01111111", 0x80 => "10000001 00000000",
        0x3fff => "11111111 01111111", 0x10_0000 => "11000000 10000000 00000000", 0xfff_ffff => "11111111 11111111 11111111 01111111");
    assert_eq!(
        (decode(&[0x80, 1]), decode(&[0x90, 0x80, 0x80, 0x80, 0]), decode(&[0x80; 9])),
        (Ok(1), Err(ErrorKind::Overflow), Err(ErrorKind::Overflow))
    );
}

/// X.690, section 8.1.3.
#[test]
fn ber() {
    let (decode, _) = table!(u16, with = codes::ber; 38 => "00100110", 201 => "10000001 11001001", 256 => "10000010 00000001 00000000");
    assert_eq!(
        (decode(&[0x82, 0, 5]), decode(&[0x80]), decode(&[0x83, 1, 0, 0])),
        (Ok(5), Err(ErrorKind::InvalidValue), Err(ErrorKind::Overflow))
    );

    let long = |bytes: &[u8]| [&[0x80 + bytes.len() as u8], bytes].concat();
    let (decode, _) = table!(u64, with = codes::ber; 128 => "10000001 10000000");
    assert_eq!((decode(&long(&[255; 8])), decode(&long(&[1; 9]))), (Ok(u64::MAX), Err(ErrorKind::Overflow)));
    let (decode, _) = table!(u128, with = codes::ber; 128 => "10000001 10000000");
    let bytes = *b"sixteen bytes ok";
    assert_eq!(
        (decode(&long(&bytes)), decode(&long(&[1; 17]))),
        (Ok(u128::from_be_bytes(bytes)), Err(ErrorKind::Overflow))
    );
}

#[test]
fn bcd() {
    #[derive(BitLayout, Clone, Debug, PartialEq)]
    #[layout(order = lsb)]
    struct Little(#[layout(with = codes::bcd)] u16);

    let (decode, encode) = table!(u8, with = codes::bcd, bits = 7; 59 => "101 1001", 79 => "111 1001");
    assert_eq!(
        (decode(&bits("000 1010")), encode(80), encode(100)),
        (Err(ErrorKind::InvalidValue), Err(ErrorKind::Overflow), Err(ErrorKind::Overflow))
    );
    let (decode, _) = table!(u8, with = codes::bcd, bits = 12; 255 => "0010 0101 0101");
    assert_eq!(decode(&bits("0010 0101 0110")), Err(ErrorKind::Overflow));
    let _ = table!([u8; 2], with = codes::bcd, bits = 16; [12, 34] => "0001 0010 0011 0100");
    round_trip(Little(1987), &[0x87, 0x19]);
}

#[test]
fn sign_magnitude() {
    let (decode, encode) = table!(i8, with = codes::sign_magnitude, bits = 4; 5 => "0101", -5 => "1101", -7 => "1111");
    assert_eq!(
        (decode(&bits("1000")), encode(-8), encode(8)),
        (Ok(0), Err(ErrorKind::Overflow), Err(ErrorKind::Overflow))
    );
    let _ = table!(i8, with = codes::sign_magnitude, bits = 9; -128 => "1 10000000");
}

#[test]
fn xor() {
    let (_, encode) = table!(u8, with = codes::xor, bits = 4, args(0xf6); 0b0011 => "0101");
    assert_eq!(encode(16), Err(ErrorKind::Overflow));
}
