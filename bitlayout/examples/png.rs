//! PNG (ISO 15948): TLV chunks, each with a length, a type and a CRC that the encoder computes.

use bitlayout::BitLayout;

#[derive(BitLayout, Debug, PartialEq)]
#[layout(order = msb, magic = b"\x89PNG\r\n\x1a\n")]
struct Png {
    #[layout(until = |chunk| chunk.body == Body::End)]
    chunks: Vec<Chunk>,
}

#[derive(BitLayout, Debug, PartialEq)]
#[layout(order = msb)]
struct Chunk {
    #[layout(computed = size_of(body))]
    length: u32,
    #[layout(computed = tag_of(body))]
    kind: [u8; 4],
    #[layout(bytes = length, args(kind))]
    body: Body,
    #[layout(checksum = crc32, over = kind..=body)]
    crc: u32,
}

#[derive(BitLayout, Debug, PartialEq)]
#[layout(order = msb, ctx(kind: [u8; 4]), tag = kind)]
enum Body {
    #[layout(tag = b"IHDR")]
    Header { width: u32, height: u32, depth: u8, colour_type: u8, compression: u8, filter: u8, interlace: u8 },
    #[layout(tag = b"PLTE")]
    Palette(#[layout(rest)] Vec<[u8; 3]>),
    #[layout(tag = b"tEXt")]
    Text {
        #[layout(via = Vec<u8>, terminator = [0])]
        keyword: Latin1,
        #[layout(via = Vec<u8>, rest)]
        text: Latin1,
    },
    #[layout(tag = b"pHYs")]
    PixelSize { per_unit: [u32; 2], unit: u8 },
    #[layout(tag = b"IDAT")]
    Data(#[layout(rest)] Vec<u8>),
    #[layout(tag = b"IEND")]
    End,
    #[layout(other)]
    Other([u8; 4], #[layout(rest)] Vec<u8>),
}

#[derive(Clone, Debug, PartialEq)]
struct Latin1(String);

impl From<Vec<u8>> for Latin1 {
    fn from(bytes: Vec<u8>) -> Self {
        Self(bytes.into_iter().map(char::from).collect())
    }
}

impl TryFrom<Latin1> for Vec<u8> {
    type Error = std::char::TryFromCharError;

    fn try_from(text: Latin1) -> Result<Self, Self::Error> {
        text.0.chars().map(u8::try_from).collect()
    }
}

fn crc32(bytes: &[u8]) -> u32 {
    let halve = |crc: u32, _| if crc & 1 == 1 { crc >> 1 ^ 0xedb8_8320 } else { crc >> 1 };
    !bytes.iter().fold(!0, |crc, &byte| (0..8).fold(crc ^ u32::from(byte), halve))
}

/// Written by Pillow 13.
const SAMPLE: &[u8] = include_bytes!("data/a.png");

fn main() {
    print!("{}", bitlayout::Dump::of::<Png>(SAMPLE));
}

#[test]
fn reads_what_pillow_wrote() {
    let png = Png::decode(SAMPLE).unwrap();
    let kinds: Vec<_> = png.chunks.iter().map(|chunk| &chunk.kind).collect();
    assert_eq!(kinds, [b"IHDR", b"tEXt", b"PLTE", b"pHYs", b"IDAT", b"IEND"]);
    assert!(matches!(png.chunks[0].body, Body::Header { width: 5, height: 3, depth: 2, colour_type: 3, .. }));
    assert_eq!(png.chunks[1].body, Body::Text { keyword: Latin1("Title".into()), text: Latin1("café".into()) });
    assert!(matches!(&png.chunks[2].body, Body::Palette(colours) if colours.len() == 3));
    assert_eq!(png.encode().unwrap(), SAMPLE);
}

/// The expected file was put together with Pillow's `putchunk`, and Pillow verifies and loads it.
#[test]
fn an_edited_file_has_the_right_lengths_and_crcs() {
    let mut png = Png::decode(SAMPLE).unwrap();
    png.chunks[1].body = Body::Text { keyword: Latin1("Author".into()), text: Latin1("Émile Zola".into()) };
    png.chunks[3].body = Body::Other(*b"gAMA", 45455u32.to_be_bytes().into());
    assert_eq!(png.encode().unwrap(), include_bytes!("data/edited.png"));
}
