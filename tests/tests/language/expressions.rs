//! The one rule of expressions: the true value, or an error.

use std::collections::HashMap;
use std::time::Duration;

use bitlayout::{BitLayout, BitLayoutWith, ErrorKind, deku_backend};
use bitlayout_tests::backends::{decode, round_trip};

/// The count that an expression gives for these fields, or `None` if it overflows.
macro_rules! count {
    ($($name:ident: $ty:ty = $value:expr),*; $($count:tt)*) => {{
        #[derive(BitLayout, Debug, PartialEq)]
        #[layout(order = lsb, ctx($($name: $ty),*))]
        struct List(#[layout(count = $($count)*)] Vec<()>);

        let ctx = ($($value,)*);
        let list = List::decode_with(&[], ctx);
        assert_eq!(list, deku_backend::decode_with(&[], ctx));
        match list {
            Ok(list) => Some(list.encode_with(ctx).map(|_| list.0.len()).unwrap()),
            Err(error) if error.kind() == ErrorKind::Overflow => None,
            Err(error) => panic!("{error}"),
        }
    }};
}

/// Whether a `when` holds for these fields, or `None` if it overflows.
macro_rules! holds {
    ($($name:ident: $ty:ty = $value:expr),*; $($when:tt)*) => {{
        #[derive(BitLayout, Debug, PartialEq)]
        #[layout(order = lsb, ctx($($name: $ty),*))]
        struct Optional(#[layout(when = $($when)*)] Option<()>);

        let ctx = ($($value,)*);
        let optional = Optional::decode_with(&[], ctx);
        assert_eq!(optional, deku_backend::decode_with(&[], ctx));
        optional.inspect_err(|error| assert_eq!(error.kind(), ErrorKind::Overflow)).ok().map(|it| it.0.is_some())
    }};
}

#[test]
fn fields_of_different_types_mix() {
    #[derive(BitLayout, Debug, PartialEq)]
    #[layout(order = lsb)]
    struct Aligned {
        n: u16,
        a: u8,
        #[layout(count = (n + a - 1) & !(a - 1))]
        bytes: Vec<u8>,
    }

    round_trip(Aligned { n: 300, a: 4, bytes: vec![7; 300] }, &[&[44, 1, 4][..], &[7; 300]].concat());
    assert_eq!(count!(n: u8 = 253, a: u8 = 4; (n + a - 1) & !(a - 1)), Some(256));
    assert_eq!(count!(n: i8 = -3, m: u64 = 5; m + n), Some(2));
    assert_eq!(count!(n: u128 = u128::MAX; n >> 120), Some(255));
    assert_eq!(count!(n: u128 = u128::MAX; n % 7), Some(3));
    assert_eq!(count!(n: u128 = u128::MAX; (n + 1) % 7), None);
}

#[test]
fn a_number_is_exact_through_any_syntax() {
    assert_eq!(count!(n: u8 = 1; -n & 3), Some(3));
    assert_eq!(count!(n: u8 = 200; (n * 4) as usize), Some(800));
    assert_eq!(
        count!(n: u8 = 200, k: u8 = 1; match k { 0 => n, 1 if n * 2 > 300 => n * 4, _ => unreachable!() }),
        Some(800)
    );
    assert_eq!(count!(n: Option<u8> = Some(200); if let Some(n) = n { n * 4 } else { 0 }), Some(800));
    assert_eq!(count!(n: u8 = 200; { let half = n / 2; half * 8 }), Some(800));
    assert_eq!(count!(n: u8 = 200; (n * 4).div_ceil(3).min(999)), Some(267));
    assert_eq!(count!(n: u8 = 200; usize::from((n * 4) as u16)), Some(800));
    assert_eq!(count!(n: u8 = 3; (f32::from(n) * 1.5) as u8), Some(4));
}

#[test]
fn flipped_bits_end_with_their_type_unless_they_only_mask() {
    assert_eq!(count!(n: u8 = 250; !n), Some(5));
    assert_eq!(count!(n: u8 = 250; !n + 1), Some(6));
    assert_eq!(count!(n: u8 = 0x0f; !n >> 4), Some(15));
    assert_eq!(count!(a: u8 = 0xf0, b: u8 = 0x03; !a & !b), Some(12));
    assert_eq!(count!(n: i8 = -6; !n), Some(5));
    assert_eq!(count!(n: u8 = 6, flag: bool = false; n * !flag), Some(6));
    assert_eq!(count!(n: u8 = 3, mask: u8 = 0; (n - 5) & !mask), None);
}

#[test]
fn a_flipped_literal_has_the_width_of_its_neighbour() {
    assert_eq!(holds!(n: u16 = 0xfffe; n == !0 - 1), Some(true));
    assert_eq!(holds!(n: u16 = 1; !1 + 1 <= n), Some(false));
    assert_eq!(holds!(n: i16 = -2; n == !0 - 1), Some(true));
    assert_eq!(holds!(n: u8 = 0xf0, k: u8 = 4; n == !0 << k), Some(true));
    assert_eq!(count!(n: u16 = 300; n & (!0 >> 8)), Some(44));
    assert_eq!(count!(n: u16 = 300, k: u8 = 3; (!0 >> (16 - k)) & n), Some(4));
    assert_eq!(count!(n: u8 = 255; (n * 8 + 3) & (!0 << 2)), Some(2040));
    assert_eq!(count!(n: u8 = 255, k: u8 = 3; n & !(!0 << k)), Some(7));
}

#[test]
fn a_cast_drops_bits_only_of_a_value_that_rust_could_have() {
    assert_eq!(count!(n: u16 = 0x1ff; (n + 2) as u8), Some(1));
    assert_eq!(count!(n: u16 = 0x1f0, low: u8 = 1; (n | low) as u8), Some(0xf1));
    assert_eq!(count!(a: bool = true, b: bool = false; (a & !b) as u8), Some(1));
    assert_eq!(count!(n: u8 = 200; (n * 4) as u8), None);
    assert_eq!(count!(n: u8 = 3; (n - 5) as u8), None);
}

#[test]
fn comparisons_are_exact() {
    assert_eq!(holds!(a: u8 = 200, b: u8 = 100; a + b > 255), Some(true));
    assert_eq!(holds!(n: u8 = 3; n - 5 > 0), Some(false));
    assert_eq!(holds!(high: u8 = 1, low: u8 = 2; high << 8 | low == 0x102), Some(true));
    assert_eq!(holds!(flags: u32 = 1 << 31, bit: u8 = 31; flags & 1 << bit != 0), Some(true));
    assert_eq!(holds!(address: u128 = 0xff << 120; address >> 120 == 0xff), Some(true));
    assert_eq!(holds!(n: u8 = 254; n + 1 == !0), Some(true));
    assert_eq!(holds!(n: u8 = 0xf0, k: u8 = 4; n & !0 >> k == 0), Some(true));
    assert_eq!(holds!(n: u8 = 200; matches!(Some(n), Some(n) if n * 4 == 800)), Some(true));
    assert_eq!(holds!(n: u8 = 0; 1 / n == 0), None);
    assert_eq!(holds!(n: u8 = 0; n != 0 && 1 / n == 0), Some(false));
}

#[test]
fn a_piped_wav_is_an_error_and_no_panic() {
    #[derive(BitLayout, Debug, PartialEq)]
    #[layout(order = lsb)]
    struct Chunk {
        size: u32,
        #[layout(count = size.next_multiple_of(2))]
        body: Vec<u8>,
    }

    round_trip(Chunk { size: 1, body: vec![9, 0] }, &[1, 0, 0, 0, 9, 0]);
    let error = decode::<Chunk>(&[0xff; 4]).unwrap_err();
    assert_eq!(error.reason(), "a count of 4294967296 cannot fit the rest of the input");
}

#[test]
fn integer_methods_give_the_true_value_or_an_error() {
    assert_eq!(count!(n: u8 = 20; n.pow(2)), Some(400));
    assert_eq!(count!(n: u8 = 200; n.pow(200)), None);
    assert_eq!(count!(n: u8 = 20; usize::from(n.pow(2))), None);
    assert_eq!(count!(n: u8 = 20; u8::pow(n, 2)), Some(400));
    assert_eq!(count!(n: i8 = -128; n.abs()), Some(128));
    assert_eq!(count!(n: u8 = 200; n.next_power_of_two()), Some(256));
    assert_eq!(count!(n: Option<u8> = Some(200); n.map_or(0, u8::next_power_of_two)), None);
    assert_eq!(count!(n: u8 = 255; n.next_multiple_of(4)), Some(256));
    assert_eq!(count!(n: i8 = -7; n.rem_euclid(4) + n.div_euclid(-4) * 10), Some(21));
    assert_eq!(count!(n: u16 = 1000; n.ilog2() * 100 + n.ilog10() * 10 + n.ilog(31) + n.isqrt() * 1000), Some(31_932));
    assert_eq!(count!(n: u8 = 0; n.ilog2()), None);
    assert_eq!(count!(n: i8 = -1; n.isqrt()), None);
    assert_eq!(count!(n: u8 = 0; 9u8.div_ceil(n)), None);
    assert_eq!(count!(n: u8 = 0; 9u8.wrapping_rem(n)), None);
    assert_eq!(count!(n: u8 = 255; n.strict_add(1)), None);
    assert_eq!(count!(n: u8 = 255; n.wrapping_add(2)), Some(1));
    assert_eq!(count!(n: u8 = 1; 5u8.clamp(2, n)), None);
    assert_eq!(count!(list: &[u8] = &[200, 100][..]; list.iter().sum::<u8>()), Some(300));
    assert_eq!(count!(list: &[u8] = &[200, 100][..]; list.iter().copied().product::<u8>()), Some(20_000));
    assert_eq!(count!(n: Option<u8> = None; n.unwrap()), None);
    assert_eq!(count!(n: u16 = 300; u8::try_from(n).expect("small")), None);
}

#[test]
fn closures_are_checked_too() {
    #[derive(Clone, Copy)]
    struct Length(u8);

    assert_eq!(count!(n: Option<u8> = Some(50); n.map_or(0, |n| n * 4)), Some(200));
    assert_eq!(count!(n: Option<u8> = Some(200); n.map_or(0, |n| n * 4)), None);
    assert_eq!(count!(n: Option<u8> = Some(200); n.map(|n| Length(n * 4)).map_or(0, |length| length.0)), None);
    assert_eq!(count!(list: &[u8] = &[200, 1][..]; list.iter().map(|n| (4 * n) as u16).sum::<u16>()), Some(804));
    assert_eq!(count!(list: &[u8] = &[200, 100][..]; list.iter().fold(0, |sum, n| sum + n)), None);
    assert_eq!(count!(list: &[u8] = &[1, 9][..]; list.iter().map(|&n| list[usize::from(n)]).sum::<u8>()), None);
    assert_eq!(count!(list: &[u8] = &[1, 1][..]; list.iter().map(|&n| list[usize::from(n)]).sum::<u8>()), Some(2));
    assert_eq!(count!(list: &[u8] = &[200, 100][..]; { let mut sum = 0; for n in list { sum += n; } sum }), None);
}

#[test]
fn other_types_keep_their_own_operators_and_methods() {
    #[derive(BitLayout, Debug, PartialEq)]
    #[layout(order = lsb)]
    struct Header(#[layout(prefix = u8)] Vec<u8>);
    impl Header {
        fn sum(&self) -> usize {
            self.0.len()
        }

        fn pow(&self, times: usize) -> usize {
            self.0.len() * times
        }
    }
    #[derive(BitLayout, Debug, PartialEq)]
    #[layout(order = lsb)]
    struct Packet(Header, #[layout(count = field_0.sum() + field_0.pow(2))] Vec<u8>);
    fn apply(function: fn(u8) -> u8, n: u8) -> u8 {
        function(n)
    }

    round_trip(Packet(Header(vec![9]), vec![1, 2, 3]), &[1, 9, 1, 2, 3]);
    assert_eq!(count!(n: u8 = 2; apply(|n| n + 1, n)), Some(3));
    assert_eq!(
        count!(time: Option<Duration> = Some(Duration::from_secs(2)); time.map_or(0, |it| (it * 2 + it).as_secs())),
        Some(6)
    );
    let table = HashMap::from([(1, 7)]);
    assert_eq!(count!(table: &HashMap<u8, u8> = &table, n: u8 = 2; table[&n]), None);
    assert_eq!(count!(table: &HashMap<u8, u8> = &table, n: u8 = 1; Some(n).map_or(0, |n| table[&n])), Some(7));
    assert_eq!(holds!(a: u16 = 2, b: u8 = 3; a + b.into() == 5), Some(true));
    assert_eq!(count!(a: u16 = 2, b: u8 = 3; match a { 0 => a, _ => b.into() }), Some(3));
}

#[test]
fn arguments_have_the_types_of_the_context() {
    #[derive(BitLayout, Debug, PartialEq)]
    #[layout(ctx(scale: f32, len: u16, table: &[u8]))]
    struct Scaled(#[layout(count = (scale * 2.0) as u8 + len + table[0])] Vec<u8>);
    #[derive(BitLayout, Debug, PartialEq)]
    #[layout(order = msb)]
    struct Frame(f32, u8, [u8; 1], #[layout(args(-field_0 * 0.5 + 1.0, (field_1 * 2) as u16, &field_2))] Scaled);

    round_trip(Frame(-1.0, 200, [1], Scaled(vec![5; 404])), &[&[0xbf, 0x80, 0, 0, 200, 1][..], &[5; 404]].concat());
}

#[test]
fn a_macros_fragment_keeps_its_precedence() {
    macro_rules! with_fragment {
        ($a:ident, $b:ident, $either:expr) => {
            holds!($a: bool = true, $b: bool = false; $either && $b)
        };
    }
    assert_eq!(with_fragment!(a, b, a || b), Some(false));
}
