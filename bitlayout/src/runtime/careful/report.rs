//! What the layers of one careful run share: the error, the limits, and a dump's trace.

use core::cell::{Cell, RefCell};
use core::fmt;

#[cfg(feature = "alloc")]
use crate::dump::Trace;
use crate::runtime::stop::MAX_EMPTY_ELEMENTS;
use crate::runtime::{Outcome, Segment, Stop};
use crate::{Error, ErrorKind, Limits};

pub(crate) struct Report {
    error: RefCell<Option<Error>>,
    pub(super) max_depth: u32,
    pub(super) depth: Cell<u32>,
    empty_elements: Cell<u32>,
    /// The outermost layout has begun. Only that one may be padded to whole bytes.
    pub(super) is_in_layout: Cell<bool>,
    /// The cursor is inside a region.
    pub(super) is_fenced: Cell<bool>,
    /// A checksum was left out, as there is no allocator to keep its bytes.
    pub(super) lacks_checksum: Cell<bool>,
    /// Once the input has ended too soon, a position that it had to reach.
    pub(crate) needed: Cell<u64>,
    /// As for a sink.
    pub(super) is_trial: bool,
    #[cfg(feature = "alloc")]
    pub(crate) trace: Option<RefCell<Trace>>,
}

impl Report {
    pub(crate) fn new(max_depth: u32) -> Self {
        Self {
            error: RefCell::new(None),
            max_depth,
            depth: Cell::new(0),
            empty_elements: Cell::new(0),
            is_in_layout: Cell::new(false),
            is_fenced: Cell::new(false),
            lacks_checksum: Cell::new(false),
            needed: Cell::new(0),
            is_trial: false,
            #[cfg(feature = "alloc")]
            trace: None,
        }
    }

    /// For what lies inside a layout that was read earlier, and left this much depth.
    pub(crate) fn inside(depth_left: u32) -> Self {
        let max_depth = depth_left.max(Limits::new().depth);
        Self { depth: Cell::new(max_depth - depth_left), is_in_layout: Cell::new(true), ..Self::new(max_depth) }
    }

    pub(crate) fn for_trial() -> Self {
        Self { is_trial: true, ..Self::new(0) }
    }

    pub(super) fn fail(&self, position: u64, kind: ErrorKind, reason: fmt::Arguments<'_>) -> Stop {
        self.error.replace(Some(Error::new(kind, position, reason)));
        Stop
    }

    pub(super) fn count_empty_element(&self, position: u64) -> Outcome<()> {
        if self.empty_elements.replace(self.empty_elements.get() + 1) < MAX_EMPTY_ELEMENTS {
            return Ok(());
        }
        let reason = format_args!("more than {MAX_EMPTY_ELEMENTS} elements take no bits");
        Err(self.fail(position, ErrorKind::LimitExceeded, reason))
    }

    /// Adds `segment` to the front of the error's path, as the failure passes through it.
    pub(super) fn unwind(&self, segment: Segment) {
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
