//! The kinds of user code that a cursor calls.

/// The kind of function that is about to be called.
#[derive(Clone, Copy)]
#[cfg_attr(not(feature = "std"), allow(dead_code))]
pub(crate) enum Callee {
    Decoder,
    Encoder,
    /// An encoder in a trial run. It is called again for the real output.
    TrialEncoder,
    /// The `validate` function of the type whose name this returns.
    Validator(fn() -> &'static str),
}
