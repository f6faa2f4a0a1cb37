//! The order in which an encoder computes what it does not take from the value.
//!
//! - `steps`: the [`Schedule`] of a list of fields.
//! - `graph`: orders computed values and sizes by their dependencies, and reports cycles.
//! - `checksums`: orders checksums that cover one another.

mod checksums;
mod graph;
mod steps;

pub use checksums::ScheduledChecksum;
pub use steps::{EncodeStep, Schedule};
