//! AIS message 24, the static data report (ITU-R M.1371), without its ASCII armouring: text in six-bit characters.

use bitlayout::BitLayout;

#[derive(BitLayout, Debug, PartialEq)]
#[layout(bits = 168, order = msb)]
#[rustfmt::skip]
struct StaticData {
    #[layout(bits = 6, range = 24..=24)] message_type: u8,
    #[layout(bits = 2)] repeats: u8,
    #[layout(bits = 30)] mmsi: u32,
    part: Part,
}

#[derive(BitLayout, Debug, PartialEq)]
#[layout(order = msb, tag_bits = 2)]
#[rustfmt::skip]
enum Part {
    #[layout(tag = 0)]
    A { #[layout(via = SixBit<20>, pad_after = 8)] name: String },
    #[layout(tag = 1)]
    B {
        ship_type: u8,
        #[layout(via = SixBit<3>)] vendor: String,
        #[layout(bits = 4)] model: u8,
        #[layout(bits = 20)] serial: u32,
        #[layout(via = SixBit<7>)] call_sign: String,
        #[layout(bits = 9)] metres_to_bow_and_stern: [u16; 2],
        #[layout(bits = 6)] metres_to_port_and_starboard: [u8; 2],
        #[layout(bits = 4, pad_after = 2)] position_device: u8,
    },
}

/// `N` letters, of which the unused ones at the end are `@`.
#[derive(BitLayout)]
struct SixBit<const N: usize>(#[layout(bits = 6)] [u8; N]);

const ALPHABET: &[u8; 64] = br##"@ABCDEFGHIJKLMNOPQRSTUVWXYZ[\]^_ !"#$%&'()*+,-./0123456789:;<=>?"##;

impl<const N: usize> From<SixBit<N>> for String {
    fn from(text: SixBit<N>) -> Self {
        Self::from_iter(text.0.map(|code| char::from(ALPHABET[usize::from(code)]))).trim_end_matches('@').into()
    }
}

impl<const N: usize> TryFrom<String> for SixBit<N> {
    type Error = &'static str;

    fn try_from(text: String) -> Result<Self, Self::Error> {
        let code = |letter| (0..64).find(|&code| ALPHABET[usize::from(code)] == letter).ok_or("a letter has no code");
        let codes = format!("{text:@<N$}").bytes().map(code).collect::<Result<Vec<u8>, _>>()?;
        codes.try_into().map(Self).map_err(|_| "the text is too long")
    }
}

/// Written by pyais 3.3.
const SAMPLE: &[u8] = include_bytes!("data/ais24.bin");

fn main() {
    print!("{}", bitlayout::Dump::of::<StaticData>(SAMPLE));
}

#[test]
fn reads_what_pyais_wrote() {
    let report = StaticData::decode(SAMPLE).unwrap();
    assert_eq!((report.mmsi, &report.part), (244_123_456, &Part::A { name: "SEA BIRD 7".into() }));
    assert_eq!(report.encode().unwrap(), SAMPLE);
}
