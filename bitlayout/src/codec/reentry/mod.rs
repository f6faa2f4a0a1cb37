//! Keeps it cheap and finite for a codec or a `validate` function to decode or encode in its turn.
//!
//! Such a call starts a run of its own, which could itself try twice: a fast cursor, then a careful
//! one. Nested, that would double the time at each level. So each call of the user's code is noted
//! as a [`UserCall`], and below a careful cursor the fast one gives way before it calls anything.

#[cfg(feature = "std")]
mod per_thread;
#[cfg(not(feature = "std"))]
mod shared;

#[cfg(feature = "std")]
pub(crate) use per_thread::{UserCall, is_in_trial, is_validating};
#[cfg(not(feature = "std"))]
pub(crate) use shared::{UserCall, is_in_trial, is_validating};

/// The kind of function that is about to be called.
#[derive(Clone, Copy)]
#[cfg_attr(not(feature = "std"), allow(dead_code))]
pub(crate) enum Callee {
    Decoder,
    Encoder,
    /// An encoder whose bits are only compared with a terminator. It is called again for the real ones.
    TrialEncoder,
    /// That of the type whose name this gives.
    Validator(fn() -> &'static str),
}
