//! Standard MIDI files: variable-length numbers, ranges of status bytes, and running status as a list's state.

use bitlayout::{BitLayout, codes};

#[derive(BitLayout, Debug, PartialEq)]
#[layout(order = msb, magic = b"MThd\0\0\0\x06")]
struct Midi {
    format: u16,
    #[layout(computed = tracks.len())]
    track_count: u16,
    ticks_per_beat: u16,
    #[layout(count = track_count)]
    tracks: Vec<Track>,
}

#[derive(BitLayout, Debug, PartialEq)]
#[layout(order = msb, magic = b"MTrk")]
struct Track {
    #[layout(byte_prefix = u32, state(running: u8 = 0), args(running))]
    #[layout(next = |event| if let Message::Channel(status, _) = event.message { status } else { running })]
    events: Vec<Event>,
}

#[derive(BitLayout, Debug, PartialEq)]
#[layout(order = msb, ctx(running: u8))]
struct Event {
    ticks: Quantity,
    #[layout(args(running))]
    message: Message,
}

#[derive(BitLayout, Debug, PartialEq)]
struct Quantity(#[layout(with = codes::vlq)] u32);

#[derive(BitLayout, Debug, PartialEq)]
#[layout(order = msb, tag_bits = 8, ctx(running: u8))]
enum Message {
    /// A data byte, whose top bit is clear, repeats the last status.
    #[layout(tag = 0, tag_bits = 1)]
    Running(#[layout(args(running))] Voice),
    #[layout(tag = 0x80..=0xef)]
    Channel(u8, #[layout(pad_before = 1, args(field_0))] Voice),
    #[layout(tag = [0xf0, 0xf7])]
    SystemExclusive(u8, #[layout(byte_prefix = Quantity)] Vec<u8>),
    #[layout(tag = 0xff)]
    Meta {
        #[layout(computed = tag_of(meta))]
        kind: u8,
        #[layout(byte_prefix = Quantity, args(kind))]
        meta: Meta,
    },
}

/// A message's data bytes, after the top bit of the first. The status's high nibble is the kind of message.
#[derive(BitLayout, Debug, PartialEq)]
#[layout(order = msb, ctx(status: u8), tag = status / 16)]
#[rustfmt::skip]
enum Voice {
    #[layout(tag = 0x8)] NoteOff { #[layout(bits = 7)] note: u8, #[layout(range = ..128)] velocity: u8 },
    #[layout(tag = 0x9)] NoteOn { #[layout(bits = 7)] note: u8, #[layout(range = ..128)] velocity: u8 },
    #[layout(tag = 0xa)] NotePressure { #[layout(bits = 7)] note: u8, #[layout(range = ..128)] pressure: u8 },
    #[layout(tag = 0xb)] Control { #[layout(bits = 7)] controller: u8, #[layout(range = ..128)] value: u8 },
    #[layout(tag = 0xc)] Program(#[layout(bits = 7)] u8),
    #[layout(tag = 0xd)] Pressure(#[layout(bits = 7)] u8),
    #[layout(tag = 0xe)] PitchBend { #[layout(bits = 7)] fine: u8, #[layout(range = ..128)] coarse: u8 },
}

#[derive(BitLayout, Debug, PartialEq)]
#[layout(order = msb, ctx(kind: u8), tag = kind)]
enum Meta {
    #[layout(tag = 0x2f)]
    EndOfTrack,
    /// Microseconds in a beat.
    #[layout(tag = 0x51)]
    Tempo(#[layout(bits = 24)] u32),
    #[layout(other)]
    Other(u8, #[layout(rest)] Vec<u8>),
}

/// Written by mido 1.3.
const SAMPLE: &[u8] = include_bytes!("data/running.mid");

fn main() {
    print!("{}", bitlayout::Dump::of::<Midi>(SAMPLE));
}

#[test]
fn reads_what_mido_wrote() {
    let event = |ticks, message| Event { ticks: Quantity(ticks), message };
    let mut events = vec![
        event(0, Message::Meta { kind: 0x51, meta: Meta::Tempo(500_000) }),
        event(0, Message::Channel(0xc2, Voice::Program(5))),
        event(200, Message::Channel(0x90, Voice::NoteOn { note: 60, velocity: 64 })),
        event(20_000, Message::Channel(0x80, Voice::NoteOff { note: 60, velocity: 64 })),
        event(1, Message::Running(Voice::NoteOff { note: 62, velocity: 64 })),
        event(0, Message::Meta { kind: 0x2f, meta: Meta::EndOfTrack }),
    ];
    for bytes in [SAMPLE, include_bytes!("data/a.mid")] {
        let midi = Midi::decode(bytes).unwrap();
        assert_eq!((midi.ticks_per_beat, midi.tracks.len(), &midi.tracks[0].events), (480, 1, &events));
        assert_eq!(midi.encode().unwrap(), bytes);
        events.retain(|event| !matches!(event.message, Message::Running(_)));
    }
}
