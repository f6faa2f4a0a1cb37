//! The binary formats, as declarations: a file for each, with no rule of chess in it.
//!
//! Reading, writing, framing and `explain` all go through these declarations, and the tables in the docs are generated
//! from them. The first paragraph of a doc comment here is part of the schema: `chessfmt layout` prints it, and
//! `UPDATE_DOCS=1` copies it into `docs/formats`.
//!
//! In `with_view!`, `field: A as B` gives a field's type in the owned struct and in its zero-copy view. `packed =
//! MoveBits` adds a type that keeps a move as its integer.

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
