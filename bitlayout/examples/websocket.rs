//! WebSocket frames (RFC 6455, section 5.2): a length in one of three widths, and a masked payload.

use bitlayout::{BitLayout, codes};

#[derive(BitLayout, Debug, PartialEq)]
#[layout(order = msb)]
struct Frame {
    is_final: bool,
    reserved: [bool; 3],
    opcode: Opcode,
    #[layout(computed = key.is_some())]
    is_masked: bool,
    #[layout(bits = 7, computed = match size_of(payload) { size @ ..=125 => size, 126..=0xffff => 126, _ => 127 })]
    length: u8,
    #[layout(when = length >= 126, bits = if length == 126 { 16 } else { 64 }, computed = size_of(payload))]
    extended_length: Option<u64>,
    #[layout(when = is_masked)]
    key: Option<[u8; 4]>,
    #[layout(bytes = extended_length.unwrap_or(length.into()), rest)]
    #[layout(state(turn: usize = 0), next = |_| (turn + 1) % 4, with = codes::xor, args(key.unwrap_or_default()[turn]))]
    payload: Vec<u8>,
}

#[derive(BitLayout, Debug, PartialEq)]
#[layout(bits = 4)]
enum Opcode {
    Continuation = 0,
    Text = 1,
    Binary = 2,
    Close = 8,
    Ping = 9,
    Pong = 10,
}

/// Written by websockets 17.
const SAMPLE: &[u8] = include_bytes!("data/ws.bin");

fn main() {
    print!("{}", bitlayout::Dump::of::<[Frame; 2]>(SAMPLE));
}

#[test]
fn reads_what_websockets_wrote() {
    let frames = <[Frame; 2]>::decode(SAMPLE).unwrap();
    let [text, binary] = &frames;
    assert_eq!((&text.opcode, text.is_masked, &*text.payload), (&Opcode::Text, true, &b"Hello"[..]));
    assert_eq!((&binary.opcode, binary.is_masked, binary.payload.len()), (&Opcode::Binary, false, 300));
    assert_eq!(frames.encode().unwrap(), SAMPLE);
}

/// The examples of section 5.7.
#[test]
fn a_new_payload_gets_the_length_that_suits_it() {
    let (mut frame, _) = Frame::decode_prefix(SAMPLE).unwrap();
    frame.key = Some([0x37, 0xfa, 0x21, 0x3d]);
    assert_eq!(frame.encode().unwrap(), [0x81, 0x85, 0x37, 0xfa, 0x21, 0x3d, 0x7f, 0x9f, 0x4d, 0x51, 0x58]);
    (frame.opcode, frame.key, frame.payload) = (Opcode::Binary, None, vec![0; 256]);
    assert_eq!(frame.encode().unwrap()[..4], [0x82, 0x7e, 1, 0]);
    frame.payload = vec![0; 65_536];
    assert_eq!(frame.encode().unwrap()[..10], [0x82, 0x7f, 0, 0, 0, 0, 0, 1, 0, 0]);
}
