//! ASN.1's distinguished encoding rules (ITU-T X.690): a tree of tag-length-value (TLV) records.

use bitlayout::{BitLayout, codes};

#[derive(BitLayout, Debug, PartialEq)]
#[layout(order = msb, tag_bits = 8)]
enum Element {
    #[layout(tag = 0x03)]
    BitString(#[layout(byte_prefix = Length)] Bits),
    /// The first number is 40 times the first arc, plus the second.
    #[layout(tag = 0x06)]
    ObjectIdentifier(#[layout(byte_prefix = Length, rest, with = codes::vlq)] Vec<u64>),
    #[layout(tag = 0x30)]
    Sequence(#[layout(byte_prefix = Length)] Vec<Element>),
    /// A set, or a constructed element with a context-specific tag.
    #[layout(tag = [0x31, 0xa0..=0xbe])]
    Constructed(u8, #[layout(byte_prefix = Length)] Vec<Element>),
    #[layout(other)]
    Other(u8, #[layout(byte_prefix = Length)] Vec<u8>),
}

#[derive(BitLayout)]
struct Length(#[layout(with = codes::ber)] u32);

#[derive(BitLayout, Debug, PartialEq)]
#[layout(order = msb)]
struct Bits {
    #[layout(range = 0..=7)]
    unused: u8,
    #[layout(rest)]
    bytes: Vec<u8>,
}

/// A P-256 public key, written by openssl.
const SAMPLE: &[u8] = include_bytes!("data/pub.der");

fn main() {
    print!("{}", bitlayout::Dump::of::<Element>(SAMPLE));
}

#[test]
fn reads_what_openssl_wrote() {
    use Element::{BitString, ObjectIdentifier, Sequence};

    // RFC 5480's id-ecPublicKey and secp256r1. The point is the last 65 bytes.
    let algorithm = vec![ObjectIdentifier(vec![42, 840, 10045, 2, 1]), ObjectIdentifier(vec![42, 840, 10045, 3, 1, 7])];
    let key = Sequence(vec![Sequence(algorithm), BitString(Bits { unused: 0, bytes: SAMPLE[26..].into() })]);
    assert_eq!((key.encode().as_deref(), Element::decode(SAMPLE)), (Ok(SAMPLE), Ok(key)));
}
