//! montyformat's value variant: a run of games with scores in centipawns and no visits.

use bitlayout::BitLayout;

use super::monty::{Header, Move};

pub(crate) const END: [u8; 4] = [0; 4];

/// A game.
#[derive(BitLayout, Clone, Debug, PartialEq, Eq)]
#[layout(order = lsb)]
pub struct Game {
    /// The first position, and the result.
    pub start: Header,
    /// The moves, ended by four zero bytes.
    #[layout(terminator = END)]
    pub plies: Vec<Ply>,
}

/// A move and a score.
#[derive(BitLayout, Clone, Copy, Debug, PartialEq, Eq)]
#[layout(bytes = 4, order = lsb)]
pub struct Ply {
    /// The move that was played.
    pub mv: Move,
    /// Centipawns for White, before the move.
    pub score: i16,
}
