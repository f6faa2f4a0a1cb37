//! How a custom codec fails.

use core::fmt;

use bitlayout_derive::inlined;

use crate::error::ErrorKind;
use crate::protocol::{Abort, CursorResult};

/// Why a custom codec failed. The [`Error`](crate::Error) that the user sees adds where.
#[derive(Clone, Debug)]
pub struct Fault {
    pub(super) reason: &'static str,
    pub(super) kind: ErrorKind,
}

impl Fault {
    /// The fault that stands for an error which the cursor has already recorded.
    pub(super) const CURSOR: Self = Self::new("the bits could not be moved");

    /// A failure with this reason.
    pub const fn new(reason: &'static str) -> Self {
        Self::of_kind(ErrorKind::Rejected, reason)
    }

    pub(crate) const fn of_kind(kind: ErrorKind, reason: &'static str) -> Self {
        Self { reason, kind }
    }
}

impl fmt::Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.reason)
    }
}

impl core::error::Error for Fault {}

/// Runs `step`, and remembers if it fails, so that a codec which ignores the error cannot hide it.
#[inlined]
pub(super) fn guarded<T>(has_aborted: &mut bool, step: impl FnOnce() -> CursorResult<T>) -> Result<T, Fault> {
    if *has_aborted {
        return Err(Fault::CURSOR);
    }
    step().map_err(|Abort| {
        *has_aborted = true;
        Fault::CURSOR
    })
}

#[inlined]
pub(super) fn check_width(bits: u32) -> Result<(), Fault> {
    if bits > 128 { Err(Fault::new("the codec moves more than 128 bits at once")) } else { Ok(()) }
}
