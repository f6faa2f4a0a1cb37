//! Whole chess files, from memory to memory on one thread, by the path that `chessfmt` takes.

use std::num::NonZeroUsize;

use formats::tools::{self, Options};
use formats::{Format, Game, Outcome, Position, Reader, Score, Writer};

use crate::callgrind::counted;

const ONE_THREAD: Option<NonZeroUsize> = NonZeroUsize::new(1);
/// How often a file repeats the games, so that opening it is a small part of the count.
const REPEATS: usize = 32;

/// Random games of up to 200 plies, with scores that wander.
fn games() -> Vec<Game> {
    let mut rng = fastrand::Rng::with_seed(6);
    let game = |_| {
        let (mut game, mut score) = (Game::new(Position::start()), 0);
        for _ in 0..rng.usize(40..=200) {
            let Some(mv) = rng.choice(game.position().legal_moves()) else { break };
            score += rng.i16(-40..=40);
            game.push(mv, Some(Score::Centipawns(score))).unwrap();
        }
        game.set_result(rng.choice([Outcome::WhiteWins, Outcome::Draw, Outcome::BlackWins]));
        game
    };
    (0..32).map(game).collect()
}

fn file(games: &[Game], format: Format) -> Vec<u8> {
    let mut bytes = Vec::new();
    let mut writer = Writer::new("memory", &mut bytes, format);
    games.iter().for_each(|game| writer.write_game(game).unwrap());
    writer.finish().unwrap();
    bytes.repeat(REPEATS)
}

fn convert_to_bullet(format: Format) {
    let games = games();
    let (input, expected) = (file(&games, format), file(&games, Format::Bullet));
    let (mut output, mut options) = (Vec::with_capacity(expected.len()), Options::default());
    options.threads = ONE_THREAD;
    counted(|| {
        let writer = Writer::new("memory", &mut output, Format::Bullet);
        tools::convert([Reader::new("memory", &input[..], Some(format))], writer, &options).unwrap()
    });
    assert!(output == expected, "the conversion differs from the games written directly");
}

fn validate(format: Format) {
    let games = games();
    let input = file(&games, format);
    let summary =
        counted(|| tools::validate(Reader::new("memory", &input[..], Some(format)).unwrap(), ONE_THREAD).unwrap());
    let positions: usize = games.iter().map(|game| game.entries().len()).sum();
    assert_eq!(summary.positions_read(), (positions * REPEATS) as u64);
}

pub fn viri_to_bullet() {
    convert_to_bullet(Format::Viri);
}

pub fn text_to_bullet() {
    convert_to_bullet(Format::Text);
}

pub fn validate_binpack() {
    validate(Format::Binpack);
}

pub fn read_pgn() {
    validate(Format::Pgn);
}
