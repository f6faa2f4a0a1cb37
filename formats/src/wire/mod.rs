//! The binary formats, as declarations: a file for each, with no rule of chess in it.
//!
//! These are what reads, writes, frames and explains a file, and the tables in the docs are made from them.
//! In `with_view!`, `field: A as B` gives a field's type in the struct and in its view. `packed = MoveBits` adds a type
//! that keeps a move as its integer.

pub mod binpack;
pub mod bullet;
pub mod chessbyte;
pub(crate) mod common;
pub mod hoover;
pub mod marlin;
pub mod monty;
pub mod monty_value;
pub mod sfbin;
mod view;
pub mod viri;
