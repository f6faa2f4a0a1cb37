//! The binary formats, as declarations.

pub mod binpack;
pub mod chessbyte;
pub mod monty;
