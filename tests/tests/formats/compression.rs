//! Compressed files: their padding, their damage and their limits.

use bitlayout_tests::files::{data, entries, random_games, reader, repair};
use formats::Format::{Pgn, Text};
use formats::{ErrorKind, Overwrite, Writer, tools};

use crate::packing::compress;

const EXTENSIONS: [&str; 4] = ["zst", "gz", "bz2", "xz"];

#[test]
fn the_name_decides_the_compression() {
    let (directory, game) = (tempfile::tempdir().unwrap(), &random_games(95, 1, false)[0]);
    let magics: [&[u8]; 4] = [b"\x28\xb5\x2f\xfd", b"\x1f\x8b", b"BZh", b"\xfd7zXZ\0"];
    for (extension, magic) in EXTENSIONS.into_iter().zip(magics) {
        let path = directory.path().join(format!("a.pgn.{extension}"));
        let mut writer = Writer::create(&path, Pgn, Overwrite::Refuse).unwrap();
        writer.write_game(game).and_then(|()| writer.finish()).unwrap();
        let frame = std::fs::read(path).unwrap();
        assert!(frame.starts_with(magic), "{extension}");
        assert_eq!(entries(&frame.repeat(3), Pgn).unwrap(), game.entries().repeat(3));
        assert!(entries(&frame[..frame.len() - 1], Pgn).is_err(), "{extension}");
    }
}

#[test]
fn zeros_may_pad_the_end_but_before_more_data_only_in_xz() {
    for (extension, at_end, between) in
        [("gz", true, false), ("bz2", true, false), ("xz", true, true), ("zst", false, false)]
    {
        let frame = compress(b"e4 e5 *\n\n", extension);
        let padded = [&frame[..], &vec![0; 1 << 20]].concat();
        let gap = [&padded[..], &frame].concat();
        assert_eq!((entries(&padded, Pgn).is_ok(), entries(&gap, Pgn).is_ok()), (at_end, between), "{extension}");
        assert_eq!(entries(&repair(&gap, Pgn).unwrap().0, Pgn).unwrap().len(), 4, "{extension}");
    }
}

#[test]
fn repair_says_which_bytes_a_flipped_bit_may_have_altered() {
    let text = data("corpus/standard.txt");
    for extension in EXTENSIONS {
        let (frame, mut altered) = (compress(&text, extension), 0);
        for at in (20..frame.len()).step_by(97) {
            let mut damaged = frame.repeat(3);
            damaged[frame.len() + at] ^= 4;
            let (mut out, mut unchecked) = (Vec::new(), Vec::new());
            let report = |damage: &tools::Damage| {
                assert_eq!(damage.to_string().contains("may be altered"), !damage.unchecked().is_empty());
                unchecked.extend(Some(damage.unchecked()).filter(|bytes| !bytes.is_empty()));
            };
            tools::repair(reader(&damaged, Text), Writer::new("output", &mut out, Text), report).unwrap();
            assert!(out.starts_with(&text) && out.ends_with(&text), "{extension}, {at}");
            if !text.starts_with(&out[text.len()..out.len() - text.len()]) {
                assert_eq!(unchecked[0].start, text.len() as u64, "{extension}, {at}");
                altered += 1;
            }
        }
        assert!(altered > 0 || extension != "gz");
    }
}

#[test]
fn a_window_past_the_limit_is_no_damage() {
    for name in ["packed/window-128m.pgn.xz", "packed/window-128m.pgn.zst"] {
        assert_eq!(entries(&data(name), Pgn).unwrap().len(), 1);
    }
    for (name, pipe) in [("inputs/long-window.pgn.zst", "zstd -dc --long=31"), ("packed/window-192m.pgn.xz", "xz -dc")]
    {
        for error in [entries(&data(name), Pgn).unwrap_err(), repair(&data(name), Pgn).unwrap_err()] {
            assert!(error.kind() == ErrorKind::TooLarge && error.to_string().contains(pipe), "{error}");
        }
    }
}

#[test]
fn garbled_data_is_blamed_on_its_checksum_and_not_on_its_format() {
    let mut frame = compress(&[7; 1 << 20], "gz");
    let checksum = frame.len() - 8;
    frame[checksum] ^= 1;
    assert!(
        formats::Reader::new("input", &frame[..], None).unwrap_err().to_string().contains("compressed data is damaged")
    );
}
