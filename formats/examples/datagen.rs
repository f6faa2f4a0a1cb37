//! What an engine's data generator does: plays a game, and appends it to a file.
//!
//! `cargo run -p formats --example datagen selfplay.vf`

use formats::{Error, Format, Game, Move, Outcome, Position, Score, Writer};

/// In place of a search: a random move, and a score for White that counts the pieces.
fn search(position: &Position) -> Option<(Move, Score)> {
    let [white, black] = formats::Color::ALL.map(|side| position.side(side).len() as i16);
    Some((fastrand::choice(position.legal_moves())?, Score::Centipawns(100 * (white - black))))
}

fn main() -> Result<(), Error> {
    let path = std::env::args().nth(1).expect("give a file to append to");
    let mut writer = Writer::append(&path, Format::from_path(&path).unwrap_or(Format::Viri))?;

    let mut game = Game::new(Position::start());
    while let Some((mv, score)) = search(game.position()).filter(|_| game.position().halfmove_clock() < 100) {
        game.push(mv, Some(score))?;
    }
    let end = game.position();
    game.set_result(Some(match end.side_to_move() {
        _ if !end.is_check() || !end.legal_moves().is_empty() => Outcome::Draw,
        formats::Color::White => Outcome::BlackWins,
        formats::Color::Black => Outcome::WhiteWins,
    }));

    writer.write_game(&game)?;
    writer.finish()
}
