//! Without `std` all threads share one note of calls, so it can only decide what changes no result.
//!
//! With `terse-errors` bad data is not tried twice, and giving way would only bring the careful cursor into every build.

#[cfg(target_has_atomic = "ptr")]
use core::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use bitlayout_derive::inlined;

use super::Callee;
use crate::runtime::{Cursor, Outcome};

#[cfg(target_has_atomic = "ptr")]
static CAREFUL_CALLS: AtomicUsize = AtomicUsize::new(0);

/// A call of the user's code, until it is dropped.
#[cfg_attr(not(target_has_atomic = "ptr"), allow(dead_code))]
pub(crate) struct Call {
    is_careful: bool,
}

impl Call {
    #[inlined]
    #[cfg_attr(not(target_has_atomic = "ptr"), allow(unused_variables))]
    pub(crate) fn enter<C: Cursor>(cursor: &mut C, _callee: Callee) -> Outcome<Self> {
        #[cfg(target_has_atomic = "ptr")]
        if !C::FAST {
            CAREFUL_CALLS.fetch_add(1, Relaxed);
        } else if !C::COUNTS && !cfg!(feature = "terse-errors") && CAREFUL_CALLS.load(Relaxed) > 0 {
            return Err(cursor.stop(crate::runtime::Cause::NoQuickWay));
        }
        Ok(Self { is_careful: !C::FAST })
    }
}

#[cfg(target_has_atomic = "ptr")]
impl Drop for Call {
    #[inlined]
    fn drop(&mut self) {
        if self.is_careful {
            CAREFUL_CALLS.fetch_sub(1, Relaxed);
        }
    }
}

pub(crate) const fn is_in_trial() -> bool {
    false
}

pub(crate) const fn is_validating(_name: fn() -> &'static str) -> bool {
    false
}
