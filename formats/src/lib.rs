#![doc = include_str!("../README.md")]

pub mod binpack;
pub mod bullet;
mod chess;
pub mod chessbyte;
mod codec;
mod entry;
mod error;
mod fen;
mod format;
mod game;
pub mod hoover;
mod io;
mod jsonl;
mod kernel;
pub mod marlin;
pub mod monty;
pub mod monty_value;
mod pgn;
mod text;
pub mod tools;
pub mod viri;

pub use bitlayout;
pub use chess::{Move, Position};
pub use cozy_chess::{self, Color, Piece, Square};
pub use entry::{Entry, Outcome, Score};
pub use error::{Error, ErrorKind};
pub use format::Format;
pub use game::Game;
pub use io::{Overwrite, Reader, Records, Writer, remove_temporary_files};
