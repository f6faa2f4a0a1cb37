//! Runs a codec on the fast cursor and, if that aborts, again on the diagnostic cursor.
//!
//! Every public way to decode or encode goes through a [`Driver`]. The fast cursor keeps no path and no message, so
//! valid data pays nothing for error reports. The diagnostic cursor repeats the same work to find the error, or to
//! finish the few valid inputs that have no fast path. No layer above this one creates a fast cursor.

pub mod entry;
mod integer;
mod order;
mod read;
mod settings;
#[cfg(feature = "std")]
mod stream;
mod write;

pub(crate) use integer::{abort_cause, from_integer, pack_integer, to_integer, too_wide, unpack_integer};
pub(crate) use order::OwnOrder;
pub(crate) use read::nondeterministic;
pub(crate) use settings::Driver;
