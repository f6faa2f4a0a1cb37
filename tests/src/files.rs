//! Chess files in memory: reference data, random games, and short ways to read and convert them.

use std::path::PathBuf;

use formats::tools::{self, Options, Summary};
use formats::{Entry, Error, Format, Game, Outcome, Position, Reader, Score, Writer, cozy_chess};

/// The bytes of a file in `tests/data`.
pub fn data(name: &str) -> Vec<u8> {
    std::fs::read([env!("CARGO_MANIFEST_DIR"), "data", name].iter().collect::<PathBuf>()).expect(name)
}

/// Bytes from hexadecimal digits, which may have space between them.
pub fn hex(digits: &str) -> Vec<u8> {
    let digits: Vec<u8> =
        digits.chars().filter(|digit| !digit.is_whitespace()).map(|digit| digit.to_digit(16).unwrap() as u8).collect();
    digits.chunks(2).map(|pair| pair[0] * 16 + pair[1]).collect()
}

/// A reader of `bytes`.
pub fn reader(bytes: &[u8], format: Format) -> Reader<'_> {
    Reader::new("input", bytes, Some(format)).unwrap()
}

/// Every position of a file.
pub fn entries(bytes: &[u8], format: Format) -> Result<Vec<Entry>, Error> {
    Reader::new("input", bytes, Some(format))?.entries().collect()
}

/// Every game of a sound file.
pub fn games(bytes: &[u8], format: Format) -> Vec<Game> {
    reader(bytes, format).games().map(Result::unwrap).collect()
}

/// The output of a conversion, and its summary.
pub fn convert_with(bytes: &[u8], from: Format, to: Format, options: &Options) -> Result<(Vec<u8>, Summary), Error> {
    convert_reader(Reader::new("input", bytes, Some(from)), to, options)
}

/// Runs a conversion that skips bad records.
pub fn convert_skipping(
    bytes: &[u8],
    from: Format,
    to: Format,
    options: &Options,
) -> Result<(Vec<u8>, Summary), Error> {
    convert_reader(Reader::new("input", bytes, Some(from)).map(Reader::skip_bad), to, options)
}

fn convert_reader(
    input: Result<Reader<'_>, Error>,
    to: Format,
    options: &Options,
) -> Result<(Vec<u8>, Summary), Error> {
    let mut out = Vec::new();
    let summary = tools::convert([input], Writer::new("output", &mut out, to), options)?;
    Ok((out, summary))
}

/// The output of a plain conversion.
pub fn convert(bytes: &[u8], from: Format, to: Format) -> Result<Vec<u8>, Error> {
    convert_with(bytes, from, to, &Options::default()).map(|(out, _)| out)
}

/// The output of a plain conversion to a text format.
#[track_caller]
pub fn to_string(bytes: impl AsRef<[u8]>, from: Format, to: Format) -> String {
    String::from_utf8(convert(bytes.as_ref(), from, to).unwrap()).unwrap()
}

/// The message that reading a bad file gives.
#[track_caller]
pub fn error_of(bytes: impl AsRef<[u8]>, format: Format) -> String {
    entries(bytes.as_ref(), format).expect_err("the file is bad").to_string()
}

/// A repaired file, and the ranges that it lacks.
pub fn repair(bytes: &[u8], format: Format) -> Result<(Vec<u8>, Vec<std::ops::Range<u64>>), Error> {
    let (mut out, mut dropped) = (Vec::new(), Vec::new());
    let input = Reader::new("input", bytes, Some(format))?;
    tools::repair(input, Writer::new("output", &mut out, format), |damage| dropped.push(damage.bytes()))?;
    Ok((out, dropped))
}

/// Games as a file.
pub fn write(games: &[Game], format: Format) -> Vec<u8> {
    let mut bytes = Vec::new();
    let mut writer = Writer::new("output", &mut bytes, format);
    games.iter().for_each(|game| writer.write_game(game).unwrap());
    writer.finish().unwrap();
    bytes
}

/// Seeded random games of 1 to 160 plies, with any scores, and visits for half of the moves. They
/// favour the rare moves: castling, en passant and promotion.
pub fn random_games(seed: u64, count: usize, chess960: bool) -> Vec<Game> {
    let mut rng = fastrand::Rng::with_seed(seed);
    let game = |_| {
        let start = cozy_chess::Board::double_chess960_startpos(rng.u32(..960), rng.u32(..960));
        let mut game = Game::new(if chess960 { Position::try_from(&start).unwrap() } else { Position::start() });
        for _ in 0..rng.usize(1..=160) {
            let moves = game.position().legal_moves();
            let rare = moves.iter().filter(|mv| mv.is_castling() || mv.is_en_passant() || mv.promotion().is_some());
            let Some(&mv) = rng.choice(rare.collect::<Vec<_>>()).filter(|_| rng.bool()).or_else(|| rng.choice(&moves))
            else {
                break;
            };
            let visits: Vec<_> =
                if rng.bool() { moves.iter().map(|&mv| (mv, rng.u64(..500))).collect() } else { Vec::new() };
            let score = if rng.u8(..8) == 0 { rng.i16(-i16::MAX..) } else { rng.i16(-900..900) };
            game.push_with_visits(mv, Some(Score::Centipawns(score)), &visits).unwrap();
        }
        game.set_result(rng.choice([Outcome::WhiteWins, Outcome::Draw, Outcome::BlackWins]));
        game
    };
    (0..count).map(game).collect()
}
