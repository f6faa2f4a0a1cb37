//! montyformat's value variant: a run of games with scores in centipawns and no visits.

use bitlayout::{BitLayout, List};

use super::monty::{Header, Move};
use super::view::with_view;

const END: [u8; 4] = [0; 4];

with_view! {
    /// A game.
    #[layout(order = lsb)]
    pub struct Game as GameView<'a> {
        /// The first position, and the result.
        pub start: Header as [u8; Header::BITS / 8],
        /// The moves, ended by four zero bytes.
        #[layout(terminator = END)]
        pub plies: Vec<Ply> as List<'a, Ply>,
    }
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
