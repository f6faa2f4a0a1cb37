//! How a run of a cursor ends.

use bitlayout_derive::inlined;

#[cfg(feature = "terse-errors")]
use crate::error::Error;
use crate::error::ErrorKind;

/// Elements that take no bits are not bounded by the input, so a record may have this many.
pub(crate) const MAX_EMPTY_ELEMENTS: u32 = 1 << u16::BITS;

/// A failure. The cursor keeps the details.
///
/// It must stay empty. In an [`CursorResult`], a payload would share the first bytes of the value, and
/// the optimiser would then move an array there in pieces.
#[derive(Clone, Copy, Debug)]
pub struct Abort;

/// All that a fast cursor keeps of why it stopped.
#[derive(Clone, Copy, Default, PartialEq)]
pub enum AbortCause {
    /// The data is bad, or the output is full.
    #[default]
    Invalid,
    /// The same, after one more than this many elements that took no bits. Only a cause lasts as long as a run.
    AfterEmptyElements(u16),
    /// More input might have helped.
    Incomplete,
    /// The data may be sound, but only a careful cursor can tell.
    NoFastPath,
    /// As `Invalid`, where no careful cursor will come to tell the kind.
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

pub type CursorResult<T> = Result<T, Abort>;

pub(crate) const NEEDS_ALLOCATOR: &str = "a checksum this long needs the `alloc` feature here";
