//! Zero-copy packets: an IPv4 header with its options and payload, and a frame with a computed size and a checksum.

use std::hint::black_box;

use bitlayout::BitLayout;
use fastrand::Rng;

use crate::callgrind::counted;

const PACKETS: usize = 2048;
/// What options and payloads are borrowed from.
const FILLER: &[u8] = b"Pack my box with five dozen liquor jugs.";

#[derive(BitLayout, Debug, PartialEq)]
#[layout(order = msb)]
#[rustfmt::skip]
struct Ipv4<'a> {
    #[layout(bits = 4, range = 4..=4)] version: u8,
    #[layout(bits = 4, range = 5..)] header_words: u8,
    type_of_service: u8,
    total_length: u16,
    id: u16,
    #[layout(pad_before = 1)] dont_fragment: bool,
    more_fragments: bool,
    #[layout(bits = 13)] fragment_offset: u16,
    time_to_live: u8,
    protocol: u8,
    checksum: u16,
    source: [u8; 4],
    destination: [u8; 4],
    #[layout(count = (header_words - 5) * 4)] options: &'a [u8],
    #[layout(bytes = total_length - header_words * 4)] payload: &'a [u8],
}

#[derive(BitLayout, Debug, PartialEq)]
#[layout(order = msb)]
#[rustfmt::skip]
struct Frame<'a> {
    #[layout(computed = size_of(body))] length: u16,
    #[layout(bytes = length)] body: Body<'a>,
    #[layout(checksum = xor, over = ..=body)] check: u8,
}

#[derive(BitLayout, Debug, PartialEq)]
#[layout(order = msb)]
#[rustfmt::skip]
struct Body<'a> {
    sequence: u32,
    #[layout(rest)] data: &'a [u8],
}

fn xor(bytes: &[u8]) -> u8 {
    bytes.iter().fold(0, |sum, byte| sum ^ byte)
}

/// A random packet, whose bytes are appended to `bytes`.
fn ipv4(rng: &mut Rng, bytes: &mut Vec<u8>) -> Ipv4<'static> {
    let (options, payload) = (&FILLER[..if rng.u8(..8) == 0 { 8 } else { 0 }], &FILLER[..rng.usize(..32)]);
    let (header_words, total_length) = (5 + options.len() as u8 / 4, (20 + options.len() + payload.len()) as u16);
    let [id, checksum, fragment_offset] = [rng.u16(..), rng.u16(..), rng.u16(..1 << 13)];
    let [source, destination] = [rng.u32(..), rng.u32(..)].map(u32::to_be_bytes);
    let (type_of_service, time_to_live, protocol, dont_fragment) = (rng.u8(..), rng.u8(..), rng.u8(..), rng.bool());
    bytes.extend([0x40 | header_words, type_of_service]);
    bytes.extend([total_length, id, u16::from(dont_fragment) << 14 | fragment_offset].map(u16::to_be_bytes).concat());
    bytes.extend([&[time_to_live, protocol][..], &checksum.to_be_bytes(), &source, &destination].concat());
    bytes.extend([options, payload].concat());
    Ipv4 {
        version: 4,
        header_words,
        type_of_service,
        total_length,
        id,
        dont_fragment,
        more_fragments: false,
        fragment_offset,
        time_to_live,
        protocol,
        checksum,
        source,
        destination,
        options,
        payload,
    }
}

/// A random frame, whose bytes are appended to `bytes`.
fn frame(rng: &mut Rng, bytes: &mut Vec<u8>) -> Frame<'static> {
    let body = Body { sequence: rng.u32(..), data: &FILLER[..rng.usize(..16)] };
    let length = 4 + body.data.len() as u16;
    let covered = [&length.to_be_bytes()[..], &body.sequence.to_be_bytes(), body.data].concat();
    let check = xor(&covered);
    bytes.extend(covered);
    bytes.push(check);
    Frame { length, body, check }
}

/// Random packets, and their bytes end to end.
fn sample<T>(packet: fn(&mut Rng, &mut Vec<u8>) -> T) -> (Vec<T>, Vec<u8>) {
    let (mut rng, mut bytes) = (Rng::with_seed(2), Vec::new());
    ((0..PACKETS).map(|_| packet(&mut rng, &mut bytes)).collect(), bytes)
}

/// Defines the two workloads of a packet type. The methods of a type that borrows are inherent, so a generic function
/// would measure other entry points than a user calls.
macro_rules! workloads {
    ($layout:ident, $packet:ident, $decode:ident, $encode:ident) => {
        pub fn $decode() {
            let (packets, bytes) = sample($packet);
            let mut decoded = Vec::with_capacity(PACKETS);
            counted(|| {
                let mut rest = black_box(&bytes[..]);
                while !rest.is_empty() {
                    let (packet, after) = $layout::decode_prefix(rest).unwrap();
                    decoded.push(packet);
                    rest = after;
                }
            });
            assert_eq!(decoded, packets);
        }

        pub fn $encode() {
            let (packets, bytes) = sample($packet);
            let mut encoded = vec![0; bytes.len()];
            counted(|| {
                let mut end = 0;
                for packet in black_box(&packets) {
                    end += packet.encode_into(&mut encoded[end..]).unwrap();
                }
            });
            assert_eq!(encoded, bytes);
        }
    };
}

workloads!(Ipv4, ipv4, decode_ipv4, encode_ipv4);
workloads!(Frame, frame, decode_checksummed, encode_checksummed);
