//! Tracks the calls to user code without `std`. All threads share one counter, so it decides only which cursor runs,
//! and never a result.
//!
//! With `terse-errors` invalid data is not tried twice, and aborting here would only link the diagnostic cursor into
//! every build.

#[cfg(target_has_atomic = "ptr")]
use core::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use bitlayout_derive::inlined;

use super::Callee;
use crate::protocol::{Cursor, CursorResult};

#[cfg(target_has_atomic = "ptr")]
static DIAGNOSTIC_CALLS: AtomicUsize = AtomicUsize::new(0);

/// A call to the user's code, which lasts until this is dropped.
#[cfg_attr(not(target_has_atomic = "ptr"), allow(dead_code))]
pub(crate) struct UserCall {
    is_diagnostic: bool,
}

impl UserCall {
    #[inlined]
    #[cfg_attr(not(target_has_atomic = "ptr"), allow(unused_variables))]
    pub(crate) fn enter<C: Cursor>(cursor: &mut C, _callee: Callee) -> CursorResult<Self> {
        #[cfg(target_has_atomic = "ptr")]
        if !C::FAST {
            DIAGNOSTIC_CALLS.fetch_add(1, Relaxed);
        } else if !C::MEASURING && !cfg!(feature = "terse-errors") && DIAGNOSTIC_CALLS.load(Relaxed) > 0 {
            return Err(cursor.abort(crate::protocol::AbortCause::NoFastPath));
        }
        Ok(Self { is_diagnostic: !C::FAST })
    }
}

#[cfg(target_has_atomic = "ptr")]
impl Drop for UserCall {
    #[inlined]
    fn drop(&mut self) {
        if self.is_diagnostic {
            DIAGNOSTIC_CALLS.fetch_sub(1, Relaxed);
        }
    }
}

pub(crate) const fn is_in_trial() -> bool {
    false
}

pub(crate) const fn is_validating(_name: fn() -> &'static str) -> bool {
    false
}
