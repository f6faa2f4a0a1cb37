//! Finding out, before they are written, whether elements would read back as their terminator.

use core::borrow::Borrow;

use bitlayout_derive::inlined;

use super::slice::Buffer;
use crate::protocol::{Abort, Codec, CursorResult, ListItems, Sink};

/// An output that compares what it is given with a terminator, and stops as soon as it can tell.
///
/// Lists inside the elements are not compared with their own terminators meanwhile. Writing them
/// does that, and doing it twice at each level would take exponential time.
pub(crate) struct TerminatorMatcher<'a> {
    terminator: &'a [u8],
    matched: usize,
    pub(crate) verdict: Option<bool>,
}

#[inlined]
impl<'a> TerminatorMatcher<'a> {
    pub(crate) fn new(terminator: &'a [u8]) -> Self {
        Self { terminator, matched: 0, verdict: None }
    }

    /// Writes what a decoder would see. It goes past the first element, as that may be shorter
    /// than the terminator.
    pub(crate) fn feed<T, C: Codec<T>, S: Sink>(
        sink: &mut S,
        mut items: impl ListItems<T>,
        terminator: &[u8],
        codec: &C,
    ) -> CursorResult<()> {
        while let Some(item) = items.next(sink)? {
            let start = sink.offset();
            codec.write(item.borrow(), sink)?;
            if sink.offset() == start {
                return Err(Abort);
            }
        }
        sink.put_bytes(terminator)
    }
}

#[inlined]
impl Buffer for TerminatorMatcher<'_> {
    const IS_TRIAL: bool = true;

    fn append(&mut self, bytes: &[u8]) -> CursorResult<()> {
        let wanted = &self.terminator[self.matched..];
        let len = wanted.len().min(bytes.len());
        let same = wanted[..len] == bytes[..len];
        self.matched += len;
        if same && len < wanted.len() {
            return Ok(());
        }
        self.verdict.get_or_insert(same);
        Err(Abort)
    }

    fn written(&self) -> usize {
        self.matched
    }

    fn truncated(self, len: usize) -> Self {
        Self { matched: len, verdict: None, ..self }
    }
}
