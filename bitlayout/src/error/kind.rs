//! The classification of errors.

/// The kinds of [`Error`](crate::Error) that a program may want to tell apart.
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
