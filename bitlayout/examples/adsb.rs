//! ADS-B extended squitters (ICAO Annex 10 and Doc 9871): ranges of type codes, scaled numbers and a CRC-24.

use bitlayout::BitLayout;

#[derive(BitLayout, Debug, PartialEq)]
#[layout(bits = 112, order = msb)]
#[rustfmt::skip]
struct Frame {
    #[layout(bits = 5, range = 17..=18)] downlink_format: u8,
    #[layout(bits = 3)] capability: u8,
    #[layout(bits = 24)] address: u32,
    message: Message,
    #[layout(bits = 24, checksum = crc24, over = ..parity)] parity: u32,
}

#[derive(BitLayout, Debug, PartialEq)]
#[layout(bits = 56, order = msb, tag_bits = 5)]
#[rustfmt::skip]
enum Message {
    #[layout(tag = 1..=4)]
    Identification {
        type_code: u8,
        #[layout(bits = 3)] category: u8,
        #[layout(via = u8, bits = 6)] call_sign: [Letter; 8],
    },
    #[layout(tag = 9..=18)]
    AirbornePosition {
        type_code: u8,
        #[layout(bits = 2)] surveillance_status: u8,
        single_antenna: bool,
        altitude: Altitude,
        is_utc: bool,
        is_odd: bool,
        #[layout(bits = 17)] latitude: u32,
        #[layout(bits = 17)] longitude: u32,
    },
    #[layout(tag = 19)]
    Velocity {
        #[layout(bits = 3)] subtype: u8,
        intent_change: bool,
        ifr: bool,
        #[layout(bits = 3)] accuracy: u8,
        /// The horizontal velocity, in a form that depends on the subtype.
        #[layout(bits = 22)] horizontal: u32,
        is_barometric: bool,
        vertical_rate: VerticalRate,
        #[layout(pad_before = 2)] is_gnss_below: bool,
        #[layout(via = u8, bits = 7, none = 0, scale = 25.0, bias = -25.0)] gnss_difference_feet: Option<f32>,
    },
    #[layout(other)]
    Other(u8, #[layout(bits = 51)] u64),
}

/// An altitude in steps of 25 feet from -1,000. The Q bit, which selects that step, splits the number in two.
#[derive(BitLayout, Debug, PartialEq)]
#[layout(bits = 12, order = msb)]
#[rustfmt::skip]
struct Altitude {
    #[layout(bits = 7, computed = (feet + 1000) / 400)] coarse: u8,
    #[layout(range = true..=true)] is_in_steps_of_25: bool,
    #[layout(bits = 4, computed = (feet + 1000) % 400 / 25)] fine: u8,
    #[layout(skip = coarse * 400 + fine * 25 - 1000)] feet: i32,
}

/// A vertical rate, in feet a minute.
#[derive(BitLayout, Debug, PartialEq)]
#[layout(bits = 10, order = msb, tag_bits = 1)]
#[rustfmt::skip]
enum VerticalRate {
    #[layout(tag = 0)] Up(#[layout(via = u16, bits = 9, none = 0, scale = 64.0, bias = -64.0)] Option<f32>),
    #[layout(tag = 1)] Down(#[layout(via = u16, bits = 9, none = 0, scale = -64.0, bias = 64.0)] Option<f32>),
}

#[derive(Clone, Copy, Debug, PartialEq)]
struct Letter(char);

const ALPHABET: &[u8; 64] = b"#ABCDEFGHIJKLMNOPQRSTUVWXYZ##### ###############0123456789######";

impl TryFrom<u8> for Letter {
    type Error = &'static str;

    fn try_from(code: u8) -> Result<Self, Self::Error> {
        let letter = ALPHABET.get(usize::from(code)).filter(|letter| **letter != b'#');
        letter.map(|&letter| Self(letter.into())).ok_or("the code is not in use")
    }
}

impl TryFrom<Letter> for u8 {
    type Error = &'static str;

    fn try_from(letter: Letter) -> Result<Self, Self::Error> {
        (0..64).find(|&code| Letter::try_from(code) == Ok(letter)).ok_or("not a capital, a digit or a space")
    }
}

fn crc24(bytes: &[u8]) -> u32 {
    let double = |crc: u32, _| if crc & 0x80_0000 == 0 { crc << 1 } else { crc << 1 ^ 0x1ff_f409 };
    bytes.iter().fold(0, |crc, &byte| (0..8).fold(crc ^ u32::from(byte) << 16, double))
}

/// Three public example frames.
const SAMPLE: &[u8] = include_bytes!("data/adsb.bin");

fn main() {
    print!("{}", bitlayout::Dump::of::<[Frame; 3]>(SAMPLE));
}

#[test]
fn reads_what_pymodes_reads() {
    let frames = <[Frame; 3]>::decode(SAMPLE).unwrap();
    let [identification, position, velocity] = frames.each_ref().map(|frame| &frame.message);
    let Message::Identification { call_sign, .. } = identification else { panic!("{identification:?}") };
    assert_eq!(String::from_iter(call_sign.map(|letter| letter.0)), "KLM1023 ");
    assert!(matches!(position, Message::AirbornePosition { altitude: Altitude { feet: 38_000, .. }, .. }));
    assert!(matches!(velocity, Message::Velocity { vertical_rate: VerticalRate::Down(Some(-832.0)), .. }));
    assert_eq!(frames.encode().unwrap(), SAMPLE);
}
