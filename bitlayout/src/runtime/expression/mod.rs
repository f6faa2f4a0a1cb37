//! The arithmetic of attribute expressions: the true value or a failure, and never a panic.
//!
//! The derive cannot see types, so it wraps each operand in an [`Operand`] and the compiler chooses:
//! an integer gets the checked operation, and any other type keeps its own.

mod exact;
mod home;
mod indexing;
mod methods;
mod number;
mod numeric;
mod operand;
#[cfg(test)]
mod tests;
mod typed;

pub use exact::Exact;
pub use home::Home;
pub use number::Number;
pub use numeric::{Numeric, Reach, RegionSize};
pub use operand::{Failure, Operand, Unchecked, attempt, generic_integer, of_type, succeed};
