//! The compile-time checks that need to know what a type or a constant is, which a macro cannot.
//!
//! Each returns a complaint or `None`. Generated code panics with it in a constant that has the
//! span of the offending token.

mod const_error;
mod nesting;
mod regions;
mod sizes;
mod spans;
mod tags;
mod values;

pub use nesting::*;
pub use regions::*;
pub use sizes::*;
pub use spans::*;
pub use tags::*;
pub use values::*;
