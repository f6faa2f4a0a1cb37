//! MQTT 3.1.1 control packets: a varint length, and flags that follow from the fields that are there.

use bitlayout::BitLayout;

#[derive(BitLayout, Debug, PartialEq)]
#[layout(order = msb)]
#[rustfmt::skip]
struct Packet {
    #[layout(bits = 4, computed = tag_of(body))] kind: u8,
    is_duplicate: bool,
    #[layout(bits = 2, range = 0..=2)] qos: u8,
    retain: bool,
    #[layout(byte_prefix = RemainingLength, args(kind, qos))] body: Body,
}

#[derive(BitLayout)]
struct RemainingLength(#[layout(varint = 7, range = ..=268_435_455)] u32);

#[derive(BitLayout, Debug, PartialEq)]
#[layout(order = msb, ctx(kind: u8, qos: u8), tag = kind)]
#[rustfmt::skip]
enum Body {
    #[layout(tag = 1)]
    Connect(Connect),
    #[layout(tag = 3)]
    Publish {
        #[layout(prefix = u16)] topic: String,
        #[layout(when = qos > 0)] id: Option<u16>,
        #[layout(rest)] payload: Vec<u8>,
    },
    #[layout(tag = 4..=7)]
    Acknowledgement { kind: u8, id: u16 },
    #[layout(tag = 8)]
    Subscribe { id: u16, #[layout(rest)] filters: Vec<Filter> },
    #[layout(tag = 12)]
    PingRequest,
    #[layout(other)]
    Other(u8, #[layout(rest)] Vec<u8>),
}

#[derive(BitLayout, Debug, PartialEq)]
#[layout(order = msb, magic = b"\0\x04MQTT\x04")]
#[rustfmt::skip]
struct Connect {
    #[layout(computed = user.is_some())] has_user: bool,
    #[layout(computed = password.is_some())] has_password: bool,
    will_retain: bool,
    #[layout(bits = 2, range = 0..=2)] will_qos: u8,
    #[layout(computed = will.is_some())] has_will: bool,
    #[layout(pad_after = 1)] clean_session: bool,
    keep_alive_seconds: u16,
    #[layout(prefix = u16)] client: String,
    #[layout(when = has_will)] will: Option<Will>,
    #[layout(when = has_user, prefix = u16)] user: Option<String>,
    #[layout(when = has_password, prefix = u16)] password: Option<Vec<u8>>,
}

#[derive(BitLayout, Debug, PartialEq)]
#[layout(order = msb)]
struct Will {
    #[layout(prefix = u16)]
    topic: String,
    #[layout(prefix = u16)]
    message: Vec<u8>,
}

#[derive(BitLayout, Debug, PartialEq)]
#[layout(order = msb)]
struct Filter {
    #[layout(prefix = u16)]
    topic: String,
    #[layout(range = 0..=2)]
    qos: u8,
}

/// Written by paho-mqtt 2.2.
const SAMPLE: &[u8] = include_bytes!("data/mqtt.bin");

fn main() {
    print!("{}", bitlayout::Dump::of::<[Packet; 4]>(SAMPLE));
}

#[test]
fn reads_what_paho_wrote() {
    let packets = <[Packet; 4]>::decode(SAMPLE).unwrap();
    let [Body::Connect(connect), publish, subscribe, Body::PingRequest] = packets.each_ref().map(|packet| &packet.body)
    else {
        panic!("{packets:?}");
    };
    assert_eq!((&*connect.client, connect.user.as_deref(), connect.keep_alive_seconds), ("cid", Some("u"), 60));
    assert_eq!(connect.password.as_deref(), Some(&b"pw"[..]));
    assert_eq!(*publish, Body::Publish { topic: "a/b".into(), id: Some(7), payload: vec![b'x'; 200] });
    let filters = vec![Filter { topic: "a/#".into(), qos: 1 }, Filter { topic: "c".into(), qos: 0 }];
    assert_eq!(*subscribe, Body::Subscribe { id: 1, filters });
    assert_eq!(packets.encode().unwrap(), SAMPLE);
}

#[test]
fn an_edited_packet_has_the_right_length_and_flags() {
    let (mut packet, _) = Packet::decode_prefix(SAMPLE).unwrap();
    let Body::Connect(connect) = &mut packet.body else { panic!("no CONNECT") };
    (connect.client, connect.password) = ("longer-id".into(), None);
    assert_eq!(packet.encode().unwrap(), b"\x10\x18\0\x04MQTT\x04\x82\0\x3c\0\x09longer-id\0\x01u");
}
