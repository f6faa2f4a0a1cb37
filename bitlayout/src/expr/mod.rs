//! Exact arithmetic for the expressions in attributes: an operation gives the true value or fails, and does not wrap.
//!
//! Expressions such as `count = len - 4` run on untrusted input, where an overflow must become an error and not a
//! panic. Generated code therefore computes with [`Number`], which holds a value of any integer type. The derive cannot
//! see types, so it wraps each operand in an [`Operand`] and lets method resolution choose: an integer gets the checked
//! operation, and any other type keeps its own.

mod exact;
mod indexing;
mod integer_type;
mod methods;
mod number;
mod numeric;
mod operand;
#[cfg(test)]
mod tests;
mod typed;

pub use exact::Exact;
pub use integer_type::IntegerType;
pub use number::Number;
pub use numeric::{Numeric, RegionLength, RegionSize};
pub use operand::{Failure, Operand, Unchecked, attempt, generic_integer, of_type, succeed};
