//! Random games and damaged text, for the tests that compare a fast path with the general parser.

use fastrand::Rng;

use super::{Move, Position};

/// The positions of a game of chess or Chess960, each with its move.
pub(crate) fn game(rng: &mut Rng, max_plies: usize) -> Vec<(Position, Move)> {
    let chess960 = cozy_chess::Board::double_chess960_startpos(rng.u32(..960), rng.u32(..960));
    let mut position = if rng.bool() { Position::start() } else { Position::try_from(&chess960).unwrap() };
    let mut next = || {
        let moves = position.legal_moves();
        let special = moves.iter().find(|mv| mv.is_castling() || mv.is_en_passant()).filter(|_| rng.bool());
        let (before, mv) = (position, *special.or_else(|| rng.choice(&moves))?);
        position.play(mv).unwrap();
        Some((before, mv))
    };
    (0..max_plies).map_while(|_| next()).collect()
}

/// `text` with up to two small changes, which favour the bytes that mean something.
pub(crate) fn garbled(rng: &mut Rng, text: &str) -> Vec<u8> {
    const BYTES: &[u8] = b"  \n\r\t\0\xa0{}[]()\"\\%;|,/.-+=#!?*$00112589abehxwKQkqNRpPO";
    let mut bytes = text.as_bytes().to_vec();
    for _ in 0..rng.usize(..3).min(bytes.len()) {
        let (at, byte) = (rng.usize(..bytes.len()), BYTES[rng.usize(..BYTES.len())]);
        match rng.u8(..10) {
            0 => bytes.truncate(at + 1),
            1..4 => bytes.insert(at, byte),
            4..7 if bytes.len() > 1 => _ = bytes.remove(at),
            _ => bytes[at] = byte,
        }
    }
    bytes
}
