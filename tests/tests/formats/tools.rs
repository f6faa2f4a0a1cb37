//! Threads, limits, summaries, statistics, shuffles and files.

use std::collections::HashMap;
use std::fs;
use std::num::NonZeroUsize;

use bitlayout_tests::files::{convert, convert_with, data, entries, games, random_games, reader, to_string, write};
use formats::Format::{self, *};
use formats::tools::{self, Options, Scratch};
use formats::{Color, Entry, ErrorKind, Overwrite, Reader, Score, Writer};
use serde_json::{Value, json};

fn threads(count: usize) -> Options {
    let mut options = Options::default();
    options.threads = NonZeroUsize::new(count);
    options
}

#[test]
fn the_output_and_the_first_error_are_the_same_at_any_thread_count() {
    let games = random_games(60, 25, false);
    for format in [Viri, Monty, Marlin, Binpack, Text, Jsonl, Pgn] {
        let (part, bullet) = (write(&games, format), convert(&write(&games, format), format, Bullet).unwrap());
        let copies = 500_000 / part.len() + 1;
        let mut bytes = part.repeat(copies);
        for count in [1, 2, 7] {
            assert!(
                convert_with(&bytes, format, Bullet, &threads(count)).unwrap().0 == bullet.repeat(copies),
                "{format}"
            );
        }
        // The damage is in the first byte of two late copies, so that the record and the line can be computed.
        for copy in [copies * 2 / 3, copies - 1] {
            bytes[copy * part.len()..][..8].fill(if format.is_text() { b'Z' } else { 0xff });
        }
        let records = if matches!(format, Marlin | Text) { bullet.len() / 32 } else { games.len() };
        let lines = part.iter().filter(|&&byte| byte == b'\n').count();
        let errors = [1, 2, 7].map(|count| convert_with(&bytes, format, Bullet, &threads(count)).unwrap_err());
        assert_eq!(errors[0].record(), Some((copies * 2 / 3 * records + 1) as u64), "{}", errors[0]);
        assert_eq!(errors[0].line(), format.is_text().then_some((copies * 2 / 3 * lines + 1) as u64));
        assert!(errors.iter().all(|error| error.to_string() == errors[0].to_string()));
    }
}

#[test]
fn a_limit_counts_the_output_s_records_and_ignores_later_damage() {
    let written = random_games(61, 5, false);
    let mut options = Options::default();
    options.limit = Some(3);
    for format in [Viri, Binpack, Pgn] {
        let damaged = [write(&written, format), vec![b'Z'; 50]].concat();
        assert_eq!(convert_with(&damaged, format, format, &options).unwrap().0, write(&written[..3], format));
        assert_eq!(convert_with(&damaged, format, Marlin, &options).unwrap().0, write(&written, Marlin)[..96]);
    }
}

#[test]
fn the_summary_says_what_was_left_behind() {
    for (from, to, names) in [
        (Monty, Viri, Some("visits; exact win chances")),
        (Viri, Hoover, Some("moves; scores; results; clocks")),
        (Marlin, Bullet, Some("clocks; castling and en passant rights; the side to move")),
        (Viri, Monty, None),
    ] {
        let (_, summary) = convert_with(&crate::corpus::file("standard", from), from, to, &Options::default()).unwrap();
        assert_eq!(summary.to_string().lines().find_map(|line| line.strip_prefix("left behind: ")), names);
    }
}

#[test]
fn a_label_or_a_move_is_never_invented() {
    let (fen, mut options) = (b"7k/8/8/8/8/8/8/K7 w - - 0 1", Options::default());
    let refusal = |to, options: &Options| {
        convert_with(fen, Fen, to, options).map_err(|error| (error.kind(), error.to_string())).unwrap_err()
    };
    assert!(refusal(Marlin, &options).1.ends_with("give --fill-score and --fill-result"));
    options.fill_score = Some(Score::Centipawns(-4));
    assert!(refusal(Bullet, &options).1.ends_with("give --fill-result"));
    options.fill_result = "1/2-1/2".parse().ok();
    assert_eq!(refusal(Viri, &options).0, ErrorKind::Usage);
    assert_eq!(convert_with(fen, Fen, Text, &options).unwrap().0, b"7k/8/8/8/8/8/8/K7 w - - 0 1 | -4 | 0.5\n");
}

#[test]
fn stats_count_what_is_there() {
    let pgn = b"e4 {+0.25/1} d5 {-0.26/1} exd5 {-M3/1} 1-0  d4 *  [Event \"none\"] 1/2-1/2";
    let stats: Value = serde_json::from_str(&tools::stats([Ok(reader(pgn, Pgn))], None).unwrap().to_json()).unwrap();
    assert_eq!((&stats["version"], &stats["games"], &stats["positions"]), (&json!(1), &json!(3), &json!(4)));
    assert_eq!(stats["game_results"], json!({"1-0": 1, "1/2-1/2": 1, "0-1": 0, "*": 1}));
    assert_eq!(stats["position_results"], json!({"1-0": 3, "1/2-1/2": 0, "0-1": 0, "*": 1}));
    let filled =
        |key: &str| stats[key].as_array().unwrap().iter().filter(|bin| bin["count"] != 0).cloned().collect::<Value>();
    assert_eq!(
        filled("scores"),
        json!([{"min": null, "max": -32000, "count": 1}, {"min": -25, "max": 25, "count": 1}, {"min": 26, "max": 75, "count": 1}])
    );
    assert_eq!(filled("game_lengths"), json!([{"min": 0, "max": 0, "count": 1}, {"min": 1, "max": 19, "count": 2}]));
    assert_eq!(filled("piece_counts"), json!([{"min": 31, "max": 32, "count": 4}]));
}

#[test]
fn stats_warn_of_scores_from_the_mover_s_side() {
    let warnings = |flips: fn(Color) -> bool| {
        let mut bytes = Vec::new();
        let mut writer = Writer::new("output", &mut bytes, Marlin);
        for entry in entries(&data("corpus/standard.vf"), Viri).unwrap() {
            let score = entry.score.unwrap().centipawns() * if flips(entry.position.side_to_move()) { -1 } else { 1 };
            writer.write_entry(&Entry::new(entry.position, Some(Score::Centipawns(score)), entry.result)).unwrap();
        }
        writer.finish().unwrap();
        tools::stats([Ok(reader(&bytes, Marlin))], None).unwrap().warnings().concat()
    };
    assert_eq!(warnings(|_| false), "");
    assert!(warnings(|side| side == Color::Black).contains("the mover's score where White's belongs"));
    assert!(warnings(|_| true).contains("from the wrong side"));
}

fn shuffle(inputs: &[&[u8]], format: Format, seed: u64, memory: usize) -> Vec<u8> {
    let (mut out, mut options, mut scratch, parent) =
        (Vec::new(), Options::default(), Scratch::default(), tempfile::tempdir().unwrap());
    (options.seed, scratch.memory, scratch.directory) = (seed, memory, Some(parent.path().into()));
    tools::shuffle(
        inputs.iter().map(|bytes| Ok(reader(bytes, format))),
        Writer::new("output", &mut out, format),
        &options,
        &scratch,
    )
    .unwrap();
    assert_eq!(fs::read_dir(&parent).unwrap().count(), 0);
    out
}

#[test]
fn a_shuffle_keeps_the_records_whole_in_an_order_that_only_the_seed_decides() {
    let written = random_games(62, 60, false);
    for (format, view) in [(Viri, Jsonl), (Monty, Jsonl), (Binpack, Jsonl), (Pgn, Jsonl), (Bullet, Text), (Text, Text)]
    {
        let (first, second) = (write(&written[..20], format), write(&written[20..], format));
        let lines = |bytes: &[u8]| to_string(bytes, format, view).lines().map(String::from).collect::<Vec<_>>();
        let shuffled = shuffle(&[&first, &second], format, 1, 1 << 30);
        assert!(shuffled == shuffle(&[&first, &second], format, 1, 3000), "{format}");
        assert!(shuffled != shuffle(&[&first, &second], format, 2, 1 << 30));
        let (mut before, mut after) = ([lines(&first), lines(&second)].concat(), lines(&shuffled));
        assert_ne!(before, after);
        before.sort();
        after.sort();
        assert!(before == after, "{format}");
    }
}

#[test]
fn every_order_is_as_likely() {
    let (four, mut seen) = (&data("corpus/standard.hoover")[..96], HashMap::new());
    (0..2400).for_each(|seed| *seen.entry(shuffle(&[four], Hoover, seed, 1 << 20)).or_insert(0.0) += 1.0);
    let chi_squared: f64 = seen.values().map(|count| (count - 100.0f64).powi(2) / 100.0).sum();
    // The 99.9th percentile for 23 degrees of freedom.
    assert!(seen.len() == 24 && chi_squared < 49.7, "{chi_squared}");
}

#[test]
fn a_file_appears_only_when_it_is_finished() {
    let (directory, written) = (tempfile::tempdir().unwrap(), random_games(63, 2, true));
    for name in ["games.vf", "games.vf.zst", "games.vf.gz"] {
        let path = directory.path().join(name);
        let fill = |overwrite, count| {
            let mut writer = Writer::create(&path, Viri, overwrite)?;
            written[..count].iter().try_for_each(|game| writer.write_game(game)).map(|()| writer)
        };
        let count = || Reader::open(&path).unwrap().games().map(Result::unwrap).count();
        drop(fill(Overwrite::Refuse, 1));
        assert_eq!(fs::read_dir(&directory).unwrap().count(), 0);
        fill(Overwrite::Refuse, 1).unwrap().finish().unwrap();
        assert_eq!(fill(Overwrite::Refuse, 2).err().unwrap().kind(), ErrorKind::Usage);
        let unfinished = fill(Overwrite::Replace, 2).unwrap();
        assert_eq!(count(), 1);
        unfinished.finish().unwrap();
        assert_eq!(count(), 2);

        let whole = fs::read(&path).unwrap();
        assert!(entries(&whole[..whole.len() - 3], Viri).is_err(), "{name} was cut");
        assert_eq!(games(&whole.repeat(2), Viri).len(), 4);
        fs::remove_file(&path).unwrap();
    }
}

#[test]
fn an_appended_game_is_in_the_file_at_once() {
    let (directory, written) = (tempfile::tempdir().unwrap(), random_games(64, 3, false));
    for format in [Viri, Binpack, Jsonl, Pgn] {
        let path = directory.path().join(format.name());
        let first = write(&written[..1], format);
        fs::write(&path, if format.is_text() { first.trim_ascii_end() } else { &first }).unwrap();
        let mut writer = Writer::append(&path, format).unwrap();
        written[1..].iter().for_each(|game| writer.write_game(game).unwrap());
        assert_eq!(
            entries(&fs::read(&path).unwrap(), format).unwrap(),
            entries(&write(&written, format), format).unwrap()
        );
    }
}

/// The orders are those of the first release.
#[test]
fn a_seed_keeps_its_order() {
    let lines = |scores: &[i16]| {
        scores.iter().map(|score| format!("7k/8/8/8/8/8/8/K7 w - - 0 1 | {score} | 0.5\n")).collect::<String>()
    };
    let text = lines(&(0..20).collect::<Vec<_>>());
    for (seed, order) in [
        (0, [3, 9, 16, 13, 17, 1, 12, 5, 18, 15, 2, 0, 14, 11, 8, 6, 4, 10, 19, 7]),
        (7, [17, 6, 0, 1, 10, 19, 13, 16, 18, 5, 8, 11, 14, 12, 15, 4, 2, 3, 7, 9]),
        (u64::MAX, [11, 17, 6, 14, 8, 2, 15, 1, 3, 18, 4, 0, 13, 19, 5, 10, 16, 12, 9, 7]),
    ] {
        for memory in [200, 1 << 20] {
            assert_eq!(shuffle(&[text.as_bytes()], Text, seed, memory), lines(&order).as_bytes());
        }
    }
}
