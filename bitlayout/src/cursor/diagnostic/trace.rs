//! The tree of fields that a diagnostic source records for a dump.

use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::fmt;
use core::ops::Range;

use crate::bits::Word;
use crate::schema::PathSegment;

/// A field or an element, with its place in the input and its value.
#[derive(Default)]
pub(crate) struct TraceNode {
    pub(crate) name: String,
    pub(crate) doc: &'static str,
    pub(crate) remark: &'static str,
    /// The position of the field's first bit.
    pub(crate) position: u64,
    pub(crate) bits: u64,
    pub(crate) bytes: Range<u64>,
    pub(crate) value: String,
    /// The first integer that was taken for the field.
    pub(crate) raw: Option<Word>,
    /// For a field with a `span`, the offsets that it covers and the number of bits that it has there.
    place: Option<(Range<u64>, u64)>,
    pub(crate) failed: bool,
    pub(crate) children: Vec<TraceNode>,
}

/// Builds the tree as the source enters and leaves fields.
pub(crate) struct Trace {
    base: u64,
    root: TraceNode,
    /// The fields being read, outermost first, each with the offset at which it started.
    open: Vec<(TraceNode, PathSegment, u64)>,
}

impl Trace {
    pub(crate) fn new(base: u64) -> Self {
        Self { base, root: TraceNode::default(), open: Vec::new() }
    }

    fn current(&mut self) -> &mut TraceNode {
        self.open.last_mut().map_or(&mut self.root, |(node, ..)| node)
    }

    pub(crate) fn enter(&mut self, segment: PathSegment, offset: u64) {
        let field = segment.field();
        let name = field.map_or_else(|| segment.to_string(), |field| field.name.to_string());
        let (doc, remark) = field.map_or(("", ""), |field| (field.doc, field.remark()));
        self.open.push((TraceNode { name, doc, remark, ..TraceNode::default() }, segment, offset));
    }

    pub(crate) fn trace_value(&mut self, value: fmt::Arguments<'_>) {
        let node = self.current();
        node.value = value.to_string();
    }

    pub(crate) fn set_bit_range(&mut self, offsets: Range<u64>, bits: u64) {
        self.current().place = Some((offsets, bits));
    }

    pub(crate) fn record_bits(&mut self, value: u128, bits: u32) {
        self.current().raw.get_or_insert(Word::new(value, bits));
    }

    pub(crate) fn leave(&mut self, end: u64, ok: bool, locate: impl Fn(u64) -> u64) {
        let Some((mut node, segment, start)) = self.open.pop() else { return };
        let base = self.base;
        node.close(start, end, ok, |offset| base + locate(offset));
        let parent = self.current();
        match segment {
            // An element of planes has no bits of its own to show.
            PathSegment::Index(_) if ok && node.bits == 0 => {}
            PathSegment::Field { .. } if !segment.is_in_paths() => {
                (parent.value, parent.raw) = (node.value, node.raw);
                if parent.remark.is_empty() {
                    parent.remark = node.remark;
                }
                parent.children.append(&mut node.children);
            }
            _ => parent.children.push(node),
        }
    }

    /// Marks a field that was already read as the one that failed, as when it turns out to be a wrong checksum.
    pub(crate) fn mark_failed(&mut self, segment: PathSegment) {
        let (name, siblings) = (segment.field().map(|field| field.name), &mut self.current().children);
        if !siblings.iter().any(|node| node.failed)
            && let Some(node) = siblings.iter_mut().rfind(|node| Some(node.name.as_str()) == name)
        {
            node.failed = true;
        }
    }

    pub(crate) fn finish(mut self, name: &str, start: u64, end: u64, ok: bool) -> TraceNode {
        self.root.name = name.to_string();
        self.root.close(start, end, ok, |offset| self.base + offset);
        self.root
    }
}

impl TraceNode {
    fn close(&mut self, start: u64, end: u64, ok: bool, locate: impl Fn(u64) -> u64) {
        let (Range { start, end }, bits) = self.place.take().unwrap_or((start..end, end - start));
        (self.position, self.bits, self.failed) = (locate(start), bits, !ok);
        if self.bits > 0 {
            let (first, last) = (self.position / 8, locate(end - 1) / 8);
            self.bytes = first.min(last)..first.max(last) + 1;
        }
    }
}
