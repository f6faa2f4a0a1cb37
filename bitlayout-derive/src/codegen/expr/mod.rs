//! Generates code for the expressions in attributes, under one rule: integer arithmetic gives its true value or fails.
//!
//! Where a number is wanted, the expression is evaluated as a `Number`, which is wider than any operand. Where Rust
//! wants a particular type, each operation is checked against that type.
//!
//! - `constant`: expressions that the compiler evaluates.
//! - `run_time`: expressions over fields and context, with a function for each kind of result.
//! - `rewriter` and `calls`: the checked forms of operators, and of indexing and methods, for `run_time`.

mod calls;
pub mod constant;
mod rewriter;
pub mod run_time;
