//! The unit and the side of the scores in PGN.

use std::num::NonZeroUsize;

use bitlayout_tests::files::{entries, random_games, reader, to_string, write};
use formats::Format::{Pgn, Text, Viri};
use formats::tools::{self, Options, Summary};
use formats::{ErrorKind, Game, Reader, Remedy, Score, ScoreSide, Writer};

fn scores_of(reader: Reader<'_>) -> Vec<Option<i16>> {
    reader.entries().map(|entry| entry.unwrap().score.map(Score::centipawns)).collect()
}

fn scores(pgn: &str) -> Vec<Option<i16>> {
    scores_of(reader(pgn.as_bytes(), Pgn))
}

/// A game whose knights go to and fro, with these comments.
fn game(comments: impl IntoIterator<Item = impl AsRef<str>>, result: &str) -> String {
    let moves = ["Nf3", "Nf6", "Ng1", "Ng8"].into_iter().cycle().zip(comments);
    moves.map(|(mv, comment)| format!("{mv} {{{}}} ", comment.as_ref())).collect::<String>() + result + "\n"
}

/// A game in which White is two pawns ahead.
fn ahead(side: ScoreSide) -> String {
    game((0..12).map(|ply| if side == ScoreSide::Mover && ply % 2 == 1 { "-2.00/20 1" } else { "2.00/20 1" }), "1-0")
}

fn converted(input: Reader<'_>, threads: usize) -> (String, Summary) {
    let (mut out, mut options) = (Vec::new(), Options::default());
    options.threads = NonZeroUsize::new(threads);
    let summary = tools::convert([Ok(input)], Writer::new("output", &mut out, Text), &options).unwrap();
    (String::from_utf8(out).unwrap(), summary)
}

/// Each form, and White's centipawns if it follows a move of Black's.
const FORMS: [(&str, i16); 15] = [
    ("-30/8", 30),
    ("135/8 2ms", -135),
    ("0/8", 0),
    ("[%clk 0:01:00] +0.31/12", -31),
    ("M5/20 1ms", -32000),
    ("-12.44/22 249 (exd6)", 1244),
    ("(e4 e5) -0.25/11 2s", 25),
    ("(O-O) +M3/11 2s", -32000),
    ("[%eval 950,20] [%emt 0:00:05]", -950),
    ("(e4) [%eval -#12,20]", 32000),
    ("[%eval #12,20]", -32000),
    ("[%eval -32765,0]", 32000),
    ("d=20, pv=e4 e5, wv=0.31, R50=50,", 31),
    ("wv=-M12, d=20", -32000),
    ("+1.31 14/40 159 377044", -131),
];

#[test]
fn each_form_has_its_unit_and_side_wherever_it_is_wrapped() {
    for (comment, expected) in FORMS {
        let wrapped = (0..=comment.len()).flat_map(|at| {
            let (before, after) = comment.split_at(at);
            [format!("{before}\r\n{after}"), format!("{before}\n{}", after.trim_start())]
        });
        for comment in wrapped.chain([comment.into()]) {
            assert_eq!(scores(&format!("e4 e5 {{{comment}}} Nf3 *")), [None, Some(expected), None], "{comment:?}");
        }
    }
}

#[test]
fn what_only_looks_like_a_score_gives_none() {
    let comments = [
        "-30",
        "1/2",
        "1/2-1/2",
        "3/4 of the way",
        "12/03/2020",
        "(a) 0.5",
        "nwv=0.3",
        "book, mb=+0+0,",
        "[%eval 0,1]",
    ];
    assert_eq!(scores(&game(comments, "*")), [None; 9]);
}

#[test]
fn a_mate_with_a_depth_is_read_like_the_other_evals_of_its_game() {
    let after = game(["[%eval #3,20]", "[%eval 9.5,20]", ""], "*");
    assert_eq!(scores(&after), [None, Some(32000), Some(950)]);
    let before = game(["", "[%eval #-3,20]", "[%eval 950,20]"], "*");
    assert_eq!(scores(&before), [None, Some(32000), Some(950)]);
}

#[test]
fn the_side_comes_from_the_games_and_is_the_same_at_any_thread_count() {
    let quiet = game(["0.00/9"; 12], "1/2-1/2");
    for side in [ScoreSide::White, ScoreSide::Mover] {
        // The evidence starts after the first chunks.
        let pgn = quiet.repeat(2000) + &ahead(side).repeat(2000);
        for threads in [1, 3] {
            let (text, summary) = converted(reader(pgn.as_bytes(), Pgn), threads);
            assert_eq!(text.matches("| 200 |").count(), 24_000);
            assert_eq!(summary.to_string().contains("White's side: 1 (input)"), side == ScoreSide::White);
            assert_eq!(summary.warnings(), [""; 0]);
        }
    }
}

#[test]
fn the_first_game_that_contradicts_the_side_is_named() {
    for (first, later) in [(ScoreSide::White, ScoreSide::Mover), (ScoreSide::Mover, ScoreSide::White)] {
        for games in [2, 3000] {
            let pgn = ahead(first).repeat(games) + &ahead(later).repeat(2);
            for threads in [1, 3] {
                let summary = converted(reader(pgn.as_bytes(), Pgn), threads).1;
                assert!(summary.warnings()[0].ends_with(&format!(": 2 (the first is input: game {})", games + 1)));
                assert_eq!(summary.remedies(), [Remedy::NameScoreSide]);
            }
        }
    }
}

#[test]
fn each_file_has_its_own_side() {
    let files = [ahead(ScoreSide::White), ahead(ScoreSide::Mover)];
    let (mut out, inputs) = (Vec::new(), files.iter().map(|pgn| Ok(reader(pgn.as_bytes(), Pgn))));
    tools::convert(inputs, Writer::new("output", &mut out, Viri), &Options::default()).unwrap();
    assert_eq!(scores_of(reader(&out, Viri)), [Some(200); 24]);
}

#[test]
fn the_results_tell_where_only_black_reports() {
    for (written, result) in [("-5.00/9", "0-1"), ("5.00/9", "0-1")] {
        assert_eq!(scores(&game(["", written], result).repeat(3)), [None, Some(-500)].repeat(3));
        assert_eq!(scores(&game(["", written].repeat(3), result)), [None, Some(-500)].repeat(3));
    }
}

#[test]
fn small_scores_that_keep_their_sign_are_the_mover_s_with_a_warning() {
    let (text, summary) = converted(reader(game(["0.40/9"; 12], "1/2-1/2").as_bytes(), Pgn), 1);
    assert!(text.matches("| -40 |").count() == 6 && summary.warnings()[0].contains("keep their sign"));
}

#[test]
fn a_stated_side_beats_the_evidence_but_not_a_form_that_is_white_s() {
    let stated = |bytes: &str, format, side| scores_of(reader(bytes.as_bytes(), format).score_side(side));
    assert_eq!(stated(&ahead(ScoreSide::White), Pgn, ScoreSide::Mover), [Some(200), Some(-200)].repeat(6));
    assert_eq!(stated("e4 e5 {0.10/9} *", Pgn, ScoreSide::White), [None, Some(10)]);
    assert_eq!(
        stated("e4 {[%eval 0.2]} e5 Nf3 Nc6 {wv=0.1} *", Pgn, ScoreSide::Mover),
        [None, Some(20), None, Some(10)]
    );
    assert_eq!(stated("7k/8/8/8/8/8/8/K7 b - - 0 1 | 7 | 0.5", Text, ScoreSide::Mover), [Some(-7)]);
    let refusal = reader(b"", Viri).score_side(ScoreSide::White).entries().next().unwrap().unwrap_err();
    assert_eq!(refusal.kind(), ErrorKind::Usage);
}

#[test]
fn our_own_scores_read_back_even_if_they_look_like_white_s() {
    let source = &random_games(70, 20, false).into_iter().max_by_key(|game| game.entries().len()).unwrap();
    let mut game = Game::new(*source.start());
    for (ply, entry) in source.entries().iter().enumerate() {
        game.push(entry.mv.unwrap(), Some(Score::Centipawns([500, -500][ply % 2]))).unwrap();
    }
    assert_eq!(entries(&write(std::slice::from_ref(&game), Pgn), Pgn).unwrap(), game.entries());
}

#[test]
fn a_copy_with_a_stated_side_is_written_anew() {
    let (mut out, input) = (Vec::new(), reader(b"e4 e5 {0.10/9} 1-0", Pgn).score_side(ScoreSide::White));
    let summary = tools::convert([Ok(input)], Writer::new("output", &mut out, Pgn), &Options::default()).unwrap();
    assert!(summary.to_string().contains("left behind: tags"));
    assert!(to_string(out, Pgn, Text).ends_with("| 10 | 1.0\n"));
}

#[test]
fn an_eval_that_its_game_does_not_explain_gets_a_warning() {
    for (comments, expected, warning) in [
        (["[%eval 25]", "[%eval -3]", ""], [None; 3], Some("pawns or centipawns")),
        (["[%eval 25]", "[%eval 9.5]", ""], [None, Some(2500), Some(950)], None),
        (["[%eval 1]", "[%eval -3]", ""], [None, Some(100), Some(-300)], None),
        (["[%eval #3,20]", "", ""], [Some(32000), None, None], Some("no other eval shows")),
    ] {
        let pgn = game(comments, "*");
        let mut entries = reader(pgn.as_bytes(), Pgn).entries();
        assert!(entries.by_ref().map(|entry| entry.unwrap().score.map(Score::centipawns)).eq(expected), "{pgn}");
        assert!(warning.map_or(entries.warnings().is_empty(), |text| entries.warnings()[0].contains(text)), "{pgn}");
    }
}

#[test]
fn of_two_reports_on_a_move_the_first_counts() {
    assert_eq!(
        scores("1. e4 {+0.30/10} (1. d4) {1.50} e5 {+0.10/10} 2. {+9.00/10} Nf3 *"),
        [Some(30), Some(-10), None]
    );
}

#[test]
fn a_depth_of_zero_among_others_has_their_side() {
    let pgn = game(["+2.50/10", "+2.50/10", "+2.50/10", "+2.50/0"].repeat(2), "1-0");
    assert_eq!(scores(&pgn), [Some(250); 8]);
}
