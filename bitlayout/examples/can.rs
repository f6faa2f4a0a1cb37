//! CAN signals, scaled as a DBC file says, in Intel, Motorola and mixed order.

use bitlayout::BitLayout;

#[derive(BitLayout, Debug, PartialEq)]
#[layout(bytes = 8, order = lsb)]
struct Intel {
    /// `4|14@1+ (0.25,0)`
    #[layout(pad_before = 4, via = u16, bits = 14, scale = 0.25)]
    rpm: f32,
    /// `20|9@1- (0.5,-40)`
    #[layout(pad_before = 2, via = i16, bits = 9, scale = 0.5, bias = -40.0, align_after = 64)]
    temp: f32,
}

#[derive(BitLayout, Debug, PartialEq)]
#[layout(bytes = 8, order = msb)]
struct Motorola {
    /// `5|14@0+ (0.25,0)`
    #[layout(pad_before = 2, via = u16, bits = 14, scale = 0.25)]
    rpm: f32,
    /// `19|9@0- (0.5,-40)`
    #[layout(pad_before = 4, via = i16, bits = 9, scale = 0.5, bias = -40.0, align_after = 64)]
    temp: f32,
}

#[derive(BitLayout, Debug, PartialEq)]
#[layout(bytes = 8, order = lsb)]
struct Mixed {
    engine: Engine,
    /// `20|12@1- (0.5,-40)`
    #[layout(pad_before = 4, via = i16, bits = 12, scale = 0.5, bias = -40.0, align_after = 64)]
    temp: f32,
}

#[derive(BitLayout, Debug, PartialEq)]
#[layout(bytes = 2, order = msb)]
struct Engine {
    /// `7|12@0+ (0.25,0)`
    #[layout(via = u16, bits = 12, scale = 0.25)]
    rpm: f32,
    /// `8|4@1+ (1,0)`
    #[layout(bits = 4)]
    gear: u8,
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
    round_trip(Mixed { engine: Engine { rpm, gear: 3 }, temp }, MIXED);
}
