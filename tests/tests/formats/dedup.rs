//! Keeping the first of each position.

use std::collections::HashSet;
use std::num::NonZeroUsize;

use bitlayout_tests::files::{data, entries, games, random_games, reader, write};
use formats::Format::{self, *};
use formats::tools::{self, Options, Scratch, Summary};
use formats::{Entry, Score, Writer};

fn dedup(inputs: &[&[u8]], from: Format, to: Option<Format>, memory: usize, threads: usize) -> (Vec<u8>, Summary) {
    let (mut out, mut options, mut scratch) = (Vec::new(), Options::default(), Scratch::default());
    let parent = tempfile::tempdir().unwrap();
    (options.threads, scratch.memory, scratch.directory) =
        (NonZeroUsize::new(threads), memory, Some(parent.path().into()));
    let (inputs, output) =
        (inputs.iter().map(|bytes| Ok(reader(bytes, from))), to.map(|to| Writer::new("output", &mut out, to)));
    let summary = tools::dedup(inputs, output, &options, &scratch).unwrap();
    assert_eq!(std::fs::read_dir(&parent).unwrap().count(), 0);
    (out, summary)
}

/// The first occurrence of each position, going by the first four fields of its FEN.
fn firsts(mut entries: Vec<Entry>) -> Vec<Entry> {
    let mut seen = HashSet::new();
    entries.retain(|entry| seen.insert(entry.position.to_string().rsplitn(3, ' ').last().unwrap().to_owned()));
    entries
}

#[test]
fn the_first_of_each_position_is_kept_in_order_with_any_memory() {
    let written = random_games(90, 30, false);
    for format in [Viri, Monty, Binpack, Jsonl, Pgn, Marlin, Sfbin, Plain, Text, Hoover] {
        let inputs = [write(&written[..20], format), write(&written[10..], format)];
        let all = entries(&inputs.concat(), format).unwrap();
        let expected = firsts(all.clone());
        let run = |to, memory, threads| dedup(&[&inputs[0], &inputs[1]], format, to, memory, threads);
        let (kept, summary) = run(Some(format), 1 << 30, 1);
        assert!(entries(&kept, format).unwrap() == expected, "{format}");
        assert_eq!(summary.dropped(), [("duplicate", (all.len() - expected.len()) as u64)]);
        assert_eq!(summary.positions_written(), expected.len() as u64);
        for memory in [2000, 60_000] {
            let (again, other) = run(Some(format), memory, 3);
            assert!(again == kept && other.to_string() == summary.to_string(), "{format}, {memory}");
        }
        assert!(run(None, 20_000, 1).1.to_string().contains(&format!("{:03} distinct", expected.len() % 1000)));
    }
}

#[test]
fn a_gap_splits_a_game_and_each_part_keeps_its_scores() {
    let pgn = b"Nf3 {2.0/9} Nf6 {2.1/9} Ng1 {2.2/9} Ng8 {2.3/9} e4 {2.4/9} e5 {2.5/9} 1-0";
    let (kept, summary) = dedup(&[pgn], Pgn, Some(Pgn), 1 << 20, 1);
    let scores =
        |game: &formats::Game| game.entries().iter().map(|entry| entry.score.map_or(0, Score::centipawns)).collect();
    assert_eq!(games(&kept, Pgn).iter().map(scores).collect::<Vec<Vec<_>>>(), [vec![200, 210, 220, 230], vec![250]]);
    assert_eq!(summary.games_written(), 2);
}

#[test]
fn only_a_legal_en_passant_capture_tells_positions_apart() {
    let boards = ["4k3/8/8/8/4P3/8/8/4K3 b -", "4k3/8/8/8/3pP3/8/8/4K3 b -"];
    let fens = boards.map(|board| format!("{board} e3 0 1\n{board} - 7 30\n")).concat();
    assert_eq!(dedup(&[fens.as_bytes()], Fen, Some(Fen), 1 << 20, 1).1.positions_written(), 3);
}

#[test]
fn one_position_may_outnumber_the_memory_and_games_with_no_moves_stay() {
    let hoover = data("corpus/standard.hoover");
    let common = hoover[hoover.len() - 24..].repeat(50_000);
    let kept = dedup(&[&hoover, &common], Hoover, Some(Hoover), 1000, 1).0;
    assert!(entries(&kept, Hoover).unwrap() == firsts(entries(&hoover, Hoover).unwrap()));

    let (viri, empty) = (data("corpus/standard.vf"), data("cases/no-moves.vf"));
    let count_empty = |bytes: &[u8]| games(bytes, Viri).iter().filter(|game| game.entries().is_empty()).count();
    let kept = dedup(&[&empty, &viri, &empty, &viri, &empty], Viri, Some(Viri), 1000, 1).0;
    assert_eq!(count_empty(&kept), 3 * count_empty(&empty));
}
