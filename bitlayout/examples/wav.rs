//! WAV: RIFF chunks inside chunks, each padded to an even size.

use bitlayout::BitLayout;

#[derive(BitLayout, Debug, PartialEq)]
#[layout(order = lsb, magic = b"RIFF")]
struct Wav {
    /// A writer that cannot seek leaves all ones, which mean "to the end".
    #[layout(none = !0, computed = size_of(form))]
    size: Option<u32>,
    #[layout(bytes = size)]
    form: Form,
}

#[derive(BitLayout, Debug, PartialEq)]
#[layout(order = lsb, magic = b"WAVE")]
struct Form(#[layout(rest)] Vec<Chunk>);

#[derive(BitLayout, Debug, PartialEq)]
#[layout(order = lsb)]
struct Chunk {
    #[layout(computed = tag_of(body))]
    id: [u8; 4],
    #[layout(none = !0, computed = size_of(body))]
    size: Option<u32>,
    #[layout(bytes = size, args(id), align_after = 16)]
    body: Body,
}

#[derive(BitLayout, Debug, PartialEq)]
#[layout(order = lsb, ctx(id: [u8; 4]), tag = id)]
enum Body {
    #[layout(tag = b"fmt ")]
    Format {
        encoding: u16,
        channels: u16,
        samples_per_second: u32,
        bytes_per_second: u32,
        block_size: u16,
        bits_per_sample: u16,
        #[layout(rest)]
        extension: Vec<u8>,
    },
    #[layout(tag = b"LIST")]
    List {
        kind: [u8; 4],
        #[layout(rest)]
        chunks: Vec<Chunk>,
    },
    #[layout(tag = b"INAM")]
    Title(#[layout(terminator = [0])] String),
    #[layout(tag = b"data")]
    Samples(#[layout(rest)] Vec<u8>),
    #[layout(other)]
    Other([u8; 4], #[layout(rest)] Vec<u8>),
}

/// Written by libavformat 62.
const SAMPLE: &[u8] = include_bytes!("data/a.wav");

fn main() {
    print!("{}", bitlayout::Dump::of::<Wav>(SAMPLE));
}

#[test]
fn reads_what_libavformat_wrote() {
    let wav = Wav::decode(SAMPLE).unwrap();
    let [format, list, samples] = &wav.form.0[..] else { panic!("{wav:?}") };
    assert!(matches!(format.body, Body::Format { channels: 1, samples_per_second: 8000, bits_per_sample: 8, .. }));
    assert!(matches!(&list.body, Body::List { chunks, .. } if chunks[0].body == Body::Title("odd!".into())));
    assert_eq!(samples.body, Body::Samples(vec![0, 1, 2, 3, 4]));
    assert_eq!(wav.encode().unwrap(), SAMPLE);
}

#[test]
fn reads_a_file_with_no_last_pad_byte_and_one_with_no_sizes() {
    let samples = |bytes| Wav::decode(bytes).unwrap().form.0.pop().unwrap().body;
    assert_eq!(samples(include_bytes!("data/py.wav")), Body::Samples(vec![1, 2, 3]));
    assert_eq!(samples(include_bytes!("data/piped.wav")), Body::Samples(vec![0, 1, 2, 3, 4]));
}

/// The expected file was put together with Python's `struct`, and its `wave` reads the new samples.
#[test]
fn an_edited_file_has_the_right_sizes_and_padding() {
    let mut wav = Wav::decode(SAMPLE).unwrap();
    let Body::List { chunks, .. } = &mut wav.form.0[1].body else { panic!("no list") };
    chunks[0].body = Body::Title("a longer title".into());
    wav.form.0[2].body = Body::Samples((10..17).collect());
    assert_eq!(wav.encode().unwrap(), include_bytes!("data/edited.wav"));
}
