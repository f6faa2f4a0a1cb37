//! The public error type, and its conversions to and from I/O errors.

use core::fmt;

use super::ErrorKind;
use super::details::ErrorDetails;

/// What went wrong, where, and in which field.
///
/// An error displays as `plies[17].mv.kind at byte 102, bit 6: 7 is not a Kind`. Without the `alloc` feature a very
/// long path or reason is clipped and ends in `...`. With `terse-errors` an error has only its kind: the path and the
/// reason are empty, and the byte and the bit are 0.
#[derive(Clone)]
pub struct Error {
    #[cfg(all(feature = "alloc", not(feature = "terse-errors")))]
    inner: alloc::boxed::Box<ErrorData>,
    #[cfg(not(all(feature = "alloc", not(feature = "terse-errors"))))]
    inner: ErrorData,
}

#[derive(Clone)]
struct ErrorData {
    details: ErrorDetails,
    #[cfg(feature = "std")]
    io: Option<alloc::sync::Arc<std::io::Error>>,
}

impl Error {
    /// Creates an error at bit `position`, with an empty path.
    #[cfg_attr(not(feature = "terse-errors"), cold, inline(never))]
    #[cfg_attr(feature = "terse-errors", inline(always))]
    #[allow(clippy::useless_conversion, reason = "it boxes when there is an allocator")]
    pub(crate) fn new(kind: ErrorKind, position: u64, reason: fmt::Arguments<'_>) -> Self {
        let inner = ErrorData {
            details: ErrorDetails::new(kind, position, reason),
            #[cfg(feature = "std")]
            io: None,
        };
        Self { inner: inner.into() }
    }

    /// The kind of failure.
    #[inline]
    pub fn kind(&self) -> ErrorKind {
        self.inner.details.kind
    }

    /// The field that failed, such as `plies[17].mv.kind`; empty if it was the value as a whole.
    pub fn path(&self) -> &str {
        self.inner.details.path()
    }

    /// The cause in words, such as `7 is not a Kind`. The wording may improve between releases.
    pub fn reason(&self) -> &str {
        self.inner.details.reason()
    }

    /// The byte in which the field starts, counted from 0 at the start of the slice or stream.
    pub fn byte(&self) -> u64 {
        self.inner.details.position() / 8
    }

    /// The bit at which the field starts within its [`byte`](Self::byte), counted in reading order: 0 is the lowest bit
    /// in an `lsb` layout and the highest in an `msb` one.
    pub fn bit(&self) -> u8 {
        (self.inner.details.position() % 8) as u8
    }

    /// Adds `bytes` to the position, for input that started that far into a larger whole.
    #[must_use]
    pub fn offset_by(self, bytes: u64) -> Self {
        let position = self.inner.details.position().saturating_add(bytes.saturating_mul(8));
        self.moved_to(position)
    }

    /// Replaces the position, which is in bits.
    pub(crate) fn moved_to(mut self, position: u64) -> Self {
        self.inner.details.move_to(position);
        self
    }

    /// Prepends `segment` to the path.
    pub(crate) fn nest_in(&mut self, segment: fmt::Arguments<'_>) {
        self.inner.details.nest_in(segment);
    }

    /// Wraps an I/O error that happened at bit `position`.
    #[cfg(feature = "std")]
    pub(crate) fn io(position: u64, cause: std::io::Error) -> Self {
        Self::new(ErrorKind::Io, position, format_args!("")).caused_by(cause)
    }

    /// Makes `cause` the error's source and its reason.
    #[cfg(feature = "std")]
    pub(crate) fn caused_by(mut self, cause: std::io::Error) -> Self {
        self.inner.details.set_reason(format_args!("{cause}"));
        self.inner.io = Some(cause.into());
        self
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.inner.details.show(f)
    }
}

impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if cfg!(feature = "terse-errors") { self.kind().fmt(f) } else { write!(f, "{:?}({self})", self.kind()) }
    }
}

impl PartialEq for Error {
    fn eq(&self, other: &Self) -> bool {
        self.inner.details == other.inner.details
    }
}

impl Eq for Error {}

impl core::error::Error for Error {
    #[cfg(feature = "std")]
    fn source(&self) -> Option<&(dyn core::error::Error + 'static)> {
        self.inner.io.as_deref().map(|cause| cause as _)
    }
}

#[cfg(feature = "std")]
impl From<Error> for std::io::Error {
    fn from(error: Error) -> Self {
        let kind = match (&error.inner.io, error.kind()) {
            (Some(cause), _) => cause.kind(),
            (None, ErrorKind::Truncated) => std::io::ErrorKind::UnexpectedEof,
            (None, _) => std::io::ErrorKind::InvalidData,
        };
        Self::new(kind, error)
    }
}
