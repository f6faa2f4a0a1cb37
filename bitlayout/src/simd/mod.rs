//! Bulk bit packing: converts between a slice of integers and their packed bits, with SIMD where the processor has it.
//!
//! The fast cursor calls this layer, through [`Integers`], for arrays and lists of integers of one width. A
//! [`PackingKernel`](choice::PackingKernel), chosen at run time, converts whole blocks for as long as its loads and
//! stores stay inside the buffers. The only such kernel uses AVX2. The [`portable`] SWAR code converts the remainder,
//! and everything on other processors.
//!
//! The width is a run-time value, so a program has one copy of the code for each integer type and bit order that it
//! uses, however many fields it has.

#[cfg(all(feature = "std", target_arch = "x86_64", target_feature = "sse2"))]
mod avx2;
mod choice;
mod dispatch;
mod integers;
mod lane;
pub(crate) mod nibbles;
mod output;
mod packed_input;
mod plain;
mod portable;
#[cfg(test)]
mod tests;
mod whole;
mod widths;

pub use choice::force_portable;
pub(crate) use dispatch::MIN_LEN_FOR_KERNEL;
pub use integers::{AreIntegers, Integers, NotIntegers};
pub(crate) use output::SliceOutput;
use packed_input::PackedInput;
pub use plain::PlainInteger;
pub use widths::{AnyWidth, OwnWidth};
