//! Random legal games through every format.

use bitlayout_tests::files::{convert, entries, games, random_games, write};
use formats::Format::{self, *};
use formats::{Color, Entry, Game, Position, Score, Square};

fn all_entries(games: &[Game]) -> Vec<Entry> {
    games.iter().flat_map(Game::entries).copied().collect()
}

fn without_clocks(position: &Position) -> String {
    position.to_string().rsplitn(3, ' ').last().unwrap().to_owned()
}

fn check(format: Format, written: &[Game]) {
    let read = entries(&write(written, format), format).unwrap();
    assert_eq!(read.len(), all_entries(written).len());
    for (read, entry) in read.into_iter().zip(all_entries(written)) {
        let (position, score) = (entry.position, entry.score.unwrap().centipawns());
        match format {
            Viri | MontyValue | Binpack | Jsonl | Pgn | Sfbin | Plain => assert_eq!(read, entry, "{format}"),
            Marlin | Text => assert_eq!(read, Entry::new(position, entry.score, entry.result), "{format}"),
            Fen => assert_eq!(read, Entry::new(position, None, None)),
            Hoover => assert_eq!(without_clocks(&read.position), without_clocks(&position)),
            Monty => {
                assert_eq!((read.position, read.mv, read.result), (position, entry.mv, entry.result));
                assert!(score.abs() > 900 || read.score.unwrap().centipawns() == score);
            }
            Bullet => {
                let side = position.side_to_move();
                for square in Square::ALL {
                    let seen = position.piece_at(square.relative_to(side)).map(|(color, piece)| (color == side, piece));
                    assert_eq!(
                        read.position.piece_at(square).map(|(color, piece)| (color == Color::White, piece)),
                        seen
                    );
                }
                let (sign, result) = if side == Color::White { (1, 0) } else { (-1, 2) };
                assert_eq!(read.score, Some(Score::Centipawns(sign * score)));
                assert_eq!(read.result.unwrap() as i16, result + sign * entry.result.unwrap() as i16);
            }
            other => panic!("{other} needs a rule here"),
        }
    }
}

#[test]
fn random_games_survive_every_format() {
    let (classical, chess960) = (random_games(10, 60, false), random_games(11, 60, true));
    for &format in Format::all().iter().filter(|&&format| format != Chessbyte) {
        check(format, &classical);
        if !matches!(format, Binpack | Sfbin | Plain) {
            check(format, &chess960);
        }
    }
    for position in all_entries(&classical).iter().map(|entry| entry.position) {
        let bytes = convert(position.to_string().as_bytes(), Fen, Chessbyte).unwrap();
        assert_eq!(without_clocks(&entries(&bytes, Chessbyte).unwrap()[0].position), without_clocks(&position));
    }
}

#[test]
fn visits_survive_monty_and_jsonl() {
    let written = random_games(12, 30, true);
    assert_eq!(games(&write(&written, Jsonl), Jsonl), written);
    for (read, game) in games(&write(&written, Monty), Monty).iter().zip(&written) {
        assert!((0..game.entries().len()).all(|index| read.visits(index) == game.visits(index)));
    }
}

#[test]
fn positions_on_their_own_survive_jsonl() {
    let written = random_games(13, 3, true);
    for format in [Text, Fen, Hoover] {
        let bytes = write(&written, format);
        assert_eq!(convert(&convert(&bytes, format, Jsonl).unwrap(), Jsonl, format).unwrap(), bytes);
    }
}
