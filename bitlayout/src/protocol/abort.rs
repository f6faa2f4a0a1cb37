//! How a cursor fails: [`Abort`], and the little that a fast cursor records about the cause.

use bitlayout_derive::inlined;

#[cfg(feature = "terse-errors")]
use crate::error::Error;
use crate::error::ErrorKind;

/// The most list elements without any bits that a record may have. The size of the input does not bound such elements.
pub(crate) const MAX_EMPTY_ELEMENTS: u32 = 1 << u16::BITS;

/// The error of a cursor operation. The cursor keeps the details.
///
/// This type must stay zero-sized. A payload would share the first bytes of the value in a [`CursorResult`], and the
/// optimiser would then move an array there in pieces.
#[derive(Clone, Copy, Debug)]
pub struct Abort;

/// Why a fast cursor aborted.
#[derive(Clone, Copy, Default, PartialEq)]
pub enum AbortCause {
    /// The data is bad, or the output is full.
    #[default]
    Invalid,
    /// Like `Invalid`, and also counts the elements that took no bits, less one. The count is kept here because the
    /// cause is the only state that lasts for a whole run.
    AfterEmptyElements(u16),
    /// More input might have helped.
    Incomplete,
    /// The data may be valid, but only the diagnostic cursor can tell.
    NoFastPath,
    /// Like `Invalid`, with the error's kind, since `terse-errors` runs no diagnostic cursor to find it.
    #[cfg(feature = "terse-errors")]
    Known(ErrorKind),
}

#[inlined]
impl AbortCause {
    /// Records the kind of an error. Only `terse-errors` keeps it, since the diagnostic cursor finds it otherwise.
    pub(crate) fn note(&mut self, _kind: ErrorKind) {
        #[cfg(feature = "terse-errors")]
        {
            *self = Self::Known(_kind);
        }
    }

    /// Records that the input which ended was a region, so more input would not help.
    pub(crate) fn note_region(&mut self) {
        if *self == Self::Incomplete {
            self.note(ErrorKind::InvalidValue);
        }
    }

    /// Counts a list element that took no bits, and fails after [`MAX_EMPTY_ELEMENTS`] of them.
    pub(crate) fn count_empty_element(&mut self) -> CursorResult<()> {
        let before = if let Self::AfterEmptyElements(more) = *self { u32::from(more) + 1 } else { 0 };
        if before == MAX_EMPTY_ELEMENTS {
            self.note(ErrorKind::LimitExceeded);
            return Err(Abort);
        }
        *self = Self::AfterEmptyElements(before as u16);
        Ok(())
    }
}

#[inlined]
#[cfg(feature = "terse-errors")]
impl AbortCause {
    /// The error of a decoder whose input `is_region` or is not. `None` if the data may be valid.
    pub(crate) fn terse_reading(mut self, is_region: bool) -> Option<Error> {
        if is_region {
            self.note_region();
        }
        self.terse(ErrorKind::InvalidValue)
    }

    /// The error of an encoder. `None` if the value may be valid.
    pub(crate) fn terse_writing(self) -> Option<Error> {
        self.terse(ErrorKind::BufferFull)
    }

    fn terse(self, default: ErrorKind) -> Option<Error> {
        match self {
            Self::Invalid | Self::AfterEmptyElements(_) => Some(default),
            Self::Incomplete => Some(ErrorKind::Truncated),
            Self::NoFastPath => None,
            Self::Known(kind) => Some(kind),
        }
        .map(|kind| Error::new(kind, 0, format_args!("")))
    }
}

/// The result of a cursor operation.
pub type CursorResult<T> = Result<T, Abort>;

/// The reason given when a checksum covers more bytes than a diagnostic cursor can keep without an allocator.
pub(crate) const NEEDS_ALLOCATOR: &str = "a checksum this long needs the `alloc` feature here";
