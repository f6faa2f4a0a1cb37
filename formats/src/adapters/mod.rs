//! Adapters between each format's records and the types of `chess`.
//!
//! Each format has a module with an `Adapter` that implements `codec::FormatCodec`. `codec` has what the adapters
//! share, and `format` lists them. `io` and `tools` name no particular format.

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
