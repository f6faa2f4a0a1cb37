//! IPv4 (RFC 791) with its options, and UDP (RFC 768): lengths and checksums that cover themselves.

use std::net::Ipv4Addr;

use bitlayout::BitLayout;

#[derive(BitLayout, Debug, PartialEq)]
#[layout(order = msb)]
#[rustfmt::skip]
struct Packet {
    #[layout(bits = 4, range = 4..=4)] version: u8,
    #[layout(bits = 4, computed = size_of(version..=options).div_ceil(4))] header_words: u8,
    type_of_service: u8,
    #[layout(computed = size_of(version..=payload))] total_length: u16,
    id: u16,
    #[layout(pad_before = 1)] dont_fragment: bool,
    more_fragments: bool,
    #[layout(bits = 13)] fragment_offset: u16,
    time_to_live: u8,
    #[layout(computed = tag_of(payload))] protocol: u8,
    #[layout(checksum = internet_checksum, over = version..=options)] checksum: u16,
    #[layout(via = u32)] source: Ipv4Addr,
    #[layout(via = u32)] destination: Ipv4Addr,
    #[layout(bytes = (header_words - 5) * 4, fill = 0)] options: Vec<IpOption>,
    #[layout(bytes = total_length - header_words * 4, args(protocol, [source, destination]))] payload: Payload,
}

#[derive(BitLayout, Debug, PartialEq)]
#[layout(order = msb, tag_bits = 8)]
#[rustfmt::skip]
enum IpOption {
    #[layout(tag = 1)]
    NoOperation,
    #[layout(tag = 7)]
    RecordRoute {
        #[layout(computed = size_of(..))] length: u8,
        pointer: u8,
        #[layout(bytes = length - 3, via = u32)] route: Vec<Ipv4Addr>,
    },
    #[layout(tag = 148)]
    RouterAlert(#[layout(magic = [4])] u16),
    #[layout(other)]
    Other { kind: u8, #[layout(computed = size_of(..))] length: u8, #[layout(bytes = length - 2)] data: Vec<u8> },
}

#[derive(BitLayout, Debug, PartialEq)]
#[layout(order = msb, ctx(protocol: u8, addresses: [Ipv4Addr; 2]), tag = protocol)]
#[rustfmt::skip]
enum Payload {
    #[layout(tag = 17)]
    Udp {
        source_port: u16,
        destination_port: u16,
        #[layout(computed = size_of(..))] length: u16,
        #[layout(checksum = |datagram| udp_checksum(addresses, length, datagram), over = ..)] checksum: u16,
        #[layout(bytes = length - 8)] data: Vec<u8>,
    },
    #[layout(other)]
    Other(u8, #[layout(rest)] Vec<u8>),
}

/// The Internet checksum of RFC 1071.
fn internet_checksum(bytes: &[u8]) -> u16 {
    let words = bytes.chunks(2).map(|pair| u16::from_be_bytes([pair[0], pair.get(1).copied().unwrap_or(0)]));
    !words.fold(0, |sum: u16, word| {
        let (sum, carry) = sum.overflowing_add(word);
        sum + u16::from(carry)
    })
}

/// The UDP checksum also covers a pseudo-header of IP fields, and is never 0.
fn udp_checksum([source, destination]: [Ipv4Addr; 2], length: u16, datagram: &[u8]) -> u16 {
    let covered = [&source.octets()[..], &destination.octets(), &[0, 17], &length.to_be_bytes(), datagram].concat();
    Some(internet_checksum(&covered)).filter(|sum| *sum != 0).unwrap_or(0xffff)
}

/// Written by scapy 2.8.
const SAMPLE: &[u8] = include_bytes!("data/ipv4.bin");

fn main() {
    print!("{}", bitlayout::Dump::of::<Packet>(SAMPLE));
}

#[test]
fn reads_what_scapy_wrote() {
    let packet = Packet::decode(SAMPLE).unwrap();
    assert_eq!((packet.source, packet.destination), (Ipv4Addr::new(192, 0, 2, 1), Ipv4Addr::new(192, 0, 2, 2)));
    assert!(matches!(
        packet.options[..],
        [IpOption::NoOperation, IpOption::RouterAlert(0), IpOption::RecordRoute { .. }]
    ));
    assert_eq!(packet.checksum, 0x2012);
    assert!(
        matches!(&packet.payload, Payload::Udp { source_port: 1000, destination_port: 1001, data, .. } if data == b"hi")
    );
    assert_eq!(packet.encode().unwrap(), SAMPLE);
}

/// The expected packet is what scapy makes of the same edit.
#[test]
fn an_edited_packet_has_the_right_lengths_and_checksums() {
    let mut packet = Packet::decode(SAMPLE).unwrap();
    (packet.time_to_live, packet.destination) = (9, Ipv4Addr::new(198, 51, 100, 7));
    packet.options.pop();
    let Payload::Udp { data, .. } = &mut packet.payload else { panic!("no UDP") };
    data.extend(b" there!");
    assert_eq!(packet.encode().unwrap(), include_bytes!("data/edited-ipv4.bin"));
}
