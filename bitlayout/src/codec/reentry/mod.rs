//! Bounds the time and the depth when a custom codec or a `validate` function itself decodes or encodes.
//!
//! Such a call starts a run of its own, which may try the fast cursor and then the diagnostic one. Nested, that would
//! double the time at each level. So each call to the user's code is recorded as a [`UserCall`], and under a diagnostic
//! cursor the fast one aborts before it calls the user's code again.

mod callee;
#[cfg(feature = "std")]
mod per_thread;
#[cfg(not(feature = "std"))]
mod shared;

pub(crate) use callee::Callee;
#[cfg(feature = "std")]
pub(crate) use per_thread::{UserCall, is_in_trial, is_validating};
#[cfg(not(feature = "std"))]
pub(crate) use shared::{UserCall, is_in_trial, is_validating};
