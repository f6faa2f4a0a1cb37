//! A TLS ClientHello (RFC 8446, section 4): length-prefixed regions, nested six deep.

use bitlayout::BitLayout;

#[derive(BitLayout, Debug, PartialEq)]
#[layout(order = msb)]
struct Record {
    /// 22 is a handshake.
    #[layout(range = 22..=22)]
    content_type: u8,
    legacy_version: u16,
    #[layout(byte_prefix = u16)]
    messages: Vec<Handshake>,
}

#[derive(BitLayout)]
struct U24(#[layout(bits = 24)] u32);

#[derive(BitLayout, Debug, PartialEq)]
#[layout(order = msb, tag_bits = 8)]
enum Handshake {
    #[layout(tag = 1)]
    ClientHello(#[layout(byte_prefix = U24)] ClientHello),
    #[layout(other)]
    Other(u8, #[layout(byte_prefix = U24)] Vec<u8>),
}

#[derive(BitLayout, Debug, PartialEq)]
#[layout(order = msb)]
#[rustfmt::skip]
struct ClientHello {
    legacy_version: u16,
    random: [u8; 32],
    #[layout(byte_prefix = u8)] legacy_session_id: Vec<u8>,
    #[layout(byte_prefix = u16)] cipher_suites: Vec<u16>,
    #[layout(byte_prefix = u8)] legacy_compression_methods: Vec<u8>,
    #[layout(byte_prefix = u16)] extensions: Vec<Extension>,
}

#[derive(BitLayout, Debug, PartialEq)]
#[layout(order = msb)]
struct Extension {
    #[layout(computed = tag_of(data))]
    kind: u16,
    #[layout(byte_prefix = u16, args(kind))]
    data: ExtensionData,
}

#[derive(BitLayout, Debug, PartialEq)]
#[layout(order = msb, ctx(kind: u16), tag = kind)]
enum ExtensionData {
    #[layout(tag = 0)]
    ServerNames(#[layout(byte_prefix = u16)] Vec<HostName>),
    #[layout(tag = 10)]
    SupportedGroups(#[layout(byte_prefix = u16)] Vec<u16>),
    #[layout(tag = 43)]
    SupportedVersions(#[layout(byte_prefix = u8)] Vec<u16>),
    #[layout(other)]
    Other(u16, #[layout(rest)] Vec<u8>),
}

#[derive(BitLayout, Debug, PartialEq)]
#[layout(order = msb, magic = [0])]
struct HostName(#[layout(byte_prefix = u16)] String);

/// Written by Python's `ssl`.
const SAMPLE: &[u8] = include_bytes!("data/hello.tls");

fn main() {
    print!("{}", bitlayout::Dump::of::<Record>(SAMPLE));
}

#[test]
fn reads_what_ssl_wrote() {
    let record = Record::decode(SAMPLE).unwrap();
    let [Handshake::ClientHello(hello)] = &record.messages[..] else { panic!("{record:?}") };
    assert_eq!(hello.extensions[0].data, ExtensionData::ServerNames(vec![HostName("example.com".into())]));
    assert_eq!(record.encode().unwrap(), SAMPLE);
}

#[test]
fn an_error_deep_inside_names_its_field_and_its_byte() {
    let mut damaged = SAMPLE.to_vec();
    damaged[0x74] = 9;
    let error = Record::decode(&damaged).unwrap_err();
    assert_eq!((error.path(), error.byte()), ("messages[0].ClientHello.0.extensions[0].data.ServerNames.0[0]", 0x74));
}
