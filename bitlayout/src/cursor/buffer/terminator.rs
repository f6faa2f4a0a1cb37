//! Finding out, before they are written, whether elements would read back as their terminator.

use core::borrow::Borrow;

use bitlayout_derive::inlined;

use super::slice::Buffer;
use crate::protocol::{Abort, Codec, CursorResult, ListItems, Sink};

/// A buffer that compares its bytes with a terminator, and aborts the sink as soon as it has the answer.
///
/// During this trial, lists inside the elements are not compared with their own terminators. The real write does that,
/// and doing it twice at each level would take exponential time.
pub(crate) struct TerminatorMatcher<'a> {
    terminator: &'a [u8],
    matched: usize,
    /// Whether the bytes start with the terminator, once that is known.
    pub(crate) is_match: Option<bool>,
}

#[inlined]
impl<'a> TerminatorMatcher<'a> {
    pub(crate) fn new(terminator: &'a [u8]) -> Self {
        Self { terminator, matched: 0, is_match: None }
    }

    /// Writes `items` and then `terminator`, as a decoder would see them. One element is not enough, since it may be
    /// shorter than the terminator.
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
        self.is_match.get_or_insert(same);
        Err(Abort)
    }

    fn written(&self) -> usize {
        self.matched
    }

    fn truncated(self, len: usize) -> Self {
        Self { matched: len, is_match: None, ..self }
    }
}
