//! Expressions over fields and context. Each becomes an `Option`, which is `None` if a step fails.

mod attributes;
mod calls;
mod rewriter;

pub use attributes::{condition, generic_integer, quantity, with_arguments};
