#![doc = include_str!("../README.md")]

mod adapters;
mod chess;
mod error;
mod io;
mod kernel;
pub mod tools;
mod wire;

pub use adapters::Format;
pub use bitlayout;
pub use chess::{Entry, Game, Move, Outcome, Position, Score, ScoreSide};
pub use cozy_chess::{self, Color, Piece, Square};
pub use error::{Error, ErrorKind, Remedy};
pub use io::{Overwrite, Reader, Records, Writer, remove_temporary_files};
pub use wire::*;

// Unlike the other formats' modules, the next two also export items from `adapters`.

/// chessbyte: one board in a file, as quartets of bits.
///
/// A file is [`Item`](chessbyte::Item)s that move a cursor from a1 to h8, then the
/// [`Properties`](chessbyte::Properties), then `1111` if that is needed to fill the last byte.
pub mod chessbyte {
    pub use crate::adapters::chessbyte::Board;
    pub use crate::wire::chessbyte::*;
}

/// Hoover's data planes: a run of 24-byte positions, with no clocks and no labels.
pub mod hoover {
    pub use crate::adapters::hoover::{pack_all, unpack_all};
    pub use crate::wire::hoover::*;
}
