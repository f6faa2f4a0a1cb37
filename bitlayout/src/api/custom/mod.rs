//! The types that a custom codec, `with = module`, uses.
//!
//! The module has two functions. Values passed with `args(...)` follow their other parameters.
//!
//! A codec can read and write bits, runs of bytes and other layouts, and call other codecs. An error in any
//! of those has its whole path and its bit.
//!
//! ```
//! use bitlayout::BitLayout;
//!
//! /// Runs of equal samples, each as a count and a sample. A count of 0 ends them.
//! mod run_lengths {
//!     use bitlayout::custom::{Fault, Input, Output};
//!
//!     pub fn decode(input: &mut Input<'_>) -> Result<Vec<i16>, Fault> {
//!         let mut samples = Vec::new();
//!         while let count @ 1.. = input.take(8)? {
//!             samples.extend(std::iter::repeat_n(input.read::<i16>()?, count as usize));
//!         }
//!         Ok(samples)
//!     }
//!
//!     pub fn encode(samples: &[i16], output: &mut Output<'_>) -> Result<(), Fault> {
//!         for run in samples.chunk_by(i16::eq).flat_map(|run| run.chunks(255)) {
//!             output.put(run.len() as u128, 8)?;
//!             output.write(&run[0])?;
//!         }
//!         output.put(0, 8)
//!     }
//! }
//!
//! #[derive(BitLayout)]
//! #[layout(order = msb)]
//! struct Signal(#[layout(with = run_lengths)] Vec<i16>);
//!
//! assert_eq!(Signal::decode(&[3, 0xff, 0xfe, 0])?.0, [-2, -2, -2]);
//! # Ok::<(), bitlayout::Error>(())
//! ```
//!
//! A codec may be called more than once for one value, so it should have no side effects.

mod fault;
mod input;
mod output;

pub use fault::Fault;
pub use input::Input;
pub use output::Output;
pub(crate) mod with;
