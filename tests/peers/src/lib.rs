//! Games and packets for the benchmarks and the cross-checks.

pub mod packets;

use formats::{Format, Game, Move, Outcome, Position, Score, Writer};

/// Seeded random games of 40 to 200 plies, with scores that wander and visits for every move.
pub fn random_games(count: usize, chess960: bool) -> Vec<Game> {
    let mut rng = fastrand::Rng::with_seed(7);
    let game = |_| {
        let start = formats::cozy_chess::Board::double_chess960_startpos(rng.u32(..960), rng.u32(..960));
        let mut game = Game::new(if chess960 { Position::try_from(&start).unwrap() } else { Position::start() });
        let mut score = 0;
        for _ in 0..rng.usize(40..=200) {
            let moves = game.position().legal_moves();
            let castling = moves.iter().find(|mv| mv.is_castling()).filter(|_| rng.bool());
            let Some(&mv) = castling.or_else(|| rng.choice(&moves)) else { break };
            let visits: Vec<(Move, u64)> = moves.iter().map(|&mv| (mv, rng.u64(1..1000))).collect();
            score += rng.i16(-40..=40);
            game.push_with_visits(mv, Some(Score::Centipawns(score)), &visits).unwrap();
        }
        game.set_result(rng.choice([Outcome::WhiteWins, Outcome::Draw, Outcome::BlackWins]));
        game
    };
    (0..count).map(game).collect()
}

/// The games as a file.
pub fn encode(games: &[Game], format: Format) -> Vec<u8> {
    let mut bytes = Vec::new();
    let mut writer = Writer::new("memory", &mut bytes, format);
    games.iter().for_each(|game| writer.write_game(game).unwrap());
    writer.finish().unwrap();
    bytes
}
