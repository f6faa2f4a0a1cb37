//! Generates the compile-time assertions: constants that fail to evaluate if a layout is invalid.
//!
//! The assertions are for what needs a type or a constant, which `analysis` cannot see. Each calls a `const fn` in
//! `__rt::check`, and has the span of the token to blame.
//!
//! - `layout`: collects the assertions, and has those on the type and its tags.
//! - `field`: those on one field.
//! - `group`: those on several fields together, for `size_of`, `over` and `span`.

mod field;
mod group;
mod layout;

pub use layout::expand;
