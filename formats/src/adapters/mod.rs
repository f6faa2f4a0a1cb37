//! Between each format and chess.

mod binpack;
mod bullet;
pub(crate) mod chessbyte;
pub(crate) mod codec;
mod fen;
mod format;
pub(crate) mod hoover;
mod jsonl;
mod marlin;
mod monty;
mod monty_value;
mod pgn;
mod plain;
mod sfbin;
mod text;
mod viri;

pub use format::Format;
pub(crate) use hoover::PositionKey;
