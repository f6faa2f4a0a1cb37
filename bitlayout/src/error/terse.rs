//! The details of an error with `terse-errors`: only its kind. The methods mirror those in `full.rs`.

use core::fmt;

use bitlayout_derive::inlined;

use super::ErrorKind;

#[derive(Clone, PartialEq, Eq)]
pub(super) struct ErrorDetails {
    pub(super) kind: ErrorKind,
}

#[inlined]
impl ErrorDetails {
    pub(super) fn new(kind: ErrorKind, _position: u64, _reason: fmt::Arguments<'_>) -> Self {
        Self { kind }
    }

    pub(super) fn position(&self) -> u64 {
        0
    }

    pub(super) fn move_to(&mut self, _position: u64) {}

    pub(super) fn path(&self) -> &str {
        ""
    }

    pub(super) fn nest_in(&mut self, _segment: fmt::Arguments<'_>) {}

    pub(super) fn reason(&self) -> &str {
        ""
    }

    #[cfg(feature = "std")]
    pub(super) fn set_reason(&mut self, _reason: fmt::Arguments<'_>) {}

    pub(super) fn show(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Debug::fmt(&self.kind, f)
    }
}
