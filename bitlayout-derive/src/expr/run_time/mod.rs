//! Expressions over fields and context. Each becomes an `Option`, which is `None` if a step fails.

mod attributes;
mod calls;
mod rewriter;

pub use attributes::{closure_parts, condition, generic_integer, order, quantity, reach, tag, value, with_arguments};
