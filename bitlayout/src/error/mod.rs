//! The error that every decoder and encoder returns.

#[cfg_attr(not(feature = "terse-errors"), path = "full.rs")]
#[cfg_attr(feature = "terse-errors", path = "terse.rs")]
mod details;
mod limits;
#[cfg(not(feature = "terse-errors"))]
mod text;

use core::fmt;

use details::ErrorDetails;
pub use limits::Limits;

/// What went wrong, where, and in which field.
///
/// It displays as `plies[17].mv.kind at byte 102, bit 6: 7 is not a Kind`. Without the `alloc`
/// feature a very long path or reason is clipped and ends in `...`. With `terse-errors` it has only its
/// kind: the path and the reason are empty, and the byte and the bit are 0.
#[derive(Clone)]
pub struct Error {
    #[cfg(all(feature = "alloc", not(feature = "terse-errors")))]
    inner: alloc::boxed::Box<Inner>,
    #[cfg(not(all(feature = "alloc", not(feature = "terse-errors"))))]
    inner: Inner,
}

#[derive(Clone)]
struct Inner {
    details: ErrorDetails,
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
    #[cfg_attr(not(feature = "terse-errors"), cold, inline(never))]
    #[cfg_attr(feature = "terse-errors", inline(always))]
    #[allow(clippy::useless_conversion, reason = "it boxes when there is an allocator")]
    pub(crate) fn new(kind: ErrorKind, position: u64, reason: fmt::Arguments<'_>) -> Self {
        let inner = Inner {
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

    /// The bit of that byte, counted in reading order: 0 is the lowest bit in an `lsb` layout and
    /// the highest in an `msb` one.
    pub fn bit(&self) -> u8 {
        (self.inner.details.position() % 8) as u8
    }

    /// The same error for input that started `bytes` into a larger whole.
    #[must_use]
    pub fn offset_by(self, bytes: u64) -> Self {
        let position = self.inner.details.position().saturating_add(bytes.saturating_mul(8));
        self.moved_to(position)
    }

    pub(crate) fn moved_to(mut self, position: u64) -> Self {
        self.inner.details.move_to(position);
        self
    }

    /// Records that the failure lies inside `segment`.
    pub(crate) fn nest_in(&mut self, segment: fmt::Arguments<'_>) {
        self.inner.details.nest_in(segment);
    }

    #[cfg(feature = "std")]
    pub(crate) fn io(position: u64, cause: std::io::Error) -> Self {
        Self::new(ErrorKind::Io, position, format_args!("")).caused_by(cause)
    }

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
