//! MPEG transport streams (ISO 13818-1): packets of 188 bytes, with their clocks and time stamps.

use bitlayout::BitLayout;

#[derive(BitLayout, Debug, PartialEq)]
#[layout(order = msb)]
struct Stream(#[layout(rest)] Vec<Frame>);

#[derive(BitLayout, Debug, PartialEq)]
#[layout(bytes = 188, order = msb)]
struct Frame(#[layout(bytes = 188)] Packet);

#[derive(BitLayout, Debug, PartialEq)]
#[layout(order = msb, magic = [0x47])]
#[rustfmt::skip]
struct Packet {
    has_error: bool,
    starts_unit: bool,
    has_priority: bool,
    #[layout(bits = 13)] pid: u16,
    #[layout(bits = 2)] scrambling: u8,
    #[layout(computed = adaptation.is_some())] has_adaptation: bool,
    has_payload: bool,
    #[layout(bits = 4)] continuity: u8,
    #[layout(when = has_adaptation, byte_prefix = u8)] adaptation: Option<Adaptation>,
    /// The program map says which PIDs have PES headers. libavformat numbers those from 0x100, and maps from 0x1000.
    #[layout(when = starts_unit && matches!(pid, 0x100..0x1000))] pes: Option<Pes>,
    #[layout(rest)] payload: Vec<u8>,
}

#[derive(BitLayout, Debug, PartialEq)]
#[layout(order = msb)]
#[rustfmt::skip]
struct Adaptation {
    is_discontinuous: bool,
    is_random_access: bool,
    has_priority: bool,
    #[layout(computed = clock.is_some())] has_clock: bool,
    other_flags: [bool; 4],
    #[layout(when = has_clock)] clock: Option<Clock>,
    /// What the other flags announce, and then stuffing.
    #[layout(rest)] rest: Vec<u8>,
}

#[derive(BitLayout, Debug, PartialEq)]
#[layout(bytes = 6, order = msb)]
struct Clock {
    #[layout(bits = 33, pad_after = 6, pad_with = 1)]
    base: u64,
    #[layout(bits = 9)]
    extension: u16,
}

#[derive(BitLayout, Debug, PartialEq)]
#[layout(order = msb, magic = [0, 0, 1])]
#[rustfmt::skip]
struct Pes {
    stream_id: u8,
    length: u16,
    flags: u8,
    #[layout(computed = times.presentation.is_some())] has_pts: bool,
    #[layout(computed = times.decoding.is_some())] has_dts: bool,
    other_flags: [bool; 6],
    #[layout(byte_prefix = u8, args(has_pts, has_dts))] times: Times,
}

#[derive(BitLayout, Debug, PartialEq)]
#[layout(order = msb, ctx(has_pts: bool, has_dts: bool))]
#[rustfmt::skip]
struct Times {
    #[layout(when = has_pts)] presentation: Option<TimeStamp>,
    #[layout(when = has_dts)] decoding: Option<TimeStamp>,
    #[layout(rest)] rest: Vec<u8>,
}

#[derive(BitLayout, Debug, PartialEq)]
#[layout(bytes = 5, order = msb)]
#[rustfmt::skip]
struct TimeStamp {
    #[layout(span = 36..=39)] kind: u8,
    /// A time stamp at 90 kHz, in three pieces between marker bits.
    #[layout(span = [1..=15, 17..=31, 33..=35])] ticks: u64,
    #[layout(span = [0, 16, 32], range = 0b111..=0b111)] markers: u8,
}

/// Written by libavformat 62.
const SAMPLE: &[u8] = include_bytes!("data/a.ts");

fn main() {
    print!("{}", bitlayout::Dump::of::<Stream>(SAMPLE));
}

#[test]
fn reads_what_libavformat_wrote() {
    let stream = Stream::decode(SAMPLE).unwrap();
    let stamps = stream.0.iter().filter_map(|Frame(packet)| packet.pes.as_ref()?.times.presentation.as_ref());
    let ticks = stamps.map(|stamp| stamp.ticks);
    assert_eq!(ticks.collect::<Vec<_>>(), [720_000_000, 720_010_800, 720_003_600, 720_007_200]);
    assert_eq!((stream.0.len(), stream.encode().unwrap()), (13, SAMPLE.to_vec()));
}
