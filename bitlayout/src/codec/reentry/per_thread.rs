//! Tracks the calls to user code on each thread, with `std`.

use core::cell::Cell;

use bitlayout_derive::inlined;

use super::Callee;
use crate::error::{ErrorKind, Limits};
use crate::protocol::{Abort, AbortCause, Cursor, CursorResult};

const MAX_DEPTH: u32 = Limits::new().depth;

/// A bit that is set in the depth under a diagnostic cursor, so that one comparison finds both reasons to abort.
const DIAGNOSTIC: u32 = 1 << 31;

std::thread_local! {
    static DEPTH: Cell<u32> = const { Cell::new(0) };
    static IS_TRIAL: Cell<bool> = const { Cell::new(false) };
    static VALIDATOR: Cell<Option<fn() -> &'static str>> = const { Cell::new(None) };
}

/// A call to the user's code, which lasts until this is dropped. The fields are the values to restore then.
pub(crate) struct UserCall {
    depth: u32,
    is_trial: Option<bool>,
    validator: Option<Option<fn() -> &'static str>>,
}

impl UserCall {
    /// Records a call to `callee`. Fails if calls are nested too deeply, or if a fast cursor is under a diagnostic one.
    #[inlined]
    pub(crate) fn enter<C: Cursor>(cursor: &mut C, callee: Callee) -> CursorResult<Self> {
        // An encoder's depth is bounded by its value.
        let (depth, is_limited) = (DEPTH.get(), matches!(callee, Callee::Decoder | Callee::Validator(_)));
        if depth >= MAX_DEPTH {
            if C::FAST && !C::MEASURING && depth >= DIAGNOSTIC {
                return Err(cursor.abort(AbortCause::NoFastPath));
            } else if is_limited && depth & !DIAGNOSTIC == MAX_DEPTH {
                return Err(too_deep(cursor));
            }
        }
        DEPTH.set((depth + u32::from(is_limited)) | if C::FAST { 0 } else { DIAGNOSTIC });
        Ok(Self {
            depth,
            is_trial: matches!(callee, Callee::TrialEncoder).then(|| IS_TRIAL.replace(true)),
            validator: if let Callee::Validator(name) = callee { Some(VALIDATOR.replace(Some(name))) } else { None },
        })
    }
}

#[inlined]
fn too_deep(cursor: &mut impl Cursor) -> Abort {
    let reason = format_args!("codecs and `validate` functions are nested deeper than {MAX_DEPTH}");
    cursor.fail_here(ErrorKind::LimitExceeded, reason)
}

impl Drop for UserCall {
    #[inlined]
    fn drop(&mut self) {
        DEPTH.set(self.depth);
        if let Some(is_trial) = self.is_trial {
            IS_TRIAL.set(is_trial);
        }
        if let Some(validator) = self.validator {
            VALIDATOR.set(validator);
        }
    }
}

/// Whether a custom encoder further up the stack is in a trial run.
#[inlined]
pub(crate) fn is_in_trial() -> bool {
    IS_TRIAL.get()
}

/// Whether the innermost `validate` function is that of the type with this name.
#[inlined]
pub(crate) fn is_validating(name: fn() -> &'static str) -> bool {
    #[cold]
    #[inline(never)]
    fn is_innermost(name: fn() -> &'static str) -> bool {
        VALIDATOR.get().is_some_and(|running| running() == name())
    }

    DEPTH.get() != 0 && is_innermost(name)
}
