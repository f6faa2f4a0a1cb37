//! Compares the fast paths with the lexer and the general parsers, on random and garbled games.

use fastrand::Rng;

use super::framing::{game_len, whole_len};
use super::lexer::QUOTE_LOOKAHEAD_BYTES;
use super::scoring::Scoring;
use super::{Adapter, comment, fast_path, read};
use crate::adapters::codec::{Batch, DecodeSnapshot, FormatDriver};
use crate::chess::Position;
use crate::chess::samples::{game, garbled};
use crate::kernel::Portable;

fn comment(rng: &mut Rng) -> String {
    let centipawns = rng.i32(-40_000..40_000) >> rng.u8(..12);
    let (pawns, depth) = (f64::from(centipawns) / 100.0, rng.u8(..40) * rng.u8(..2));
    match rng.u8(..16) {
        0 => format!("{{{pawns:+.2}/{depth} 0.31s}}"),
        1 => format!("{{{pawns:+.2}/{depth}}}"),
        2 => format!("{{ {pawns}/{depth} }}"),
        3 => format!("{{{pawns:+.2} {depth}/40 159 377044}}"),
        4 => format!("{{{pawns:.2}}}"),
        5 => format!("{{{pawns:+.2}/{depth} 0.31s, n=1234567, nps=7654321, wv=0.5, White mates}}"),
        6 => format!("{{ [%eval {pawns}] [%clk 0:05:00] }}"),
        7 => format!("{{[%clk 0:05:00][%eval {pawns:.1}]}}"),
        8 => format!("{{[%eval {centipawns},{depth}] [%emt 00:00:01]}}"),
        9 => format!("{{[%eval {},{}]}}", rng.u8(..2), rng.u8(..3)),
        10 => format!("{{[%emt 0:00:01] {pawns:+.2}/{depth}}}"),
        11 => format!("{{[%eval {pawns:.2}] [%eval 1.00] [%x wv=0.25 ]}}"),
        12 => format!("{{{pawns:+.2}/{depth} [%eval 0.5]}}"),
        13 => ["{book}", "{+M3/9 0.1s}", "{ [%eval #-2] }", "{[%eval #3,20]}", "{}"][rng.usize(..5)].into(),
        _ => "{ [%clk 0:01:02] }".into(),
    }
}

fn text(rng: &mut Rng, max_plies: usize) -> String {
    let plies = game(rng, 200);
    let plies = &plies[rng.usize(..plies.len()) * rng.usize(..2)..];
    let (ending, result) = (["\n", "\r\n"][rng.usize(..2)], ["1-0", "0-1", "1/2-1/2", "*"][rng.usize(..4)]);
    let tags = [("Event", "a [b] \\\"c\\\""), ("Event", "?"), ("Site", "x"), ("Result", result), ("Variant", "")];
    let mut text = String::new();
    for (name, value) in tags.into_iter().filter(|_| rng.u8(..3) > 0).chain([("FEN", &*plies[0].0.to_string())]) {
        text += &format!("[{name} \"{value}\"]{ending}");
    }
    for (position, mv) in plies.iter().take(max_plies) {
        let number = [". ", ".", "... ", "..."].get(rng.usize(..6));
        text += &number.map_or(String::new(), |dots| format!("{}{dots}", position.fullmove_number()));
        text += &position.san(*mv).unwrap();
        text += ["?! ", " $1 ", " (1. e4 {+0.10/1}) ", ending, ending, "  "].get(rng.usize(..24)).unwrap_or(&" ");
        for _ in 0..rng.usize(..6).div_ceil(4) {
            text += &(comment(rng) + [" ", " ", "", ending][rng.usize(..4)]);
        }
    }
    text + result + ending + ending
}

#[test]
fn games_read_alike() {
    let (mut rng, mut valid) = (Rng::with_seed(1), 0);
    for round in 0..400 {
        let text = text(&mut rng, [2, 6, 200][round % 3]);
        for _ in 0..100 {
            let bytes = garbled(&mut rng, &text);
            let general = DecodeSnapshot::of(|batch| read::game::<false>(Portable, &bytes, batch));
            let fast = DecodeSnapshot::of(|batch| read::game::<true>(Portable, &bytes, batch));
            assert_eq!(fast, general, "{}", bytes.escape_ascii());
            if general.is_valid() && bytes[0] == b'[' {
                let fastest = DecodeSnapshot::of(|batch| FormatDriver::of::<Adapter>().decode_one(&bytes, batch));
                assert_eq!(fastest, general, "{}", bytes.escape_ascii());
                valid += 1;
            }
        }
    }
    assert!(valid > 10_000, "{valid}");
}

#[test]
fn comments_read_alike() {
    let (mut rng, mut taken) = (Rng::with_seed(2), 0);
    for _ in 0..300_000 {
        let text = comment(&mut rng);
        let bytes = garbled(&mut rng, &text[1..]);
        if let Some((scores, end)) = fast_path::comment(Portable, &bytes, 0) {
            assert_eq!(memchr::memchr(b'}', &bytes), Some(end - 1), "{}", bytes.escape_ascii());
            assert!(scores == comment::scores(&bytes[..end - 1]), "{}", bytes.escape_ascii());
            taken += 1;
        }
    }
    assert!(taken > 80_000, "{taken}");
}

#[test]
fn the_fast_path_plays_what_programs_write() {
    let text =
        b"e4 {+0.31/12 0.3s} d5 { [%clk 0:05:00] } 2. exd5 { [%eval 0.4] }\r\n2... Nf6 3.Bb5+ Nbd7 {[%eval 25,18]} O-O";
    let mut batch = Batch::default();
    let mut scoring = Scoring::new(text, batch.settings);
    let mut replay = batch.replay(Portable, Position::start(), None);
    assert_eq!(&text[fast_path::plies(text, 0, &mut replay, &mut scoring)..], b" O-O");
    assert_eq!(replay.plies, 6);
}

/// Where each game ends, read from the start.
fn ends(bytes: &[u8]) -> impl Iterator<Item = usize> {
    std::iter::successors(Some(0), |&end| Some(end + game_len(&bytes[end..])?))
}

#[test]
fn looking_back_finds_the_end_of_a_game() {
    let mut rng = Rng::with_seed(3);
    let traps =
        ["{ 1-0\n[Event \"a\"] }\n", "[Site \"x\"]\n% 1-0\n", "[Site \"x\"]\n{a\nb} % 1-0\n", "[Site \"x\"]\n; 1-0\n"];
    let games: Vec<String> =
        (0..50).map(|_| text(&mut rng, 3)).chain(traps.repeat(5).into_iter().map(Into::into)).collect();
    for _ in 0..5000 {
        let text: String = (0..4).map(|_| &*games[rng.usize(..games.len())]).collect();
        let bytes = garbled(&mut rng, &text);
        let (seen, padded) =
            (&bytes[..rng.usize(..=bytes.len())], [&bytes[..], &[b' '; QUOTE_LOOKAHEAD_BYTES + 1]].concat());
        let found = whole_len(seen);
        assert!(Some(found) >= ends(seen).last(), "{}", seen.escape_ascii());
        let is_end = ends(&padded)
            .chain([bytes.len()])
            .any(|end| bytes.get(found..end).is_some_and(|gap| gap.trim_ascii().is_empty()));
        assert!(is_end, "{found} of {} in {}", seen.len(), bytes.escape_ascii());
    }
}
