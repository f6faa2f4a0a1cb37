//! The state that all layers of one diagnostic run share: the error, the limits, and a dump's trace.

use core::cell::{Cell, RefCell};
use core::fmt;

#[cfg(feature = "alloc")]
use super::trace::Trace;
use crate::error::{Error, ErrorKind, Limits};
use crate::protocol::{Abort, CursorResult, MAX_EMPTY_ELEMENTS};
use crate::schema::PathSegment;

/// The shared state of one diagnostic run.
pub(crate) struct Diagnosis {
    error: RefCell<Option<Error>>,
    pub(crate) max_depth: u32,
    pub(crate) depth: Cell<u32>,
    empty_elements: Cell<u32>,
    /// Whether the outermost layout has begun. Only that layout may be padded to whole bytes.
    pub(crate) is_in_layout: Cell<bool>,
    /// Whether the cursor is inside a region.
    pub(crate) is_limited: Cell<bool>,
    /// Whether a checksum was left out, because there is no allocator to record its bytes.
    pub(crate) lacks_checksum: Cell<bool>,
    /// After the input has ended too soon, a position in bits that it had to reach.
    pub(crate) needed: Cell<u64>,
    /// See `Sink::is_trial`.
    pub(crate) is_trial: bool,
    #[cfg(feature = "alloc")]
    pub(crate) trace: Option<RefCell<Trace>>,
}

impl Diagnosis {
    pub(crate) fn new(max_depth: u32) -> Self {
        Self {
            error: RefCell::new(None),
            max_depth,
            depth: Cell::new(0),
            empty_elements: Cell::new(0),
            is_in_layout: Cell::new(false),
            is_limited: Cell::new(false),
            lacks_checksum: Cell::new(false),
            needed: Cell::new(0),
            is_trial: false,
            #[cfg(feature = "alloc")]
            trace: None,
        }
    }

    /// The state for a part of a layout that was read earlier, and that left `depth_left` of the limit on depth.
    pub(crate) fn inside(depth_left: u32) -> Self {
        let max_depth = depth_left.max(Limits::new().depth);
        Self { depth: Cell::new(max_depth - depth_left), is_in_layout: Cell::new(true), ..Self::new(max_depth) }
    }

    pub(crate) fn for_writing(is_trial: bool) -> Self {
        Self { is_trial, ..Self::new(0) }
    }

    pub(crate) fn fail(&self, position: u64, kind: ErrorKind, reason: fmt::Arguments<'_>) -> Abort {
        self.error.replace(Some(Error::new(kind, position, reason)));
        Abort
    }

    pub(crate) fn count_empty_element(&self, position: u64) -> CursorResult<()> {
        if self.empty_elements.replace(self.empty_elements.get() + 1) < MAX_EMPTY_ELEMENTS {
            return Ok(());
        }
        let reason = format_args!("more than {MAX_EMPTY_ELEMENTS} elements take no bits");
        Err(self.fail(position, ErrorKind::LimitExceeded, reason))
    }

    /// Adds `segment` to the front of the error's path, as the failure passes through it.
    pub(crate) fn prepend_path(&self, segment: PathSegment) {
        if let Some(error) = &mut *self.error.borrow_mut()
            && segment.is_in_paths()
        {
            error.nest_in(format_args!("{segment}"));
        }
    }

    pub(crate) fn take_error(&self) -> Error {
        self.error.take().unwrap_or_else(|| Error::new(ErrorKind::Rejected, 0, format_args!("the codec stopped")))
    }
}
