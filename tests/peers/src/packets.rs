//! Ethernet, IPv4 and TCP with borrowed options and payload, and the same fields through etherparse.

use bitlayout::BitLayout;
use etherparse::{LinkSlice, NetSlice, PacketBuilder, SlicedPacket, TransportSlice};

#[derive(BitLayout, Debug, PartialEq)]
#[layout(order = msb)]
#[rustfmt::skip]
pub struct Frame<'a> {
    destination: [u8; 6],
    source: [u8; 6],
    ether_type: u16,
    #[layout(when = ether_type == 0x0800)] ip: Option<Ipv4<'a>>,
}

#[derive(BitLayout, Debug, PartialEq)]
#[layout(order = msb)]
#[rustfmt::skip]
struct Ipv4<'a> {
    #[layout(bits = 4, range = 4..=4)] version: u8,
    #[layout(bits = 4, range = 5..)] words: u8,
    service: u8,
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
    #[layout(count = (words - 5) * 4)] options: &'a [u8],
    #[layout(bytes = total_length - words * 4, args(protocol == 6 && !more_fragments && fragment_offset == 0))]
    payload: Payload<'a>,
}

#[derive(BitLayout, Debug, PartialEq)]
#[layout(order = msb, ctx(is_tcp: bool), tag = is_tcp)]
enum Payload<'a> {
    #[layout(tag = 0)]
    Other(#[layout(rest)] &'a [u8]),
    #[layout(tag = 1)]
    Tcp(Tcp<'a>),
}

#[derive(BitLayout, Debug, PartialEq)]
#[layout(order = msb)]
#[rustfmt::skip]
struct Tcp<'a> {
    source_port: u16,
    destination_port: u16,
    sequence: u32,
    acknowledgement: u32,
    #[layout(bits = 4, range = 5.., pad_after = 4)] words: u8,
    #[layout(bits = 3)] other_flags: u8,
    ack: bool,
    psh: bool,
    rst: bool,
    syn: bool,
    fin: bool,
    window: u16,
    checksum: u16,
    urgent_pointer: u16,
    #[layout(count = (words - 5) * 4)] options: &'a [u8],
    #[layout(rest)] payload: &'a [u8],
}

/// What both sides read of a TCP packet.
#[derive(Clone, Debug, PartialEq)]
pub struct Summary<'a> {
    pub stations: [[u8; 6]; 2],
    pub hosts: [[u8; 4]; 2],
    pub id: u16,
    pub time_to_live: u8,
    pub ports: [u16; 2],
    pub numbers: [u32; 2],
    pub window: u16,
    /// SYN, ACK and FIN.
    pub flags: [bool; 3],
    pub options: [&'a [u8]; 2],
    pub payload: &'a [u8],
}

#[inline]
pub fn by_bitlayout<R>(bytes: &[u8], visit: impl FnOnce(&Summary<'_>) -> R) -> Option<R> {
    let (Frame { destination, source, ip, .. }, _padding) = Frame::decode_prefix(bytes).ok()?;
    let ip = ip?;
    let Payload::Tcp(tcp) = ip.payload else { return None };
    Some(visit(&Summary {
        stations: [source, destination],
        hosts: [ip.source, ip.destination],
        id: ip.id,
        time_to_live: ip.time_to_live,
        ports: [tcp.source_port, tcp.destination_port],
        numbers: [tcp.sequence, tcp.acknowledgement],
        window: tcp.window,
        flags: [tcp.syn, tcp.ack, tcp.fin],
        options: [ip.options, tcp.options],
        payload: tcp.payload,
    }))
}

#[inline]
pub fn by_etherparse<R>(bytes: &[u8], visit: impl FnOnce(&Summary<'_>) -> R) -> Option<R> {
    let SlicedPacket {
        link: Some(LinkSlice::Ethernet2(link)),
        net: Some(NetSlice::Ipv4(ip)),
        transport: Some(TransportSlice::Tcp(tcp)),
        ..
    } = SlicedPacket::from_ethernet(bytes).ok()?
    else {
        return None;
    };
    let ip = ip.header();
    Some(visit(&Summary {
        stations: [link.source(), link.destination()],
        hosts: [ip.source(), ip.destination()],
        id: ip.identification(),
        time_to_live: ip.ttl(),
        ports: [tcp.source_port(), tcp.destination_port()],
        numbers: [tcp.sequence_number(), tcp.acknowledgment_number()],
        window: tcp.window_size(),
        flags: [tcp.syn(), tcp.ack(), tcp.fin()],
        options: [ip.options(), &tcp.slice()[20..tcp.header_len()]],
        payload: tcp.payload(),
    }))
}

/// Seeded TCP packets that etherparse writes: a third are bare acknowledgements and a third are full, and some have options.
pub fn random_packets(count: usize) -> Vec<Vec<u8>> {
    let mut rng = fastrand::Rng::with_seed(11);
    let packet = |_| {
        let [source, destination] = [(); 2].map(|()| rng.u32(..).to_be_bytes());
        let mut ip =
            etherparse::Ipv4Header::new(0, rng.u8(1..), etherparse::IpNumber::TCP, source, destination).unwrap();
        ip.identification = rng.u16(..);
        ip.options = [1; 8][..if rng.u8(..8) == 0 { 8 } else { 0 }].try_into().unwrap();
        let builder = PacketBuilder::ethernet2([rng.u8(..); 6], [rng.u8(..); 6])
            .ip(etherparse::IpHeaders::Ipv4(ip, Default::default()))
            .tcp(rng.u16(..), rng.u16(..), rng.u32(..), rng.u16(..));
        let builder = if rng.bool() { builder.ack(rng.u32(..)) } else { builder.syn() };
        let builder = builder.options_raw(&[1; 20][..rng.choice([0, 12, 20]).unwrap()]).unwrap();
        let (len, mut bytes) = (rng.usize(1..1400), Vec::new());
        builder.write(&mut bytes, &vec![7; rng.choice([0, len, 1400]).unwrap()]).unwrap();
        bytes
    };
    (0..count).map(packet).collect()
}
