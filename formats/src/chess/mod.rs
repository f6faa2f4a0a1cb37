//! The rules of chess and Chess960, and the notations for positions and moves. No file format is known here.
//!
//! - Positions: `square_codes` and `board` hold the pieces, `setup` checks them, and `position` is the legal result.
//! - Moves: `move_maker` and `play` test and make one move, `generate` lists them all, and `count` counts them.
//!   `attacks`, `rays` and `empty_board` have their tables.
//! - Labels: `entry`, `game`, `score`, `outcome` and `visits`.
//! - Text: `fen`, `san`, `labels` and `words`, with `swar` and `text_writer` for the fast paths.
//! - Conversions: `piece_codes`, `side` and `cozy`.

mod attacks;
mod board;
mod count;
mod cozy;
mod empty_board;
mod entry;
pub(crate) mod fen;
mod game;
mod generate;
pub(crate) mod labels;
mod move_maker;
mod moves;
mod outcome;
mod piece_codes;
mod play;
mod position;
mod rays;
#[cfg(test)]
pub(crate) mod samples;
pub(crate) mod san;
mod score;
mod setup;
mod side;
mod square_codes;
mod squares;
pub(crate) mod swar;
mod text_writer;
pub(crate) mod visits;
pub(crate) mod words;

pub(crate) use board::{Board, picture};
pub use entry::Entry;
pub use game::Game;
pub(crate) use game::{MAX_PLIES, check_length};
pub(crate) use move_maker::MoveMaker;
pub use moves::Move;
pub(crate) use moves::{MoveKind, PROMOTIONS, Wing};
pub(crate) use piece_codes::PieceCodes;
pub use position::Position;
pub use score::{Score, ScoreSide};
pub(crate) use setup::{Flaw, Setup, back_rank};
pub(crate) use square_codes::SquareCodes;
pub(crate) use squares::{below, first, only_if, square};
pub(crate) use swar::SwarText;
pub(crate) use text_writer::{ShortText, TextWriter};

pub use crate::wire::common::Outcome;
