//! The formats that have a move with each position: sfbin and plain.

use std::num::NonZeroUsize;

use bitlayout::{BitLayout, WordLayout};
use bitlayout_tests::backends::decode;
use bitlayout_tests::files::{
    convert, convert_with, data, entries, error_of, games, random_games, reader, repair, to_string, write,
};
use formats::Format::{self, *};
use formats::tools::{self, Filter, Options};
use formats::{ErrorKind, Game, Outcome, Position, Score, Writer, sfbin};

const START: &str = "rnbqkbnr/pppppppp/8/8/8/8/PPPPPPPP/RNBQKBNR w KQkq - 0 1";
const AFTER_E4: &str = "rnbqkbnr/pppppppp/8/8/4P3/8/PPPP1PPP/RNBQKBNR b KQkq - 0 1";

fn plain(fen: &str, mv: &str, ply: u32, result: i8) -> String {
    format!("fen {fen}\nmove {mv}\nscore 25\nply {ply}\nresult {result}\ne\n")
}

fn lengths(bytes: impl AsRef<[u8]>, format: Format) -> Vec<usize> {
    games(bytes.as_ref(), format).iter().map(|game| game.entries().len()).collect()
}

#[test]
fn games_come_back_whole_across_chunks_at_any_thread_count() {
    let written = random_games(60, 120, false);
    let binpack = write(&written, Binpack);
    for format in [Sfbin, Plain] {
        let bytes = write(&written, format);
        assert!(bytes.len() > 256 << 10, "{format} must fill several chunks");
        assert!(write(&games(&bytes, format), Binpack) == binpack, "{format}");
        for threads in [1, 2, 5] {
            let mut options = Options::default();
            options.threads = NonZeroUsize::new(threads);
            let (converted, summary) = convert_with(&bytes, format, Binpack, &options).unwrap();
            assert!(converted == binpack, "{format} on {threads} threads");
            assert_eq!((summary.games_read(), summary.games_written()), (120, 120));
        }
    }
}

#[test]
fn a_game_longer_than_a_chunk_stays_one_and_an_endless_one_loses_nothing() {
    let shuffling = |plies| {
        let mut game = Game::new("7k/8/8/8/8/8/8/K7 w - -".parse().unwrap());
        for text in ["a1a2", "h8h7", "a2a1", "h7h8"].into_iter().cycle().take(plies) {
            game.push(game.position().parse_uci(text).unwrap(), Some(Score::Centipawns(0))).unwrap();
        }
        game.set_result(Some(Outcome::Draw));
        game
    };
    assert_eq!(lengths(write(&[shuffling(3), shuffling(5000), shuffling(2)], Plain), Plain), [3, 5000, 2]);
    let longest = lengths(write(&[shuffling(65_536)], Plain), Plain);
    assert!(longest[0] > 65_000 && longest.iter().sum::<usize>() == 65_536, "{longest:?}");
}

#[test]
fn a_position_joins_only_the_game_that_it_continues() {
    let after = |fen: &str, ply, result| lengths(plain(START, "e2e4", 0, 1) + &plain(fen, "c7c5", ply, result), Plain);
    assert_eq!(after(AFTER_E4, 1, -1), [2]);
    assert_eq!(after(AFTER_E4, 77, -1), [2], "the ply has no say");
    assert_eq!(after(&AFTER_E4.replace(" - ", " e3 "), 1, -1), [2], "no pawn can take there");
    assert_eq!(after(AFTER_E4, 1, 1), [1, 1], "the other side won");
    assert_eq!(after(&AFTER_E4.replace("0 1", "0 9"), 17, -1), [1, 1], "neither number counts on");
    assert_eq!(after(&AFTER_E4.replace("0 1", "5 1"), 1, -1), [1, 1], "a game would lose the clock");
    assert_eq!(after(&AFTER_E4.replace("KQkq", "KQk"), 1, -1), [1, 1]);
}

#[test]
fn plies_number_a_game_whose_move_numbers_do_not_count_on() {
    let sound = write(
        &random_games(62, 60, false).into_iter().filter(|game| game.entries().len() > 2).collect::<Vec<_>>(),
        Sfbin,
    );
    let expected = convert(&sound, Sfbin, Binpack).unwrap();
    // Stockfish's library counts a move after White's half, and some writers never do.
    for number in [|ply: u16| ply.div_ceil(2), |_| 1] {
        let renumbered = sound.chunks(40).flat_map(|bytes| {
            let mut record = sfbin::Record::decode(bytes).unwrap();
            record.position.clocks.fullmove_number = number(record.ply);
            record.encode().unwrap()
        });
        let (converted, summary) =
            convert_with(&renumbered.collect::<Vec<_>>(), Sfbin, Binpack, &Options::default()).unwrap();
        assert!(converted == expected);
        assert!(summary.warnings()[0].ends_with(&format!("taken from their plies: {}", summary.games_read())));
    }
    let late = |first| {
        let text = plain(START, "e2e4", first, 0) + &plain(&AFTER_E4.replace("0 1", "0 7"), "c7c5", first + 1, 0);
        entries(&convert(text.as_bytes(), Plain, Viri).unwrap(), Viri).unwrap()[1].position.fullmove_number()
    };
    assert_eq!((late(40), late(41)), (21, 1), "ply 41 is not White's");
}

#[test]
fn the_games_before_a_bad_record_are_read() {
    let mut bytes = write(&random_games(61, 60, false), Sfbin);
    bytes[4000 * 40 + 38] = 2;
    let (sound, failed): (Vec<_>, Vec<_>) = reader(&bytes, Sfbin).games().partition(Result::is_ok);
    assert_eq!(sound.into_iter().map(|game| game.unwrap().entries().len()).sum::<usize>(), 4000);
    let error = failed[0].as_ref().unwrap_err().to_string();
    assert!(error.starts_with("input: position 4001, byte 160038, result: "), "{error}");
}

#[test]
fn a_filter_sees_the_move() {
    let mut options = Options::default();
    options.filter = Some(Filter::default());
    let expected = data("corpus/standard.filtered.bullet");
    for (format, name) in [(Sfbin, "corpus/standard.sfbin"), (Plain, "corpus/standard.plain")] {
        for target in [Bullet, Binpack, format] {
            let (filtered, _) = convert_with(&data(name), format, target, &options).unwrap();
            assert!(convert(&filtered, target, Bullet).unwrap() == expected, "{format} to {target}");
        }
    }
}

#[test]
fn a_ply_that_disagrees_is_kept_where_it_has_a_place() {
    let text = plain(START, "e2e4", 300, 0);
    let mut bytes = convert(text.as_bytes(), Plain, Sfbin).unwrap();
    assert_eq!(bytes[32..], [25, 28 | 12 << 6, 300, 0xff00].map(u16::to_le_bytes).concat());
    assert_eq!(to_string(&bytes, Sfbin, Plain), text);
    bytes[39] = 7;
    assert_eq!(convert(&bytes, Sfbin, Sfbin).unwrap(), bytes);

    let says_so = |text: String| {
        let (_, summary) = convert_with(text.as_bytes(), Plain, Binpack, &Options::default()).unwrap();
        summary.to_string().contains("left behind: plies")
    };
    assert!(says_so(text) && !says_so(plain(START, "e2e4", 0, 0)));
}

#[test]
fn the_seventh_bit_of_the_clock_comes_after_the_move_number() {
    let clocks = sfbin::Clocks { halfmove_clock: 64 + 5, fullmove_number: 0x8001 };
    assert_eq!(clocks.to_bits(), Ok(5 | 0x8001 << 6 | 1 << 22));
    let text = plain("7k/8/8/3pP3/8/8/8/K7 w - d6 127 300", "e5d6", 598, 0);
    assert_eq!(to_string(convert(text.as_bytes(), Plain, Sfbin).unwrap(), Sfbin, Plain), text);
}

#[test]
fn what_they_cannot_hold_is_refused() {
    let chess960 = plain("4k3/8/8/8/8/8/8/1R2K3 w B - 0 1", "e1e2", 0, 0);
    let lone = format!(r#"{{"fen":"{START}","result":"1-0","score":1}}"#);
    for (text, from, to, reason) in [
        (plain("7k/8/8/8/8/8/8/K7 w - - 128 99", "a1a2", 0, 0), Plain, Sfbin, "stops at 127"),
        (plain(START, "e2e4", 65_536, 0), Plain, Sfbin, "stops at 65535"),
        (chess960.clone(), Plain, Sfbin, "Chess960"),
        (to_string(chess960, Plain, Jsonl), Jsonl, Plain, "Chess960"),
        (lone, Jsonl, Sfbin, "the position has none"),
    ] {
        let error = convert(text.as_bytes(), from, to).unwrap_err();
        assert!(error.kind() == ErrorKind::CannotHold && error.to_string().contains(reason), "{error}");
    }
    assert_eq!(convert(&data("corpus/standard.marlin"), Marlin, Plain).unwrap_err().kind(), ErrorKind::Usage);
}

#[test]
fn a_bad_sfbin_record_blames_its_field() {
    let sound: sfbin::Record = decode(&convert(plain(START, "e2e4", 0, 0).as_bytes(), Plain, Sfbin).unwrap()).unwrap();
    let error = |damage: fn(&mut sfbin::Record)| {
        let mut record = sound;
        damage(&mut record);
        error_of(record.encode().unwrap(), Sfbin)
    };
    for (error, expected) in [
        (error(|record| record.mv.to = 36), "byte 34, mv: e2e5 is illegal"),
        (error(|record| record.mv = sfbin::Move::from_bits(0).unwrap()), "a1a1 is illegal, as it goes nowhere"),
        (error(|record| record.mv = sfbin::Move::from_bits(6 | 4 << 6 | 3 << 14).unwrap()), "king taking its rook"),
        (error(|record| record.position.kings[1] = 4), "position.kings: both kings stand on e1"),
        (error(|record| record.position.squares[0] = sfbin::Square::Empty), "position.castling: there is a right"),
        (error(|record| record.position.kings[0] = 3), "position.castling: a king can castle"),
        (error(|record| record.position.en_passant = Some(44)), "position.en_passant: the en passant square is e6"),
    ] {
        assert!(error.contains(expected), "{error}");
    }
}

#[test]
fn plain_is_read_as_people_save_it() {
    let expected = entries(plain(AFTER_E4, "c7c5", 1, -1).as_bytes(), Plain).unwrap();
    assert_eq!((expected[0].score, expected[0].result), (Some(Score::Centipawns(-25)), Some(Outcome::WhiteWins)));
    let reordered = format!("result -1\nscore +25\nmove\tc7c5\n\n# a remark\n fen  {AFTER_E4} \ne");
    for text in [format!("Last week's games\n{reordered}"), reordered.replace('\n', "\r"), reordered] {
        assert_eq!(entries(text.as_bytes(), Plain).unwrap(), expected, "{text}");
        assert_eq!(convert(text.as_bytes(), Plain, Sfbin).unwrap()[36..38], [1, 0], "the ply");
    }
    let castles = |mv| entries(plain("4k3/8/8/8/8/8/8/4K2R w K - 0 1", mv, 0, 0).as_bytes(), Plain).unwrap()[0].mv;
    assert!(castles("e1g1").unwrap().is_castling() && castles("e1h1") == castles("e1g1"));
}

#[test]
fn bad_plain_names_its_line() {
    let sound = plain(START, "e2e4", 0, 1);
    for (from, to, expected) in [
        ("e2e4", "e2e5", "line 8, move: e2e5 is illegal"),
        ("score 25", "score 0.25", "line 9, score: expected whole centipawns"),
        ("ply 0", "ply -1", "line 10, ply: expected a count"),
        ("result 1", "result 0.0", "line 11, result: expected 1, 0 or -1"),
        ("result 1", "result 2", "line 11, result: expected 1, 0 or -1"),
        ("ply 0", "depth 0", "line 10: expected a line of fen"),
        ("ply 0", "score 0", "line 10: a second `score`"),
        ("move e2e4\nscore 25\n", "", "line 7: the position has no line of `move` or `score`"),
        ("\ne\n", "\n", "the input ends before the line `e`"),
    ] {
        let error = error_of(sound.clone() + &sound.replace(from, to), Plain);
        assert!(error.starts_with("input: position 2, ") && error.contains(expected), "{error}");
    }
    assert!(error_of(format!("plyy 30\n{sound}"), Plain).contains("line 1: expected a line of fen"));
    assert!(error_of(plain("7k/P7/8/8/8/8/8/K7 w - -", "a7a8", 0, 0), Plain).contains("lacks the piece"));
}

#[test]
fn repair_passes_long_damage_that_has_only_ends_or_only_starts() {
    let sound = plain(START, "e2e4", 0, 1);
    for damage in ["e\n", "fen\n", "fen ", "x\n# fen\n"] {
        let damaged = format!("{sound}{}", damage.repeat(200_000));
        assert_eq!(repair(damaged.as_bytes(), Plain).unwrap().0, sound.as_bytes(), "{damage:?}");
    }
}

#[test]
fn an_entry_is_written_with_its_move() {
    let read = entries(&data("corpus/standard.sfbin"), Sfbin).unwrap();
    let mut bytes = Vec::new();
    let mut writer = Writer::new("output", &mut bytes, Plain);
    read.iter().for_each(|entry| writer.write_entry(entry).unwrap());
    let mut mismatched = read[41];
    mismatched.position = Position::start();
    assert!(writer.write_entry(&mismatched).unwrap_err().to_string().contains("is illegal"));
    writer.finish().unwrap();
    assert!(bytes == data("corpus/standard.plain"));
}

#[test]
fn on_their_own_the_records_count_as_positions() {
    let bytes = data("corpus/standard.sfbin");
    let summary = tools::validate(reader(&bytes, Sfbin), None).unwrap();
    assert_eq!((summary.games_read(), summary.positions_read()), (0, bytes.len() as u64 / 40));
}
