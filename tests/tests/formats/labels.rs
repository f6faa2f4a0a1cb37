//! Labels outside PGN's comments: where they come from, and what becomes of those that are missing.

use bitlayout_tests::files::{convert, convert_with, data, entries, error_of, games, to_string};
use formats::Format::{self, *};
use formats::tools::Options;
use formats::{ErrorKind, Outcome, Position, Remedy, Score};

const KINGS: &str = "7k/8/8/8/8/8/8/K7 b - - 0 1";

fn labels(text: &str, format: Format) -> (Option<i16>, Option<Outcome>) {
    let entry = entries(text.as_bytes(), format).unwrap()[0];
    (entry.score.map(Score::centipawns), entry.result)
}

fn scores(bytes: &[u8], format: Format) -> Vec<Option<i16>> {
    entries(bytes, format).unwrap().iter().map(|entry| entry.score.map(Score::centipawns)).collect()
}

fn as_text(scores: &[i16]) -> String {
    scores.iter().map(|score| format!("{KINGS} | {score} | 0.5\n")).collect()
}

#[test]
fn an_epd_gives_its_labels_and_passes_over_remarks() {
    use Outcome::*;
    for (rest, expected) in [
        (r#" c9 "1-0";"#, (None, Some(WhiteWins))),
        (r#" id "a; ce 9"; ce +210; c9 "1/2-1/2";"#, (Some(-210), Some(Draw))),
        (" ce 32764;", (Some(-32000), None)),
        (" [0.0] 210", (Some(210), Some(BlackWins))),
        (" [ 0.5 ]", (None, Some(Draw))),
        (r#" "0-1";"#, (None, Some(BlackWins))),
        (r#" c9 "a remark"; ce 0.35; [0.73]"#, (None, None)),
        ("; h8h7; 230", (None, None)),
        (" // 1-0 or 0-1?", (None, None)),
    ] {
        assert_eq!(labels(&format!("{KINGS}{rest}"), Fen), expected, "{rest}");
    }
    for (rest, cause) in [
        (r#" [1.0]; c9 "0-1";"#, "two results that differ"),
        (";230;1.0", "the format is `text`"),
        (";2.3e2;5.0e-1", "the format is `text`"),
        (&format!("; {KINGS}"), "expected an EPD operation"),
    ] {
        assert!(error_of(format!("{KINGS}{rest}"), Fen).contains(cause), "{rest}");
    }
}

#[test]
fn a_label_in_the_file_beats_a_fill_and_only_a_missing_one_is_asked_for() {
    let (epd, mut options) = (format!("{KINGS} c9 \"1-0\";\n{KINGS}\n"), Options::default());
    assert!(convert(epd.as_bytes(), Fen, Text).unwrap_err().to_string().ends_with("; give --fill-score"));
    options.fill_score = Some(Score::Centipawns(3));
    assert_eq!(convert_with(epd.as_bytes(), Fen, Text, &options).unwrap().1.dropped(), [("no result", 1)]);
    options.fill_result = Some(Outcome::Draw);
    let text = convert_with(epd.as_bytes(), Fen, Text, &options).unwrap().0;
    assert_eq!(text, format!("{KINGS} | 3 | 1.0\n{KINGS} | 3 | 0.5\n").as_bytes());
}

#[test]
fn lichess_s_deepest_first_line_counts() {
    for (evals, expected) in [
        (
            r#"[{"depth":9,"pvs":[{"cp":1}]},{"depth":30,"pvs":[{"cp":-2},{"cp":3}]},{"depth":20,"pvs":[{"cp":4}]}]"#,
            Some(-2),
        ),
        (r#"[{"depth":9,"pvs":[{"mate":-3}]}]"#, Some(-32000)),
        (r#"[{"depth":"9","pvs":[{"cp":230.0}]}]"#, Some(230)),
        ("[1, 2]", None),
    ] {
        assert_eq!(labels(&format!(r#"{{"fen":"{KINGS}","evals":{evals}}}"#), Jsonl).0, expected);
    }
}

#[test]
fn text_may_have_other_separators() {
    for rest in [",-7,0.5\n,,", "; -7; 0,5;", "\t-7\t1/2-1/2", ",\t\"-7\",\t0.5"] {
        assert_eq!(labels(&format!("{KINGS}{rest}"), Text), (Some(-7), Some(Outcome::Draw)), "{rest}");
    }
    assert!(error_of(format!("{KINGS},-7,0,5"), Text).contains("expected `FEN | score | result`"));
}

#[test]
fn stockfish_s_formats_keep_the_marker_for_no_score_among_themselves() {
    let plain = data("inputs/skip-marker.plain");
    let expected = scores(&plain, Plain);
    assert_eq!(expected.iter().filter(|score| score.is_none()).count(), 5);
    for format in [Sfbin, Binpack] {
        let bytes = convert(&plain, Plain, format).unwrap();
        assert_eq!(
            (scores(&bytes, format), convert(&bytes, format, Plain).unwrap()),
            (expected.clone(), plain.clone())
        );
        assert_eq!(convert_with(&bytes, format, Viri, &Options::default()).unwrap().1.dropped(), [("no score", 5)]);
        let mut options = Options::default();
        options.fill_score = Some(Score::Centipawns(1));
        let filled = scores(&convert_with(&bytes, format, format, &options).unwrap().0, format);
        assert!(filled.into_iter().eq(expected.iter().map(|score| score.or(Some(1)))));
    }
    for format in [Plain, Sfbin, Binpack] {
        let mate = convert(b"e4 {+320.02/0} e5 {+320.02/0} 1-0", Pgn, format).unwrap();
        assert_eq!(scores(&mate, format), [Some(32001), Some(-32001)]);
    }
}

#[test]
fn a_game_with_no_labels_is_whole_as_jsonl() {
    let jsonl = to_string("e4 e5 {+0.10/1} *", Pgn, Jsonl);
    assert!(jsonl.ends_with("\"result\":\"*\",\"moves\":[\"e2e4\",\"e7e5\"],\"scores\":[null,-10]}\n"), "{jsonl}");
}

#[test]
fn a_game_that_is_only_a_fen_is_a_position_unless_the_output_holds_only_games() {
    let fens = format!("{KINGS}\n{}\n", Position::start());
    assert_eq!(to_string(to_string(&fens, Fen, Pgn), Pgn, Fen), fens);
    let viri = convert(format!("[FEN \"{KINGS}\"] 1-0").as_bytes(), Pgn, Viri).unwrap();
    assert_eq!(games(&viri, Viri)[0].start().to_string(), KINGS);
}

#[test]
fn a_filter_that_needs_moves_leaves_out_a_game_that_is_only_a_fen() {
    let (pgn, mut options) = (format!("[FEN \"{KINGS}\"] 1-0 e4 {{+0.10/1}} 1-0"), Options::default());
    options.filter = "min_ply = 0".parse().ok();
    let summary = convert_with(pgn.as_bytes(), Pgn, Bullet, &options).unwrap().1;
    assert_eq!((summary.positions_written(), summary.warnings()), (1, vec!["games with no moves, left out: 1".into()]));
}

#[test]
fn a_warning_says_which_fill_would_keep_some_position() {
    for (pgn, remedies) in [
        ("e4 1-0", &[Remedy::FillScore][..]),
        ("e4 {+0.10/1} *", &[Remedy::FillResult]),
        ("e4 *", &[Remedy::FillScore, Remedy::FillResult]),
        ("e4 {+0.10/1} e5 1-0", &[]),
    ] {
        let summary = convert_with(pgn.as_bytes(), Pgn, Text, &Options::default()).unwrap().1;
        assert_eq!((&summary.remedies()[..], summary.warnings().len()), (remedies, remedies.len().min(1)), "{pgn}");
    }
}

/// By `trunc(65535 / (1 + exp(-score / 400)))`, -4436 is 1 and -4437 is 0.
#[test]
fn a_win_chance_that_saturates_gets_a_warning() {
    let pgn = b"e4 {-44.36/0} e5 {-44.37/0} Nf3 {+50.00/0} Nc6 {+M1/0} 1-0";
    let (monty, summary) = convert_with(pgn, Pgn, Monty, &Options::default()).unwrap();
    assert_eq!(summary.warnings(), ["scores beyond 4,436 centipawns, which saturate a win chance: 2"]);
    let (viri, summary) = convert_with(&monty, Monty, Viri, &Options::default()).unwrap();
    assert_eq!(scores(&viri, Viri), [-4436, 32000, 4436, -32000].map(Some));
    assert!(summary.warnings()[0].ends_with("centipawns: 2"));
}

#[test]
fn scaling_leaves_mates_and_fills_alone_and_makes_no_mate() {
    let mut options = Options::default();
    (options.scale_scores, options.fill_score) = (Some(2.5), Some(Score::Centipawns(10)));
    let marlin = convert(as_text(&[3, -3, -20000, 31339, -32000]).as_bytes(), Text, Marlin).unwrap();
    let (scaled, summary) = convert_with(&marlin, Marlin, Marlin, &options).unwrap();
    assert_eq!(to_string(scaled, Marlin, Text), as_text(&[8, -8, -31338, 31339, -32000]));
    assert!(summary.warnings()[0].ends_with("stop short of one: 1"));
    assert_eq!(scores(&convert_with(b"e4 1-0", Pgn, Text, &options).unwrap().0, Text), [Some(10)]);
    for factor in [0.0, -1.0, f64::NAN, f64::INFINITY] {
        options.scale_scores = Some(factor);
        assert_eq!(convert_with(&marlin, Marlin, Text, &options).unwrap_err().kind(), ErrorKind::Usage);
    }
}
