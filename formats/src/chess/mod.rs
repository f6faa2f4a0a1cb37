//! The rules of chess and Chess960, and the notations for positions and moves.

mod attacks;
mod board;
mod coded;
mod count;
mod cozy;
mod entry;
pub(crate) mod fen;
mod game;
mod generate;
pub(crate) mod glance;
pub(crate) mod labels;
mod moves;
mod outcome;
mod pen;
mod piece_codes;
mod play;
mod player;
mod position;
mod rays;
mod reach;
#[cfg(test)]
pub(crate) mod samples;
pub(crate) mod san;
mod score;
mod setup;
mod side;
mod squares;
pub(crate) mod visits;
pub(crate) mod words;

pub(crate) use board::{Board, picture};
pub(crate) use coded::Coded;
pub use entry::Entry;
pub use game::Game;
pub(crate) use game::{MAX_PLIES, check_length};
pub(crate) use glance::Glance;
pub use moves::Move;
pub(crate) use moves::{MoveKind, PROMOTIONS, Wing};
pub(crate) use pen::{Pen, Snippet};
pub(crate) use piece_codes::PieceCodes;
pub(crate) use player::Player;
pub use position::Position;
pub use score::{Score, ScoreSide};
pub(crate) use setup::{Flaw, Setup, back_rank};
pub(crate) use squares::{below, first, only_if, square};

pub use crate::wire::common::Outcome;
