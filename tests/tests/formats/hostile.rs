//! Mutated files, and files past the limits.

use std::io::{self, Read};

use bitlayout_tests::backends::Trickle;
use bitlayout_tests::files::{convert, data, entries, random_games, write};
use bitlayout_tests::hostile::{archive, comments, conversion, detection, recovery, skipping};
use formats::{ErrorKind, Format, Reader};

fn sample(format: Format) -> Vec<u8> {
    let games: Vec<_> =
        random_games(50, 30, false).into_iter().filter(|game| game.entries().len() < 25).take(2).collect();
    if format == Format::Chessbyte {
        convert(&write(&games, Format::Hoover)[..24], Format::Hoover, format).unwrap()
    } else {
        write(&games, format)
    }
}

#[test]
fn mutated_files_keep_the_laws() {
    let mut rng = fastrand::Rng::with_seed(51);
    for &format in Format::all() {
        let (sound, mut refused) = (sample(format), 0);
        for _ in 0..120 {
            let mut bytes = sound.clone();
            let (at, other) = (rng.usize(..bytes.len()), rng.usize(..bytes.len()));
            match rng.u8(..4) {
                0 => bytes[at] ^= 1 << rng.u8(..8),
                1 => bytes[at] = sound[other],
                2 => bytes.truncate(at),
                _ => drop(bytes.splice(at..at, sound[other..].iter().copied().take(rng.usize(..40)))),
            }
            refused += u32::from(!conversion(&bytes, format, *rng.choice(Format::all()).unwrap()));
            recovery(&bytes, format);
            skipping(&bytes, format);
            detection(&bytes);
        }
        assert!(refused > 30, "{format}");
    }
}

/// `start`, and then `rest` for ever.
struct Endless<'a>(&'a [u8], &'a [u8]);

impl Read for Endless<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.0.is_empty() {
            self.0 = self.1;
        }
        self.0.read(buffer)
    }
}

#[test]
fn an_endless_record_is_refused_at_its_limit() {
    let start = convert(
        br#"{"fen":"7k/8/8/8/8/8/8/K7 w - -","result":"1-0","moves":["a1a2","h8h7","a2a1","h7h8"],"scores":[1,1,1,1]}"#,
        Format::Jsonl,
        Format::Viri,
    )
    .unwrap();
    for (format, start, rest, limit) in [
        (Format::Viri, &start[..32], &start[32..48], "65536 plies"),
        (Format::Pgn, b"", b"Nf3 Nf6 Ng1 Ng8 ", "8 MiB"),
        (Format::Pgn, b"e4 ", b"(", "8 MiB"),
        (Format::Fen, b"", b"8/", "8 MiB"),
        (Format::Jsonl, b"{\"x\":", b"[", "8 MiB"),
    ] {
        let rest = rest.repeat(1000);
        let error = Reader::new("endless", Endless(start, &rest), Some(format))
            .unwrap()
            .entries()
            .find_map(Result::err)
            .unwrap();
        assert!(error.kind() == ErrorKind::TooLarge && error.to_string().contains(limit), "{error}");
    }
}

#[test]
fn deep_nesting_takes_no_stack() {
    let pgn = format!("e4 {}{} e5 *", "(".repeat(200_000), ")".repeat(200_000));
    assert_eq!(entries(pgn.as_bytes(), Format::Pgn).unwrap().len(), 2);
    let json = format!(r#"{{"x":{}{},"fen":"7k/8/8/8/8/8/8/K7 w - -"}}"#, "[".repeat(200_000), "]".repeat(200_000));
    assert_eq!(entries(json.as_bytes(), Format::Jsonl).unwrap().len(), 1);
}

#[test]
fn short_reads_change_nothing_and_a_failed_read_is_an_error() {
    for &format in Format::all() {
        let bytes = sample(format);
        let trickled: Result<Vec<_>, _> =
            Reader::new("slow", Trickle::new(&bytes, 3), None).unwrap().entries().collect();
        assert_eq!(trickled.unwrap(), entries(&bytes, format).unwrap());
    }
    struct Broken;
    impl Read for Broken {
        fn read(&mut self, _: &mut [u8]) -> io::Result<usize> {
            Err(io::ErrorKind::TimedOut.into())
        }
    }
    let marlin = data("corpus/standard.marlin");
    let read: Vec<_> = Reader::new("x.marlin", marlin[..70].chain(Broken), None)
        .unwrap()
        .entries()
        .map(|entry| entry.err().map(|error| error.kind()))
        .collect();
    assert_eq!(read, [None, None, Some(ErrorKind::Io(io::ErrorKind::TimedOut))]);
}

#[test]
fn mutated_comments_and_archives_keep_the_laws() {
    let mut rng = fastrand::Rng::with_seed(52);
    let mut mutated = |name: &str, len: usize| {
        let mut bytes = data(name);
        bytes.truncate(len);
        let (at, other) = (rng.usize(..bytes.len()), rng.usize(..bytes.len()));
        bytes[at] = bytes[other];
        bytes
    };
    for _ in 0..100 {
        for name in ["inputs/wrapped.pgn", "inputs/eval-centipawns-mover.pgn", "inputs/key-value.pgn"] {
            comments(&mutated(name, 600));
        }
        for name in ["inputs/games.pgn.tar", "packed/methods.zip"] {
            archive(&mutated(name, 3072));
        }
    }
}
