//! Each key of a filter file.

use bitlayout_tests::files::{convert_with, entries, games, random_games, write};
use formats::tools::{Options, Summary};
use formats::{Error, ErrorKind, Format};

const NOTHING: [(&str, &str); 5] = [
    ("min_ply", "0"),
    ("min_pieces", "0"),
    ("max_eval", "99999"),
    ("filter_tactical", "false"),
    ("filter_check", "false"),
];

/// Runs a filter that has only the given rules.
fn run(bytes: &[u8], from: Format, to: Format, rules: &str, seed: u64) -> Result<(Vec<u8>, Summary), Error> {
    let off = NOTHING
        .iter()
        .filter(|(key, _)| !rules.contains(&format!("{key} ")))
        .map(|(key, value)| format!("{key} = {value}\n"));
    let mut options = Options::default();
    (options.filter, options.seed) = (Some((off.collect::<String>() + rules).parse()?), seed);
    convert_with(bytes, from, to, &options)
}

/// Plies 0 to 10, with 32 pieces until the capture at ply 2.
const GAME: &[u8] = b"e4 {+0.10/1} d5 {+0.50/1} exd5 {+3.00/1} Nf6 {+0.00/1} Bb5+ {-0.70/1} c6 {-0.10/1} Nf3 {+0.10/1}
    a6 {-0.10/1} O-O {+0.10/1} axb5 {-0.10/1} d3 {+0.10/1} 1-0";

#[test]
fn each_rule_drops_its_positions_and_is_named_in_the_summary() {
    let all = entries(GAME, Format::Pgn).unwrap();
    let only_31 = format!("material_count_filtered = true\nmaterial_count_probabilities = [{}1, 0]", "0, ".repeat(31));
    for (rules, dropped) in [
        ("min_ply = 3", &[0, 1, 2][..]),
        ("min_pieces = 31", &[10]),
        ("max_eval = 70", &[2, 4]),
        ("filter_tactical = true", &[2, 9]),
        ("filter_check = true", &[5]),
        ("filter_castling = true", &[8]),
        ("max_eval_incorrectness = 50", &[4]),
        (&only_31, &[3, 4, 5, 6, 7, 8, 9]),
    ] {
        let (viri, summary) = run(GAME, Format::Pgn, Format::Viri, rules, 0).unwrap();
        let kept = all.iter().enumerate().filter(|(ply, _)| !dropped.contains(ply)).map(|(_, entry)| *entry);
        assert_eq!(entries(&viri, Format::Viri).unwrap(), kept.collect::<Vec<_>>(), "{rules}");
        assert_eq!(summary.dropped(), [(rules.split(' ').next().unwrap(), dropped.len() as u64)]);
        assert_eq!(summary.games_written(), games(&viri, Format::Viri).len() as u64);
    }
}

#[test]
fn random_skipping_follows_its_probability_and_its_seed() {
    let viri = write(&random_games(30, 150, false), Format::Viri);
    let rules = "random_fen_skipping = true\nrandom_fen_skip_probability = 0.25";
    let [one, again, other] = [1, 1, 2].map(|seed| run(&viri, Format::Viri, Format::Bullet, rules, seed).unwrap());
    assert!(one.0 == again.0 && one.0 != other.0);
    let kept = one.1.positions_written() as f64 / one.1.positions_read() as f64;
    assert!((0.73..0.77).contains(&kept), "{kept}");
}

#[test]
fn the_wdl_model_keeps_a_position_with_the_chance_of_its_result() {
    // With a centre of 200 and a width of 100, a score of 200 wins half the time, and loses 1 / (1 + e^4) of it.
    let rules = "wdl_filtered = true\nwdl_model_params_a = [0, 0, 0, 200]\nwdl_model_params_b = [0, 0, 0, 50]\nwdl_heuristic_scale = 2";
    for (result, chance) in [("1.0", 0.5), ("0.5", 0.482), ("0.0", 0.018)] {
        let text = format!("7k/8/8/8/8/8/8/K7 b - - 0 1 | 200 | {result}\n").repeat(10_000);
        let kept = run(text.as_bytes(), Format::Text, Format::Marlin, rules, 0).unwrap().1.positions_written() as f64
            / 10_000.0;
        assert!((kept - chance).abs() < 0.015, "{result}: {kept}");
    }
}

#[test]
fn a_bad_filter_or_one_that_needs_more_than_the_source_has_says_so() {
    for (rules, format, cause) in [
        ("min_plies = 3", Format::Viri, "line 6: unknown field `min_plies`"),
        ("min_ply = 1.5", Format::Viri, "expected a whole number"),
        ("random_fen_skip_probability = 2", Format::Viri, "expected a probability"),
        ("material_count_probabilities = [0.5]", Format::Viri, "needs 33 numbers"),
        ("material_min = 90", Format::Viri, "above material_max"),
        ("filter_tactical = true", Format::Marlin, "needs the move, which marlin does not have"),
        ("min_ply = 8", Format::Bullet, "needs the move number, which bullet does not have"),
        ("wdl_filtered = true", Format::Fen, "needs labels"),
    ] {
        let error = run(b"", format, Format::Fen, rules, 0).unwrap_err();
        assert!(error.kind() == ErrorKind::Usage && error.to_string().contains(cause), "{error}");
    }
    let error = run(br#"{"fen":"7k/8/8/8/8/8/8/K7 w - -"}"#, Format::Jsonl, Format::Fen, "filter_tactical = true", 0);
    assert!(error.unwrap_err().to_string().contains("line 1: the filter needs the move"));
}
