//! Questions about tokens, types and expressions that need no knowledge of layouts.
//!
//! A macro sees only how code is spelt, so every answer here is a statement about tokens, and an alias can hide the
//! truth from it.
//!
//! - `errors`: collects compile errors.
//! - `expr`: the structure of an expression, such as its operators and branches.
//! - `literal`: evaluates expressions made of integer literals.
//! - `names`: finds and replaces the variables of an expression.
//! - `source_text`: prints tokens as a person would type them.
//! - `spelling`: the "did you mean" of error messages.
//! - `tokens`: spans, and searches through token streams.
//! - `types`: what the name of a type shows.

mod errors;
mod expr;
mod literal;
mod names;
mod source_text;
mod spelling;
mod tokens;
mod types;

pub use errors::{Errors, refuse};
pub use expr::{
    BranchPart, any_operand, arithmetic_operator, bare, diverges, has_branches, has_integer_literal, has_operator,
    is_arithmetic, is_comparison, is_exact_method, is_guarded_method, is_shift, is_untyped, map_branches,
    needs_inference, numeric_operator, takes_width, takes_width_from, untyped_literal,
};
pub use literal::{apply, evaluate, int_range};
pub use names::{Scope, names, resolve};
pub use source_text::source_text;
pub use spelling::{closest, quoted};
pub use tokens::{ends, generated, map_names, mentions, replace_self, without_repeats};
pub use types::{BuiltInInt, bare_type, is_float, is_other_than_integer, name_of, primitive};
