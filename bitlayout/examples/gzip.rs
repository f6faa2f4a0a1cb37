//! The header of a gzip member (RFC 1952): flags that decide which fields follow.

use bitlayout::{BitLayout, Dump, Error};

#[derive(BitLayout, Debug, PartialEq)]
#[layout(order = lsb, magic = [0x1f, 0x8b])]
struct Header {
    /// 8 is DEFLATE, the only method.
    #[layout(range = 8..=8)]
    method: u8,
    flags: Flags,
    /// Seconds since 1970.
    #[layout(none = 0)]
    modified: Option<u32>,
    extra_flags: u8,
    system: u8,
    #[layout(when = flags.extra, prefix = u16)]
    extra: Option<Vec<u8>>,
    /// The original file name, null-terminated, in Latin-1.
    #[layout(when = flags.name, terminator = [0])]
    name: Option<Vec<u8>>,
    #[layout(when = flags.comment, terminator = [0])]
    comment: Option<Vec<u8>>,
    #[layout(when = flags.crc)]
    crc: Option<u16>,
}

#[derive(BitLayout, Debug, PartialEq)]
#[layout(bits = 8, order = lsb)]
struct Flags {
    text: bool,
    crc: bool,
    extra: bool,
    name: bool,
    #[layout(pad_after = 3)]
    comment: bool,
}

/// Written by `gzip -9` 1.12 on Linux, from a file `hello.txt` dated 1700000000.
const SAMPLE: &[u8] = include_bytes!("data/hello.txt.gz");

fn main() -> Result<(), Error> {
    let (_, rest) = Header::decode_prefix(SAMPLE)?;
    println!("{}{} bytes follow the header", Dump::of::<Header>(SAMPLE), rest.len());
    Ok(())
}

#[test]
fn reads_what_gzip_wrote() {
    let (header, rest) = Header::decode_prefix(SAMPLE).unwrap();
    assert_eq!(header.name.as_deref(), Some(&b"hello.txt"[..]));
    // The RFC's codes for the slowest compression and for Unix.
    assert_eq!((header.modified, header.extra_flags, header.system), (Some(1_700_000_000), 2, 3));
    assert_eq!((&header.extra, &header.comment, header.crc), (&None, &None, None));
    assert_eq!([&header.encode().unwrap(), rest].concat(), SAMPLE);
}
