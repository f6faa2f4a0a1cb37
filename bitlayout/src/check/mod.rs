//! The compile-time checks that depend on types and constants, which a procedural macro cannot see.
//!
//! The derive reports what it can tell from the syntax alone, and emits calls to these `const fn`s for the rest. Most
//! return the message of a compile error, or `None` if all is well. Generated code panics with the message in a
//! constant that has the span of the offending token, so that the compiler points at the user's code.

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
