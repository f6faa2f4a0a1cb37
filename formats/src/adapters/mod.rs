//! Between each format and chess.

mod binpack;
pub mod bullet;
pub(crate) mod chessbyte;
pub(crate) mod codec;
mod fen;
mod format;
pub mod hoover;
mod jsonl;
pub mod marlin;
pub(crate) mod monty;
pub mod monty_value;
mod pgn;
mod text;
pub mod viri;

pub use format::Format;
