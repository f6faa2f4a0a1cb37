//! CAN signals, placed and scaled as a DBC file says, in Intel, Motorola and mixed order.
//!
//! With `order = lsb`, a bit has the number that DBC gives it. An Intel signal (`@1`) goes up from its start bit. A
//! Motorola one (`@0`) has its highest bit there, and goes down each byte and on to the top of the next.

use bitlayout::BitLayout;

#[derive(BitLayout, Debug, PartialEq)]
#[layout(bytes = 8, order = lsb)]
struct Intel {
    /// `4|14@1+ (0.25,0)`
    #[layout(span = 4..4 + 14, via = u16, scale = 0.25)]
    rpm: f32,
    /// `20|9@1- (0.5,-40)`
    #[layout(span = 20..20 + 9, via = i16, scale = 0.5, bias = -40.0)]
    temp: f32,
}

#[derive(BitLayout, Debug, PartialEq)]
#[layout(bytes = 8, order = lsb)]
struct Motorola {
    /// `5|14@0+ (0.25,0)`
    #[layout(span = [8..=15, 0..=5], via = u16, scale = 0.25)]
    rpm: f32,
    /// `19|9@0- (0.5,-40)`
    #[layout(span = [27..=31, 16..=19], via = i16, scale = 0.5, bias = -40.0)]
    temp: f32,
}

#[derive(BitLayout, Debug, PartialEq)]
#[layout(bytes = 8, order = lsb)]
struct Mixed {
    /// `7|12@0+ (0.25,0)`
    #[layout(span = [12..=15, 0..=7], via = u16, scale = 0.25)]
    rpm: f32,
    /// `8|4@1+ (1,0)`
    #[layout(span = 8..8 + 4)]
    gear: u8,
    /// `20|12@1- (0.5,-40)`
    #[layout(span = 20..20 + 12, via = i16, scale = 0.5, bias = -40.0)]
    temp: f32,
}

// Written by cantools 45.
const INTEL: &[u8] = include_bytes!("data/can_intel.bin");
const MOTOROLA: &[u8] = include_bytes!("data/can_moto.bin");
const MIXED: &[u8] = include_bytes!("data/can_mixed.bin");

fn main() {
    println!("{:?}\n{:?}\n{:?}", Intel::decode(INTEL), Motorola::decode(MOTOROLA), Mixed::decode(MIXED));
}

#[test]
fn reads_what_cantools_wrote() {
    fn round_trip<T: BitLayout + std::fmt::Debug + PartialEq>(value: T, bytes: &[u8]) {
        assert_eq!((value.encode().as_deref(), T::decode(bytes)), (Ok(bytes), Ok(value)));
    }

    let (rpm, temp) = (812.25, -52.5);
    round_trip(Intel { rpm, temp }, INTEL);
    round_trip(Motorola { rpm, temp }, MOTOROLA);
    round_trip(Mixed { rpm, gear: 3, temp }, MIXED);
}
