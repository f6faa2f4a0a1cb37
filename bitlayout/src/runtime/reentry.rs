//! Keeps it cheap and finite for a codec or a `validate` function to decode or encode in its turn.
//!
//! Such a call starts a run of its own, which could itself try twice: a fast cursor, then a careful
//! one. Nested, that would double the time at each level. So a thread notes whose code it is in, and
//! below a careful cursor the fast one gives way before it calls anything.

use bitlayout_derive::inlined;

use super::{Cause, Cursor, Outcome};

/// The kind of function that is about to be called.
#[derive(Clone, Copy)]
#[cfg_attr(not(feature = "std"), allow(dead_code))]
pub(crate) enum Callee {
    Decoder,
    Encoder {
        /// Its bits are only compared with a terminator, and it will be called again for the real ones.
        is_trial: bool,
    },
    /// That of the type whose name this gives.
    Validator(fn() -> &'static str),
}

pub(crate) use state::{Call, is_in_trial, is_validating};

/// Notes a call of the user's code, until the result is dropped.
#[inlined]
pub(crate) fn enter<C: Cursor>(cursor: &mut C, callee: Callee) -> Outcome<Call> {
    if C::FAST && state::is_below_careful() {
        return Err(cursor.stop(Cause::NoQuickWay));
    }
    Call::new(cursor, callee)
}

#[cfg(feature = "std")]
mod state {
    use core::cell::Cell;

    use super::{Callee, Cursor, Outcome, inlined};
    use crate::{ErrorKind, Limits};

    #[derive(Clone, Copy)]
    struct State {
        depth: u32,
        is_careful: bool,
        is_trial: bool,
        validator: Option<fn() -> &'static str>,
    }

    std::thread_local! {
        static STATE: Cell<State> =
            const { Cell::new(State { depth: 0, is_careful: false, is_trial: false, validator: None }) };
    }

    /// Holds the state to go back to.
    pub(crate) struct Call(State);

    impl Call {
        #[inlined]
        pub(super) fn new<C: Cursor>(cursor: &mut C, callee: Callee) -> Outcome<Self> {
            const MAX_DEPTH: u32 = Limits::new().depth;
            let outer = STATE.get();
            let mut inner = State { is_careful: !C::FAST, ..outer };
            match callee {
                Callee::Encoder { is_trial } => inner.is_trial |= is_trial,
                _ if outer.depth == MAX_DEPTH => {
                    let reason = format_args!("codecs and `validate` functions are nested deeper than {MAX_DEPTH}");
                    return Err(cursor.fail_here(ErrorKind::LimitExceeded, reason));
                }
                Callee::Decoder => inner.depth += 1,
                Callee::Validator(name) => (inner.depth, inner.validator) = (outer.depth + 1, Some(name)),
            }
            STATE.set(inner);
            Ok(Self(outer))
        }
    }

    impl Drop for Call {
        #[inlined]
        fn drop(&mut self) {
            STATE.set(self.0);
        }
    }

    #[inlined]
    pub(super) fn is_below_careful() -> bool {
        STATE.get().is_careful
    }

    #[inlined]
    pub(crate) fn is_in_trial() -> bool {
        STATE.get().is_trial
    }

    /// Whether the innermost `validate` function is that of the type with this name.
    #[inlined]
    pub(crate) fn is_validating(name: fn() -> &'static str) -> bool {
        STATE.get().validator.is_some_and(|running| running() == name())
    }
}

/// Without `std` there is one state for all threads. It can then only decide what changes no result.
#[cfg(not(feature = "std"))]
mod state {
    #[cfg(target_has_atomic = "ptr")]
    use core::sync::atomic::{AtomicUsize, Ordering::Relaxed};

    use super::{Callee, Cursor, Outcome, inlined};

    #[cfg(target_has_atomic = "ptr")]
    static CAREFUL_CALLS: AtomicUsize = AtomicUsize::new(0);

    pub(crate) struct Call {
        is_careful: bool,
    }

    impl Call {
        #[inlined]
        pub(super) fn new<C: Cursor>(_cursor: &mut C, _callee: Callee) -> Outcome<Self> {
            #[cfg(target_has_atomic = "ptr")]
            if !C::FAST {
                CAREFUL_CALLS.fetch_add(1, Relaxed);
            }
            Ok(Self { is_careful: !C::FAST })
        }
    }

    impl Drop for Call {
        #[inlined]
        fn drop(&mut self) {
            if self.is_careful {
                #[cfg(target_has_atomic = "ptr")]
                CAREFUL_CALLS.fetch_sub(1, Relaxed);
            }
        }
    }

    #[inlined]
    pub(super) fn is_below_careful() -> bool {
        #[cfg(target_has_atomic = "ptr")]
        return CAREFUL_CALLS.load(Relaxed) > 0;
        #[cfg(not(target_has_atomic = "ptr"))]
        false
    }

    #[cfg_attr(not(feature = "alloc"), allow(dead_code))]
    pub(crate) const fn is_in_trial() -> bool {
        false
    }

    pub(crate) const fn is_validating(_name: fn() -> &'static str) -> bool {
        false
    }
}
