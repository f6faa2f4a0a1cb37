//! `via`, `scale` and `bias`.

use std::net::Ipv4Addr;
use std::num::NonZeroU8;

use bitlayout::{BitLayout, ErrorKind};
use bitlayout_tests::backends::{decode_error, encode, encode_error, round_trip};

#[test]
fn the_other_attributes_describe_the_stored_type() {
    #[derive(BitLayout, Clone, Debug, PartialEq)]
    #[layout(order = msb)]
    struct Host {
        #[layout(via = u16, endian = little)]
        port: usize,
        #[layout(via = u32, prefix = u8)]
        addresses: Vec<Ipv4Addr>,
        #[layout(via = u8, bits = 4, none = 15)]
        levels: [Option<NonZeroU8>; 2],
        #[layout(when = port > 0, via = u8)]
        initial: Option<char>,
        #[layout(via = Vec<u8>, byte_prefix = u8)]
        name: Box<[u8]>,
    }

    let addresses = vec![Ipv4Addr::new(10, 0, 0, 1)];
    let host = Host { port: 80, addresses, levels: [NonZeroU8::new(2), None], initial: Some('é'), name: [7].into() };
    round_trip(host.clone(), &[80, 0, 1, 10, 0, 0, 1, 0x2f, 0xe9, 1, 7]);
    assert!(
        decode_error::<Host>(&[0, 0, 0, 0xf0, 0])
            .starts_with("levels[1] at byte 3, bit 4: the value does not convert to NonZero<u8>: ")
    );
    assert!(
        encode_error(Host { port: 1 << 16, ..host })
            .starts_with("port at byte 0, bit 0: the value does not convert to u16: ")
    );
}

#[test]
fn a_conversion_may_be_generic_and_its_error_need_not_display() {
    #[derive(Clone, Debug, PartialEq)]
    struct Even(u8);
    impl TryFrom<u8> for Even {
        type Error = ();

        fn try_from(number: u8) -> Result<Self, ()> {
            if number.is_multiple_of(2) { Ok(Self(number)) } else { Err(()) }
        }
    }
    impl From<Even> for u8 {
        fn from(even: Even) -> Self {
            even.0
        }
    }
    #[derive(BitLayout, Clone, Debug, PartialEq)]
    struct Byte<T>(#[layout(via = u8)] T);

    round_trip(Byte(Even(4)), &[4]);
    assert_eq!(
        decode_error::<Byte<Even>>(&[5]),
        "at byte 0, bit 0: the value does not convert to Even: `try_from` refuses it"
    );
}

#[derive(BitLayout, Clone, Debug, PartialEq)]
#[layout(bytes = 1)]
struct Celsius(#[layout(via = i8, scale = 0.5, bias = -40.0)] f32);

#[test]
fn a_float_is_stored_as_the_nearest_step() {
    round_trip(Celsius(-52.5), &[-25i8 as u8]);
    round_trip(Celsius(23.5), &[127]);
    for (celsius, stored) in [(-39.8, 0), (-39.75, 1), (-40.25, -1), (-104.2, -128), (23.7, 127i8)] {
        assert_eq!(encode(&Celsius(celsius)), Ok(vec![stored as u8]), "{celsius}");
    }
}

#[test]
fn one_that_no_step_is_near_is_an_error() {
    #[derive(BitLayout, Clone, Debug, PartialEq)]
    #[layout(order = msb)]
    struct Narrow(#[layout(via = u16, bits = 4, scale = 2, count = 2)] Vec<f64>);

    for celsius in [23.75, -104.25, f32::INFINITY, f32::MIN] {
        assert_eq!(encode(&Celsius(celsius)).unwrap_err().kind(), ErrorKind::Overflow, "{celsius}");
    }
    assert_eq!(encode_error(Celsius(f32::NAN)), "at byte 0, bit 0: NaN cannot be stored");
    round_trip(Narrow(vec![30.0, 2.0]), &[0xf1]);
    assert_eq!(encode_error(Narrow(vec![0.0, 31.0])), "[1] at byte 0, bit 4: 16 does not fit 4 bits");
    assert_eq!(encode_error(Narrow(vec![-1.0, 0.0])), "[0] at byte 0, bit 0: -1 is outside what the field can store");
}

#[test]
fn expressions_see_a_float_as_it_is_rounded() {
    #[derive(BitLayout, Clone, Debug, PartialEq)]
    #[layout(order = msb)]
    struct Counted(#[layout(via = u8, scale = 0.5)] f32, #[layout(count = field_0 as u8)] Vec<u8>);
    #[derive(BitLayout, Clone, Debug, PartialEq)]
    #[layout(order = msb)]
    struct Fading(#[layout(via = u8, scale = 1.0, until = |level| *level == 0.0)] Vec<f32>);
    #[derive(BitLayout, Clone, Debug, PartialEq)]
    #[layout(order = msb)]
    struct Cooling(#[layout(until = |celsius| celsius.0 == 0.0)] Vec<Celsius>);

    assert_eq!(encode(&Counted(1.9, vec![1, 2])), Ok(vec![4, 1, 2]));
    assert!(encode(&Counted(1.9, vec![1])).is_err());
    assert_eq!(encode(&Fading(vec![0.7, 0.2])), Ok(vec![1, 0]));
    assert!(encode(&Fading(vec![0.2, 0.0])).is_err());
    assert!(encode(&Cooling(vec![Celsius(0.2), Celsius(0.0)])).is_err());
}
