//! The error that every decoder and encoder returns.

use core::fmt;

use crate::error_text::Text;

/// What went wrong, where, and in which field.
///
/// It displays as `plies[17].mv.kind at byte 102, bit 6: 7 is not a Kind`. Without the `alloc`
/// feature a very long path or reason is clipped and ends in `...`.
#[derive(Clone)]
pub struct Error {
    #[cfg(feature = "alloc")]
    details: alloc::boxed::Box<Details>,
    #[cfg(not(feature = "alloc"))]
    details: Details,
}

#[derive(Clone)]
struct Details {
    kind: ErrorKind,
    position: u64,
    path: Text<44>,
    reason: Text<64>,
    #[cfg(feature = "std")]
    io: Option<alloc::sync::Arc<std::io::Error>>,
}

/// The kinds of [`Error`] that a program may want to tell apart.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The input ends before the value does.
    Truncated,
    /// The value ends before the input does, or a field before its region.
    TrailingBytes,
    /// A value that the layout does not allow: an unknown tag, a wrong magic or checksum, one outside its
    /// `range` or that `via` refuses, a field that runs past its region.
    InvalidValue,
    /// A `validate` function or a custom codec refused the value.
    Rejected,
    /// A number does not fit its bits or its type, or an expression overflowed.
    Overflow,
    /// The value would not read back: it contradicts `count`, `bytes`, `until`, `when` or a given tag, or
    /// looks like a terminator, a fill, a `none` code or another variant.
    Inconsistent,
    /// The input is larger or more deeply nested than the [`Limits`](crate::Limits) allow.
    LimitExceeded,
    /// The caller's buffer is too small for the value.
    BufferFull,
    /// The underlying reader or writer failed; [`source`](core::error::Error::source) has its error.
    Io,
}

impl Error {
    #[cold]
    #[inline(never)]
    #[allow(clippy::useless_conversion, reason = "it boxes when there is an allocator")]
    pub(crate) fn new(kind: ErrorKind, position: u64, reason: fmt::Arguments<'_>) -> Self {
        let details = Details {
            kind,
            position,
            path: Text::new(format_args!("")),
            reason: Text::new(reason),
            #[cfg(feature = "std")]
            io: None,
        };
        Self { details: details.into() }
    }

    /// The kind of failure.
    pub fn kind(&self) -> ErrorKind {
        self.details.kind
    }

    /// The field that failed, such as `plies[17].mv.kind`; empty if it was the value as a whole.
    pub fn path(&self) -> &str {
        self.details.path.as_str()
    }

    /// The cause in words, such as `7 is not a Kind`. The wording may improve between releases.
    pub fn reason(&self) -> &str {
        self.details.reason.as_str()
    }

    /// The byte in which the field starts, counted from 0 at the start of the slice or stream.
    pub fn byte(&self) -> u64 {
        self.details.position / 8
    }

    /// The bit of that byte, counted in reading order: 0 is the lowest bit in an `lsb` layout and
    /// the highest in an `msb` one.
    pub fn bit(&self) -> u8 {
        (self.details.position % 8) as u8
    }

    /// The same error for input that started `bytes` into a larger whole.
    #[must_use]
    pub fn offset_by(mut self, bytes: u64) -> Self {
        self.details.position = self.details.position.saturating_add(bytes.saturating_mul(8));
        self
    }

    pub(crate) fn moved_to(mut self, position: u64) -> Self {
        self.details.position = position;
        self
    }

    /// Records that the failure lies inside `segment`.
    pub(crate) fn nest_in(&mut self, segment: fmt::Arguments<'_>) {
        let inner = self.path();
        let dot = if inner.is_empty() || inner.starts_with('[') { "" } else { "." };
        self.details.path = Text::new(format_args!("{segment}{dot}{inner}"));
    }

    #[cfg(feature = "std")]
    pub(crate) fn io(position: u64, cause: std::io::Error) -> Self {
        Self::new(ErrorKind::Io, position, format_args!("")).caused_by(cause)
    }

    #[cfg(feature = "std")]
    pub(crate) fn caused_by(mut self, cause: std::io::Error) -> Self {
        self.details.reason = Text::new(format_args!("{cause}"));
        self.details.io = Some(cause.into());
        self
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if !self.path().is_empty() {
            write!(f, "{} ", self.path())?;
        }
        write!(f, "at byte {}, bit {}: {}", self.byte(), self.bit(), self.reason())
    }
}

impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:?}({self})", self.kind())
    }
}

impl PartialEq for Error {
    fn eq(&self, other: &Self) -> bool {
        let (a, b) = (&self.details, &other.details);
        (a.kind, a.position, &a.path, &a.reason) == (b.kind, b.position, &b.path, &b.reason)
    }
}

impl Eq for Error {}

impl core::error::Error for Error {
    #[cfg(feature = "std")]
    fn source(&self) -> Option<&(dyn core::error::Error + 'static)> {
        self.details.io.as_deref().map(|cause| cause as _)
    }
}

#[cfg(feature = "std")]
impl From<Error> for std::io::Error {
    fn from(error: Error) -> Self {
        let kind = match (&error.details.io, error.kind()) {
            (Some(cause), _) => cause.kind(),
            (None, ErrorKind::Truncated) => std::io::ErrorKind::UnexpectedEof,
            (None, _) => std::io::ErrorKind::InvalidData,
        };
        Self::new(kind, error)
    }
}
