//! Attribute expressions, and the one rule for them: integer arithmetic gives its true value or fails.
//!
//! Where a number is wanted it is worked out as a `Number` of the runtime, whatever the types of its
//! operands. Where Rust wants a type, each step is checked against that type.

pub mod constant;
pub mod literal;
mod members;
mod names;
pub mod residues;
pub mod run_time;
pub mod syntax;

pub use members::{members, members_of_element, names_beyond_lengths};
pub use names::{Scope, mentions, names, resolve};
