//! Whole conversions and validations, from memory to memory, by the path that `chessfmt` takes.

use std::hint::black_box;
use std::io::Write;
use std::num::NonZeroUsize;

use bulletformat::BulletFormat;
use formats::tools::{self, Options};
use formats::{Format, Game, Reader, Writer};
use viriformat::dataformat::{self as viri, Filter};

use super::measure::compare;

/// How often a file repeats the games, so that opening it and starting threads count for little.
const REPEATS: usize = 8;

pub fn validate(file: &[u8], format: Format, threads: usize) -> u64 {
    tools::validate(Reader::new("memory", file, Some(format)).unwrap(), NonZeroUsize::new(threads))
        .unwrap()
        .positions_read()
}

pub fn convert(file: &[u8], [from, to]: [Format; 2], options: &Options, threads: usize, out: impl Write + Send) {
    let mut options = options.clone();
    options.threads = NonZeroUsize::new(threads);
    tools::convert([Reader::new("memory", file, Some(from))], Writer::new("memory", out, to), &options).unwrap();
}

fn to_bullet(file: &[u8], threads: usize, out: impl Write + Send) {
    convert(file, [Format::Viri, Format::Bullet], &Options::default(), threads, out);
}

pub fn peer_games(mut file: &[u8], mut visit: impl FnMut(&viri::Game)) {
    let mut buffer = Vec::new();
    while !file.is_empty() {
        let game = viri::Game::deserialise_from(&mut file, buffer).unwrap();
        visit(&game);
        buffer = game.into_move_buffer();
    }
}

fn peer_to_bullet(file: &[u8], filter: &Filter, out: &mut Vec<u8>) {
    peer_games(file, |game| {
        let write = |board| Ok(out.write_all(BulletFormat::as_bytes_slice(&[board]))?);
        game.splat_to_bulletformat(write, filter).unwrap();
    });
}

pub fn emptied(bytes: &mut Vec<u8>) -> &mut Vec<u8> {
    bytes.clear();
    bytes
}

pub fn run(games: &[Game]) {
    let positions = games.iter().map(|game| game.entries().len()).sum::<usize>() * REPEATS;
    let [viri, monty, binpack] = [Format::Viri, Format::Monty, Format::Binpack].map(|format| {
        let file = peers::encode(games, format).repeat(REPEATS);
        assert_eq!(validate(&file, format, 1), positions as u64);
        file
    });

    let (mut ours, mut theirs) = (Vec::new(), Vec::new());
    compare(
        "viri to bullet, one thread",
        positions,
        &mut [
            ("formats, checked", &mut || to_bullet(&viri, 1, emptied(&mut ours))),
            ("viriformat, unchecked", &mut || peer_to_bullet(&viri, &Filter::UNRESTRICTED, emptied(&mut theirs))),
        ],
    );
    assert!(ours == theirs, "the outputs differ");
    let mut filtered = Options::default();
    filtered.filter = Some(tools::Filter::default());
    compare(
        "viri to bullet, default filter, one thread",
        positions,
        &mut [
            ("formats, checked", &mut || {
                convert(&viri, [Format::Viri, Format::Bullet], &filtered, 1, emptied(&mut ours))
            }),
            ("viriformat, unchecked", &mut || peer_to_bullet(&viri, &Filter::default(), emptied(&mut theirs))),
        ],
    );
    assert!(ours == theirs, "the outputs differ");
    compare(
        "Validate viri, one thread",
        positions,
        &mut [
            ("formats", &mut || _ = validate(&viri, Format::Viri, 1)),
            ("viriformat's unchecked replay", &mut || {
                peer_games(&viri, |game| game.visit_positions(|board, _| _ = black_box(board)))
            }),
        ],
    );
    compare(
        "Validate monty, one thread",
        positions,
        &mut [
            ("formats", &mut || _ = validate(&monty, Format::Monty, 1)),
            ("montyformat's reader", &mut || {
                let mut rest = &monty[..];
                while !rest.is_empty() {
                    black_box(montyformat::MontyFormat::deserialise_from(&mut rest).unwrap());
                }
            }),
        ],
    );
    compare(
        "Validate binpack, one thread",
        positions,
        &mut [
            ("formats", &mut || _ = validate(&binpack, Format::Binpack, 1)),
            ("sfbinpack's reader", &mut || {
                let mut reader = sfbinpack::CompressedTrainingDataEntryReader::from_slice(&binpack).unwrap();
                while reader.has_next() {
                    black_box(reader.next());
                }
            }),
        ],
    );

    let (long, mut halves) = (viri.repeat(4), [Vec::new(), Vec::new()]);
    compare(
        "viri to bullet, by threads",
        positions * 4,
        &mut [
            ("two threads", &mut || to_bullet(&long, 2, emptied(&mut ours))),
            ("one thread", &mut || to_bullet(&long, 1, emptied(&mut theirs))),
            ("two halves side by side: the machine's ceiling", &mut || {
                std::thread::scope(|scope| {
                    for out in &mut halves {
                        scope.spawn(|| to_bullet(&long[..long.len() / 2], 1, emptied(out)));
                    }
                })
            }),
        ],
    );
    assert!(ours == theirs, "the outputs differ");
    compare(
        "Validate viri, by threads",
        positions * 4,
        &mut [
            ("two threads", &mut || _ = validate(&long, Format::Viri, 2)),
            ("one thread", &mut || _ = validate(&long, Format::Viri, 1)),
        ],
    );
}
