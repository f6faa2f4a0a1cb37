//! The start of a FLAC file (RFC 9639): fields of 20, 3, 5 and 36 bits, and changing one in place.

use bitlayout::{BitLayout, Diagram, Error};

#[derive(BitLayout, Debug, PartialEq)]
#[layout(bytes = 42, order = msb, magic = b"fLaC")]
struct Start {
    is_last_block: bool,
    /// STREAMINFO, which is type 0, must come first.
    #[layout(bits = 7, range = 0..=0)]
    block_type: u8,
    #[layout(bits = 24, range = 34..=34)]
    block_length: u32,
    info: StreamInfo,
}

#[derive(BitLayout, Debug, PartialEq)]
#[layout(bytes = 34, order = msb, accessors)]
struct StreamInfo {
    /// The minimum and maximum samples in a block.
    #[layout(range = 16..)]
    block_size: [u16; 2],
    /// The minimum and maximum bytes in a frame, if known.
    #[layout(bits = 24, none = 0)]
    frame_size: [Option<u32>; 2],
    #[layout(bits = 20)]
    sample_rate: u32,
    #[layout(bits = 3)]
    channels_minus_one: u8,
    #[layout(bits = 5, range = 3..)]
    sample_bits_minus_one: u8,
    #[layout(bits = 36, none = 0)]
    samples: Option<u64>,
    md5: u128,
}

/// The first bytes that flac 1.4.2 wrote for 10,000 samples of 16-bit stereo.
const SAMPLE: &[u8] = include_bytes!("data/streaminfo.flac");

fn main() -> Result<(), Error> {
    println!("{}\n{:#?}", Diagram::of::<StreamInfo>().to_text(), Start::decode(SAMPLE)?.info);
    Ok(())
}

/// The expected values are those that `metaflac --list` prints.
#[test]
fn reads_what_metaflac_reads() {
    let expected = StreamInfo {
        block_size: [4096, 4096],
        frame_size: [Some(1328), Some(2976)],
        sample_rate: 44100,
        channels_minus_one: 1,
        sample_bits_minus_one: 15,
        samples: Some(10000),
        md5: 0xee6a_f1d4_f5a2_fead_3c49_f4f7_f3ad_ba00,
    };
    let start = Start::decode(SAMPLE).unwrap();
    assert_eq!(start.info, expected);
    assert_eq!(start.encode().unwrap(), SAMPLE);

    let mut block = SAMPLE[8..].to_vec();
    StreamInfo::set_sample_rate(&mut block, 48000).unwrap();
    assert_eq!(StreamInfo::decode(&block), Ok(StreamInfo { sample_rate: 48000, ..expected }));
}
