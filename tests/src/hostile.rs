//! The laws that hold for any bytes at all, for seeded mutations and for the fuzzer.

use std::num::NonZeroU64;

use formats::tools::{self, Filter, Options};
use formats::{Entry, Error, ErrorKind, Format, Outcome, Position, Reader, Remedy, Score};

use crate::files::{convert, convert_skipping, convert_with, entries, repair};

fn boards(entries: &[Entry]) -> Vec<[u64; 7]> {
    let board = |position: &Position| {
        let [a, b, c, d, e, f] = formats::Piece::ALL.map(|piece| position.pieces(piece).0);
        [a, b, c, d, e, f, position.side(position.side_to_move()).0]
    };
    entries.iter().map(|entry| board(&entry.position)).collect()
}

/// If `bytes` read as `format`, they convert to `target` and read back as the same boards, or are
/// refused for a reason. Returns whether they read.
pub fn conversion(bytes: &[u8], format: Format, target: Format) -> bool {
    let read = entries(bytes, format);
    let mut options = Options::default();
    (options.fill_score, options.fill_result) = (Some(Score::Centipawns(0)), Some(Outcome::Draw));
    match (&read, convert_with(bytes, format, target, &options)) {
        (Ok(read), Ok((converted, summary))) => {
            let again = entries(&converted, target).expect("our own output is sound");
            assert_eq!(summary.positions_read(), read.len() as u64);
            if target == Format::Bullet {
                assert_eq!(again.len(), read.len());
            } else if target == Format::Pgn && read.iter().all(|entry| entry.mv.is_some()) {
                // A game with no moves reads back as its position.
                assert_eq!(
                    boards(&again.into_iter().filter(|entry| entry.mv.is_some()).collect::<Vec<_>>()),
                    boards(read)
                );
            } else if target != Format::Pgn && !(format == Format::Pgn && read.iter().any(|entry| entry.mv.is_none())) {
                assert_eq!(boards(&again), boards(read));
            }
        }
        (Err(error), Ok(_)) => panic!("the conversion passed over {error}"),
        (_, Err(error)) if matches!(error.kind(), ErrorKind::Usage | ErrorKind::CannotHold) => {}
        (read, Err(error)) => assert_eq!(read.as_ref().err().map(ToString::to_string), Some(error.to_string())),
    }
    read.is_ok()
}

/// Repair leaves a sound file as it is, and makes a damaged one sound. An explanation agrees on
/// whether the first record is sound.
pub fn recovery(bytes: &[u8], format: Format) {
    let read = entries(bytes, format);
    match (repair(bytes, format), &read) {
        (Ok((repaired, dropped)), _) => {
            let again = entries(&repaired, format).expect("a repaired file is sound");
            assert!(read.as_ref().ok().is_none_or(|read| dropped.is_empty() && *read == again));
        }
        (Err(_), read) => assert!(read.is_err() || format == Format::Chessbyte),
    }
    if let Ok(explanation) =
        Reader::new("input", bytes, Some(format)).and_then(|input| tools::explain(input, NonZeroU64::MIN))
    {
        assert!(explanation.to_string().lines().count() > 1);
        assert!(explanation.verdict().is_ok() || read.is_err());
    }
}

/// Skipping bad records changes nothing in a sound file, and in a damaged one counts some and writes sound ones.
pub fn skipping(bytes: &[u8], format: Format) {
    match (convert_skipping(bytes, format, Format::Jsonl, &Options::default()), convert(bytes, format, Format::Jsonl)) {
        (Ok((kept, summary)), Ok(all)) => assert!(kept == all && summary.skipped() == 0),
        (Ok((kept, summary)), Err(_)) => {
            assert_eq!(entries(&kept, Format::Jsonl).unwrap().len() as u64, summary.positions_written());
            assert!(summary.skipped() > 0 || summary.warnings().concat().contains("skipped"));
        }
        (Err(error), all) => assert!(all.is_err() && error.remedy() != Some(Remedy::SkipBad), "{error}"),
    }
}

/// Whatever comments a game has, its moves are read, and its scores survive being written.
pub fn comments(text: &[u8]) {
    let moves = ["Nf3 {", "} Nf6 {", "} Ng1 {", "} Ng8 {"].into_iter().cycle();
    let mut pgn = Vec::new();
    for (index, (mv, comment)) in moves.zip(text.split(|byte| b"{}".contains(byte))).enumerate() {
        pgn.extend([if index > 0 && index % 4 == 0 { &b"} "[..] } else { b"" }, mv.as_bytes(), comment].concat());
    }
    pgn.extend(b"} 1-0");
    match entries(&pgn, Format::Pgn) {
        Ok(read) => {
            let written = convert(&convert(&pgn, Format::Pgn, Format::Jsonl).unwrap(), Format::Jsonl, Format::Pgn);
            assert_eq!(entries(&written.unwrap(), Format::Pgn).unwrap(), read);
        }
        Err(error) => assert!(text.len() > 4096 || text.contains(&0), "{error}"),
    }
}

/// Whatever format is detected, counting its positions agrees with reading them.
pub fn detection(bytes: &[u8]) {
    if let Ok(input) = Reader::new("input", bytes, None) {
        let read = Reader::new("input", bytes, None).unwrap().entries().collect::<Result<Vec<_>, _>>();
        let counted = tools::stats([Ok(input)], None).map(|stats| stats.positions());
        assert_eq!(counted.ok(), read.ok().map(|read| read.len() as u64));
    }
}

/// A file on a disk, in which an archive can be read in any order, has the positions that it has as a stream.
pub fn archive(bytes: &[u8]) {
    let count = |input: Result<Reader<'_>, Error>| tools::stats([input], None).map(|stats| stats.positions()).ok();
    let path = std::env::temp_dir().join(format!("bitlayout-{}-{:?}", std::process::id(), std::thread::current().id()));
    std::fs::write(&path, bytes).unwrap();
    let saved = count(Reader::open(&path));
    std::fs::remove_file(path).unwrap();
    assert_eq!(saved, count(Reader::new("input", bytes, None)));
}

/// A filter file that parses can be run.
pub fn filter(text: &str, games: &[u8]) {
    let mut options = Options::default();
    options.filter = text.parse::<Filter>().ok();
    let (_, summary) = convert_with(games, Format::Viri, Format::Bullet, &options).unwrap();
    let dropped: u64 = summary.dropped().iter().map(|(_, count)| count).sum();
    assert_eq!(summary.positions_written() + dropped, summary.positions_read());
}
