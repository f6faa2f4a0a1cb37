//! The types that `packed` adds.

use std::collections::{BTreeSet, HashSet};
use std::net::Ipv4Addr;

use arbitrary_int::{i5, u4};
use bitlayout::{BitLayout, ErrorKind, WordLayout};
use bitlayout_tests::backends::round_trip;
use fastrand::Rng;

#[derive(BitLayout, Clone, Copy, Debug, PartialEq)]
#[layout(bits = 2)]
enum Parity {
    None = 0,
    Even = 2,
    Odd = 3,
}

#[derive(BitLayout, Debug, PartialEq)]
#[layout(bits = 32, order = lsb, packed = ControlBits)]
struct Control {
    #[layout(span = 0)]
    enable: bool,
    #[layout(span = 9..=10)]
    parity: Parity,
    #[layout(span = [16..=19, 28..=31])]
    divider: u8,
    #[layout(span = 4..=6)]
    words: u8,
}

#[test]
fn it_works_in_constants_and_keeps_reserved_bits() {
    const BOOT: ControlBits = ControlBits::from_bits(0x0000_0c00).with_enable(true).with_divider(0x9c);
    const FIELDS: (bool, Option<Parity>, u8) = (BOOT.enable(), BOOT.parity(), BOOT.divider());
    assert_eq!((BOOT.to_bits(), FIELDS), (0x900c_0c01, (true, Some(Parity::Even), 0x9c)));

    let found = ControlBits::from_bits(0xff12_0f51);
    assert_eq!(found.with_parity(Parity::None).to_bits(), 0xff12_0951);
    round_trip(found, &[0x51, 0x0f, 0x12, 0xff]);
    assert_eq!((size_of::<ControlBits>(), u32::from(found), ControlBits::from(0xff12_0f51)), (4, 0xff12_0f51, found));
    assert_eq!((HashSet::from([found, found]).len(), BTreeSet::from([found, BOOT]).first()), (1, Some(&BOOT)));
}

#[test]
fn it_converts_to_and_from_the_struct() {
    let control = || Control { enable: true, parity: Parity::Odd, divider: 0xf2, words: 5 };
    assert_eq!(Control::try_from(ControlBits::from_bits(0xff12_0f51)), Ok(control()));
    assert_eq!(ControlBits::try_from(control()), Ok(ControlBits::from_bits(0xf002_0651)));
    assert_eq!(Control::try_from(ControlBits::from_bits(0x200)).unwrap_err().path(), "parity");
    assert_eq!(ControlBits::try_from(Control { words: 8, ..control() }).unwrap_err().kind(), ErrorKind::Overflow);
}

#[test]
fn debug_shows_each_field_and_what_is_left() {
    let expected = "ControlBits { enable: true, parity: <invalid 0x1>, divider: 0, words: 0, <reserved>: 0x2 }";
    assert_eq!(format!("{:?}", ControlBits::from_bits(0x203)), expected);

    #[derive(BitLayout)]
    #[layout(bits = 4)]
    struct Silent(#[layout(bits = 4)] u8);
    #[derive(BitLayout)]
    #[layout(bits = 12, order = msb, packed = PairBits)]
    struct Pair(Silent, u8);
    assert_eq!(format!("{:?}", PairBits::from_bits(0x307)), "PairBits { 0: 3, 1: 7 }");
    assert_eq!(PairBits::from_bits(0x1307).with_field_1(9).encode().unwrap_err().kind(), ErrorKind::Overflow);
}

#[test]
fn a_value_that_does_not_fit_is_an_error_or_a_panic() {
    let error = ControlBits::from_bits(0).try_with_words(8).unwrap_err();
    assert_eq!(error.to_string(), "words at byte 0, bit 4: 8 does not fit 3 bits");
    let panic = std::panic::catch_unwind(|| ControlBits::from_bits(0).with_words(8)).unwrap_err();
    assert_eq!(panic.downcast_ref(), Some(&"the value does not fit `words`"));
}

#[test]
fn a_field_that_needs_a_conversion_or_a_codec_works_at_run_time() {
    #[derive(BitLayout, Debug, PartialEq)]
    #[layout(bits = 48, order = msb, backend = deku, packed = PeerBits)]
    struct Peer {
        #[layout(via = u32)]
        address: Ipv4Addr,
        #[layout(with = bitlayout::codes::bcd, bits = 8)]
        minutes: u8,
        #[layout(bits = 4, order = lsb)]
        digits: [u8; 2],
    }

    let peer = PeerBits::from_bits(0).with_address(Ipv4Addr::new(10, 0, 0, 1)).with_minutes(59).with_digits([1, 2]);
    assert_eq!((peer.to_bits(), peer.address()), (0x0a00_0001_5921, Some(Ipv4Addr::new(10, 0, 0, 1))));
    assert_eq!((peer.minutes(), peer.digits(), PeerBits::from_bits(0xa00).minutes()), (Some(59), Some([1, 2]), None));
    assert_eq!(peer.try_with_minutes(100).unwrap_err().path(), "minutes");
}

type Square = u8;

#[derive(BitLayout, Clone, Copy, Debug, PartialEq)]
struct Rank(#[layout(bits = 3, range = ..7)] u8);

#[derive(BitLayout, Clone, Copy, Debug, PartialEq)]
#[layout(bits = 3)]
#[repr(u8)]
enum Code {
    First = 0,
    #[layout(tag = [2, 4..=5])]
    Some(u8),
    #[layout(other)]
    Other(u8),
}

#[derive(BitLayout, Clone, Copy, Debug, PartialEq)]
#[layout(bits = 16, order = msb)]
struct Big(#[layout(bits = 5)] i8, #[layout(pad_after = 1)] Parity, #[layout(bits = 8, range = 1..)] u16);

#[derive(BitLayout, Clone, Copy, Debug, PartialEq)]
#[layout(bits = 7, order = lsb, tag_bits = 2)]
enum Choice {
    #[layout(tag = 1)]
    Pair(Rank, Parity),
    #[layout(tag = 2)]
    Flag(#[layout(span = 5)] bool),
}

#[derive(BitLayout, Clone, Copy, Debug, PartialEq)]
#[layout(bits = 6, order = inherit)]
struct Either(#[layout(bits = 2)] u8, #[layout(bits = 4)] u8);

/// Compares each `const` getter and setter with the run-time codec of a word that has that field alone.
macro_rules! agree {
    ($($name:ident: $bits:literal, [$($attributes:tt)*] $ty:ty;)*) => {$(
        #[test]
        fn $name() {
            agree!(@in [order = lsb] $bits, [$($attributes)*] $ty);
            agree!(@in [order = msb] $bits, [$($attributes)*] $ty);
        }
    )*};
    (@in [$($order:tt)*] $bits:literal, [$($attributes:tt)*] $ty:ty) => {{
        #[derive(BitLayout, Debug, PartialEq)]
        #[layout(bits = 64, $($order)*, packed = Packed)]
        struct Word {
            #[layout(pad_before = 3, pad_after = 61 - $bits, $($attributes)*)]
            field: $ty,
        }
        const fn copy(from: Packed, value: $ty) -> Packed {
            let _ = from.field();
            from.with_field(value)
        }

        let (mut rng, mut valid) = (Rng::with_seed(5), 0);
        for _ in 0..500 {
            let (packed, other) = (Packed::from_bits(rng.u64(..)), Packed::from_bits(rng.u64(..)));
            let decoded = Word::from_bits(packed.to_bits()).ok();
            assert_eq!(Option::<$ty>::from(packed.field()), decoded.as_ref().map(|word| word.field), "{packed:?}");
            if let Some(word) = decoded {
                valid += 1;
                assert_eq!(Ok(copy(Packed::from_bits(0), word.field).to_bits()), word.to_bits());
                assert_eq!(Ok(copy(other, word.field)), other.try_with_field(word.field));
                let changed = copy(other, word.field).to_bits() ^ other.to_bits();
                assert!(changed.leading_zeros() + changed.trailing_zeros() >= 64 - $bits, "other bits must stay");
            }
        }
        assert!(valid > 20);
    }};
}

agree! {
    signed: 11, [bits = 11] i16;
    wide_bool: 2, [bits = 2] bool;
    alias: 6, [bits = 6] Square;
    arbitrary_unsigned: 4, [] u4;
    arbitrary_signed: 5, [] i5;
    ranged: 5, [bits = 5, range = -3..9] i8;
    zigzagged: 7, [bits = 7, zigzag, range = -50..] i8;
    big_endian: 24, [bits = 24, endian = big] i32;
    optional: 3, [bits = 3, none = 7] Option<u8>;
    optional_layout: 2, [none = 1] Option<Parity>;
    scaled: 9, [via = i16, bits = 9, scale = 0.5, bias = -40.0] f32;
    flags: 5, [] [bool; 5];
    grid: 12, [bits = 2] [[i8; 3]; 2];
    modes: 6, [] [Parity; 3];
    newtype: 3, [] Rank;
    kept_tags: 3, [] Code;
    whole_bytes: 16, [] Big;
    payloads: 7, [] Choice;
    inheriting: 6, [] Either;
    packed_in_packed: 32, [] ControlBits;
}

#[test]
fn a_const_setter_refuses_what_the_encoder_does() {
    #[derive(BitLayout)]
    #[layout(bits = 48, order = lsb, packed = AllBits)]
    struct All {
        #[layout(bits = 4)]
        signed: i8,
        #[layout(bits = 4, none = 2, range = ..9)]
        optional: Option<u8>,
        code: Code,
        rank: Rank,
        #[layout(bits = 2)]
        grid: [u8; 1],
        #[layout(via = u8, scale = 2.0)]
        scaled: f64,
        #[layout(bits = 8)]
        alias: Square,
        big: Big,
    }

    macro_rules! refused {
        ($($with:ident $try_with:ident $value:expr;)*) => {$(
            assert!(AllBits::from_bits(0).$try_with($value).is_err(), stringify!($value));
            assert!(std::panic::catch_unwind(|| AllBits::from_bits(0).$with($value)).is_err(), stringify!($value));
        )*};
    }
    refused! {
        with_signed try_with_signed 8;
        with_signed try_with_signed -9;
        with_optional try_with_optional Some(2);
        with_optional try_with_optional Some(9);
        with_code try_with_code Code::Some(3);
        with_code try_with_code Code::Other(4);
        with_code try_with_code Code::Other(9);
        with_rank try_with_rank Rank(7);
        with_grid try_with_grid [4];
        with_scaled try_with_scaled 511.0;
        with_scaled try_with_scaled f64::NAN;
        with_big try_with_big Big(0, Parity::Odd, 256);
    }
    let as_it_is: Square = AllBits::from_bits(0x0700_0000).alias();
    assert_eq!(as_it_is, 7);
}
