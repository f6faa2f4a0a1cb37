//! The arithmetic of attribute expressions: the true value or a failure, and never a panic.
//!
//! The derive cannot see types, so it wraps each operand in an [`Operand`] and the compiler chooses:
//! an integer gets the checked operation, and any other type keeps its own.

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
