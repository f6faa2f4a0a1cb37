//! PGN as engines, servers and people write it.

use bitlayout_tests::files::{convert_with, entries, error_of, games, to_string};
use formats::tools::Options;
use formats::{Format, Outcome, Score};

fn scores(pgn: &str) -> Vec<Option<i16>> {
    entries(pgn.as_bytes(), Format::Pgn).unwrap().iter().map(|entry| entry.score.map(Score::centipawns)).collect()
}

fn moves(pgn: &str) -> Vec<String> {
    let line = |game: &formats::Game| {
        game.entries().iter().map(|entry| entry.mv.unwrap().to_string()).collect::<Vec<_>>().join(" ")
    };
    games(pgn.as_bytes(), Format::Pgn).iter().map(line).collect()
}

#[test]
fn an_engine_comment_is_the_mover_s_view_before_the_move() {
    let pgn = "e4 {+1.31/12 0.3s} e5 {+1.31 14/40 159 377044} Nf3 {-M5/20} Nc6 {-M4/9 1s, Black resigns} Bb5 {0.00/1} a6 {-0.125/3} *";
    assert_eq!(scores(pgn), [Some(131), Some(-131), Some(-32000), Some(32000), Some(0), Some(13)]);
    assert_eq!(
        scores("e4 {book} e5 {0.3s} d4 {1.5 pawns up} d5 {1/2} c4 {+999.99/9} *"),
        [None, None, None, None, Some(32000)]
    );
}

#[test]
fn a_comma_is_a_decimal_point_only_where_that_is_sure() {
    let pgn = "e4 {+1,31/12 5s} e5 {0,45/12} d4 {+0.50, White wins} d5 {12,13} c4 {[%eval 25,18]} c5 *";
    assert_eq!(scores(pgn), [Some(131), Some(-45), Some(50), None, Some(25), None]);
}

#[test]
fn a_scored_position_survives_as_a_game_with_no_moves() {
    let text = "7k/8/8/8/8/8/8/K7 b - - 0 1 | -7 | 0.5\n";
    assert_eq!(to_string(to_string(text, Format::Text, Format::Pgn), Format::Pgn, Format::Text), text);
}

#[test]
fn an_eval_is_white_s_view_after_the_move() {
    let pgn = "{ [%eval 0.1] } 1. e4 { [%eval 0.17] [%clk 0:01:00] } 1... e5 { [%eval #-3] } 2. Nf3 { [%clk 0:00:59] } Nc6 {[%eval -1.5,22]} Bb5 *";
    assert_eq!(scores(pgn), [Some(10), Some(17), Some(-32000), None, Some(-150)]);
}

#[test]
fn variations_and_annotations_are_passed_over() {
    let pgn = "%escape\n1.e4!? $1 (1. d4 {a ) here} (1. c4 1-0) d5) 1...Nf6 ; rest {of line\n2.e5 +- d5 3.exd6 e.p. Ng8 4. Ng1-f3 1-0";
    assert_eq!(moves(pgn), ["e2e4 g8f6 e4e5 d7d5 e5d6 f6g8 g1f3"]);
}

#[test]
fn games_are_told_apart_without_markers_or_tags() {
    let pgn =
        "[Event \"a \\\"]\\\" b\"]\n\n[Event \"c\"]\n[Result \"0-1\"]\n\ne4\n[Event \"d\"] d4 1-0 c4 1/2-1/2 {bye}";
    assert_eq!(moves(pgn), ["", "e2e4", "d2d4", "c2c4"]);
    let results: Vec<_> = games(pgn.as_bytes(), Format::Pgn).iter().map(formats::Game::result).collect();
    assert_eq!(results, [None, Some(Outcome::BlackWins), Some(Outcome::WhiteWins), Some(Outcome::Draw)]);
    let (_, summary) = convert_with(pgn.as_bytes(), Format::Pgn, Format::Fen, &Options::default()).unwrap();
    assert!(summary.warnings().iter().any(|warning| warning.ends_with("may be cut short: 1")));
}

#[test]
fn a_start_may_be_any_position_or_chess960() {
    let pgn = "[Variant \"fischerandom\"]\n[FEN \"1r2k3/P7/8/8/8/8/8/1RK4R w KQq - 0 9\"]\n9. O-O 0-0-0 10. a8Q+ *";
    assert_eq!(moves(pgn), ["c1h1 e8b8 a7a8q"]);
}

#[test]
fn gaps_split_a_game_and_are_counted() {
    let pgn = b"e4 e5 Nf3 {+0.30/1} Nc6 {-0.20/1} Bb5 a6 {+0.10/1} 1-0  d4 {+0.10/1} *";
    let (viri, summary) = convert_with(pgn, Format::Pgn, Format::Viri, &Options::default()).unwrap();
    let starts: Vec<_> =
        games(&viri, Format::Viri).iter().map(|game| (game.start().to_string(), game.entries().len())).collect();
    assert_eq!(
        starts,
        [
            ("rnbqkbnr/pppp1ppp/8/4p3/4P3/8/PPPP1PPP/RNBQKBNR w KQkq - 0 2".into(), 2),
            ("r1bqkbnr/pppp1ppp/2n5/1B2p3/4P3/5N2/PPPP1PPP/RNBQK2R b KQkq - 3 3".into(), 1),
        ]
    );
    assert_eq!(summary.dropped(), [("no result", 1), ("no score", 3)]);

    let mut options = Options::default();
    (options.fill_score, options.fill_result) = (Some(Score::Centipawns(5)), Some(Outcome::Draw));
    let (_, summary) = convert_with(pgn, Format::Pgn, Format::Viri, &options).unwrap();
    assert_eq!((summary.games_written(), summary.positions_written()), (2, 7));
}

#[test]
fn an_error_names_the_game_the_line_and_the_cause() {
    for (pgn, message) in [
        ("e4 *\n\n1. d4 d5\n2. Ke3 *", "game 2, line 4, move 2: Ke3 is illegal"),
        ("1. Nf3 d5 2. d3 e5\r\n3. Nd2 *", "game 1, line 2, move 3: Nd2 could be b1d2 or f3d2"),
        ("[Result \"1-0\"]\n\ne4 0-1", "game 1, line 3: the game ends with 0-1, but its Result tag says 1-0"),
        ("[Variant \"Atomic\"]\ne4 *", "game 1, line 1, Variant: expected chess or Chess960"),
        ("e4 {cut\n[Event \"x\"] d4 {} *", "game 1, line 1: the comment has no closing }"),
        ("e4 * *", "game 2, line 1: expected a game's tags or moves"),
        ("e4 (d4", "game 1, line 1: a variation has no closing )"),
        ("e4 (d4)\ne5 (d5\n(c5) 1-0\n\n[Event \"a\"]", "game 1, line 2: a variation has no closing )"),
        ("e4 -- d4 *", "game 1, line 1, move 1: expected a move, but found `--`"),
        ("[White \"cut", "game 1, line 1: the tag has no closing ]"),
    ] {
        let error = error_of(pgn, Format::Pgn);
        assert!(error.starts_with(&format!("input: {message}")), "{error}");
    }
}

/// The form is that of section 8 of the PGN standard.
#[test]
fn games_are_written_in_export_form() {
    let line = r#"{"fen":"4k3/8/8/8/8/8/8/1RK5 b B - 0 7","result":"1-0","moves":["e8e7","c1b1"],"scores":[-32768,5]}"#;
    let expected = "[Event \"?\"]\n[Site \"?\"]\n[Date \"????.??.??\"]\n[Round \"?\"]\n[White \"?\"]\n[Black \"?\"]\n[Result \"1-0\"]\n\
        [Variant \"Chess960\"]\n[SetUp \"1\"]\n[FEN \"4k3/8/8/8/8/8/8/1RK5 b Q - 0 7\"]\n\n7... Ke7 {+327.68/0} 8. O-O-O {+0.05/0} 1-0\n\n";
    assert_eq!(to_string(line, Format::Jsonl, Format::Pgn), expected);
    assert_eq!(to_string(expected, Format::Pgn, Format::Jsonl).trim_end(), line);
}

#[test]
fn a_copy_keeps_tags_and_comments() {
    let pgn = "[White \"Tal\"]\n\n1. e4 {best by test} (1. d4) 1-0\n\n";
    assert_eq!(to_string(pgn, Format::Pgn, Format::Pgn), pgn);
}

#[test]
fn a_comment_line_before_the_moves_may_be_indented() {
    assert_eq!(moves("  % escape\n[Event \"a\"] # note\ne4 *\t// note\n"), ["e2e4"]);
}

#[test]
fn en_passant_may_be_marked_in_any_way() {
    for capture in ["exd6ep", "exd6e.p.", "exd6 ep", "exd6 e.p.", "exd6ep!", "exd6+e.p."] {
        assert_eq!(moves(&format!("e4 Nf6 e5 d5 {capture} *")), ["e2e4 g8f6 e4e5 d7d5 e5d6"], "{capture}");
    }
}

/// The lengths of the padding put the end of the first 128 KiB at every byte of the comment.
#[test]
fn a_closed_comment_may_quote_a_tag() {
    let game = "e4 {see\n[Event \"x\"] too} e5 *";
    for padding in (128 << 10) - 40..128 << 10 {
        assert_eq!(moves(&format!("d4 *{}{game}", " ".repeat(padding))), ["d2d4", "e2e4 e7e5"]);
    }
}
