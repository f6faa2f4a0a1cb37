//! The error that every decoder and encoder returns, and the limits that a decoder enforces.
//!
//! The fast path builds no errors, so this layer favours clear reports over speed. An [`Error`] normally holds a kind,
//! a position, a field path and a reason, and needs no allocator. With the `terse-errors` feature it holds only the
//! kind, so that the messages and the code that formats them can be left out of a small binary.

#[cfg_attr(not(feature = "terse-errors"), path = "full.rs")]
#[cfg_attr(feature = "terse-errors", path = "terse.rs")]
mod details;
mod error_type;
mod kind;
mod limits;
#[cfg(not(feature = "terse-errors"))]
mod text;

pub use error_type::Error;
pub use kind::ErrorKind;
pub use limits::Limits;
