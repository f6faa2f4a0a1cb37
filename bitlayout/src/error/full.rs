//! The details of an error without `terse-errors`: its kind, position, field path and reason.

use core::fmt;

use super::ErrorKind;
use super::text::ErrorText;

#[derive(Clone, PartialEq, Eq)]
pub(super) struct ErrorDetails {
    pub(super) kind: ErrorKind,
    position: u64,
    path: ErrorText<44>,
    reason: ErrorText<64>,
}

impl ErrorDetails {
    pub(super) fn new(kind: ErrorKind, position: u64, reason: fmt::Arguments<'_>) -> Self {
        Self { kind, position, path: ErrorText::new(format_args!("")), reason: ErrorText::new(reason) }
    }

    pub(super) fn position(&self) -> u64 {
        self.position
    }

    pub(super) fn move_to(&mut self, position: u64) {
        self.position = position;
    }

    pub(super) fn path(&self) -> &str {
        self.path.as_str()
    }

    pub(super) fn nest_in(&mut self, segment: fmt::Arguments<'_>) {
        let inner = self.path();
        let dot = if inner.is_empty() || inner.starts_with('[') { "" } else { "." };
        self.path = ErrorText::new(format_args!("{segment}{dot}{inner}"));
    }

    pub(super) fn reason(&self) -> &str {
        self.reason.as_str()
    }

    #[cfg(feature = "std")]
    pub(super) fn set_reason(&mut self, reason: fmt::Arguments<'_>) {
        self.reason = ErrorText::new(reason);
    }

    pub(super) fn show(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if !self.path().is_empty() {
            write!(f, "{} ", self.path())?;
        }
        write!(f, "at byte {}, bit {}: {}", self.position / 8, self.position % 8, self.reason())
    }
}
