#![doc = include_str!("../README.md")]

mod adapters;
mod chess;
mod error;
mod io;
mod kernel;
pub mod tools;
mod wire;

pub use adapters::{Format, bullet, hoover, marlin, monty_value, viri};
pub use bitlayout;
pub use chess::{Entry, Game, Move, Outcome, Position, Score};
pub use cozy_chess::{self, Color, Piece, Square};
pub use error::{Error, ErrorKind};
pub use io::{Overwrite, Reader, Records, Writer, remove_temporary_files};
pub use wire::{binpack, chessbyte, monty};
