//! Big-endian IPv4 (RFC 791) and TCP (RFC 9293) headers inside a little-endian capture file.

use bitlayout::{BitLayout, Dump, Error};

#[derive(BitLayout, Debug, PartialEq)]
#[layout(order = lsb, magic = [0xd4, 0xc3, 0xb2, 0xa1])]
struct Capture {
    version: [u16; 2],
    #[layout(pad_before = 64)]
    snapshot_length: u32,
    /// 1 is Ethernet, the only link that this example reads.
    #[layout(range = 1..=1)]
    link_type: u32,
    #[layout(rest)]
    records: Vec<Record>,
}

#[derive(BitLayout, Debug, PartialEq)]
#[layout(order = lsb)]
struct Record {
    seconds: u32,
    microseconds: u32,
    captured_length: u32,
    original_length: u32,
    ethernet: Ethernet,
    #[layout(when = ethernet.ether_type == EtherType::Ipv4)]
    ip: Option<Ipv4>,
    #[layout(when = ip.as_ref().is_some_and(Ipv4::starts_tcp))]
    tcp: Option<Tcp>,
    #[layout(count = captured_length - 14 - 4 * (ip.as_ref().map_or(0, |ip| ip.words) + tcp.as_ref().map_or(0, |tcp| tcp.words)))]
    payload: Vec<u8>,
}

#[derive(BitLayout, Debug, PartialEq)]
#[layout(bytes = 14, order = msb)]
struct Ethernet {
    destination: [u8; 6],
    source: [u8; 6],
    ether_type: EtherType,
}

#[derive(BitLayout, Debug, PartialEq)]
#[layout(bits = 16)]
#[repr(u16)]
enum EtherType {
    Ipv4 = 0x0800,
    #[layout(other)]
    Other(u16),
}

#[derive(BitLayout, Debug, PartialEq)]
#[layout(order = msb)]
struct Ipv4 {
    #[layout(bits = 4, range = 4..=4)]
    version: u8,
    /// The header's length in 32-bit words.
    #[layout(bits = 4, range = 5..)]
    words: u8,
    type_of_service: u8,
    total_length: u16,
    id: u16,
    #[layout(pad_before = 1)]
    dont_fragment: bool,
    more_fragments: bool,
    #[layout(bits = 13)]
    fragment_offset: u16,
    #[layout(at = 64)]
    time_to_live: u8,
    protocol: u8,
    checksum: u16,
    source: [u8; 4],
    destination: [u8; 4],
    #[layout(count = (words - 5) * 4)]
    options: Vec<u8>,
}

impl Ipv4 {
    fn starts_tcp(&self) -> bool {
        self.protocol == 6 && self.fragment_offset == 0
    }
}

#[derive(BitLayout, Debug, PartialEq)]
#[layout(order = msb)]
struct Tcp {
    source_port: u16,
    destination_port: u16,
    sequence: u32,
    acknowledgement: u32,
    /// The header's length in 32-bit words.
    #[layout(bits = 4, range = 5.., pad_after = 4)]
    words: u8,
    /// CWR, ECE, URG, ACK, PSH, RST, SYN and FIN.
    flags: [bool; 8],
    window: u16,
    checksum: u16,
    urgent_pointer: u16,
    #[layout(count = (words - 5) * 4)]
    options: Vec<u8>,
}

/// A SYN on the loopback interface, captured by tcpdump 4.99.3.
const SAMPLE: &[u8] = include_bytes!("data/syn.pcap");

fn main() -> Result<(), Error> {
    println!("{} record", Capture::decode(SAMPLE)?.records.len());
    print!("{}", Dump::of::<Capture>(SAMPLE));
    Ok(())
}

/// The expected values are those that `tcpdump -tt -nvvS` prints.
#[test]
fn reads_what_tcpdump_reads() {
    let capture = Capture::decode(SAMPLE).unwrap();
    let [Record { seconds, microseconds, ip: Some(ip), tcp: Some(tcp), payload, .. }] = &capture.records[..] else {
        panic!("not one TCP segment: {capture:?}");
    };
    assert_eq!((capture.snapshot_length, *seconds, *microseconds), (262_144, 1_797_629_001, 301_547));
    assert_eq!((ip.time_to_live, ip.id, ip.dont_fragment, ip.total_length), (64, 64600, true, 60));
    assert_eq!(ip.destination, [127, 0, 0, 1]);
    assert_eq!((tcp.source_port, tcp.destination_port, tcp.sequence, tcp.window), (33008, 48123, 361_810_922, 65495));
    assert_eq!(tcp.flags, [false, false, false, false, false, false, true, false]);
    assert_eq!((tcp.checksum, tcp.options.len(), payload.len()), (0xfe30, 20, 0));
    assert_eq!(capture.encode().unwrap(), SAMPLE);
}
