//! Formats a dump as a table of text.
//!
//! The first element of a list is shown field by field. The others take a line each, or share
//! one if they are a byte or less.

use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::fmt;

use super::Dump;
use crate::api::diagram::{one_line, summary};
use crate::cursor::TraceNode;
use crate::error::Error;

const BYTES_PER_LINE: u64 = 8;
const SHARED_LINE_WIDTH: usize = 56;

#[derive(Default)]
struct DumpLine {
    position: u64,
    bits: String,
    data: String,
    field: String,
    value: String,
    comment: String,
}

impl TraceNode {
    fn is_element(&self) -> bool {
        self.name.ends_with(']')
    }

    fn is_small_element(&self) -> bool {
        self.name.starts_with('[') && !self.failed && (self.bits <= 8 || self.children.is_empty())
    }

    /// The node's value and those of its fields, on one line.
    fn brief(&self, with_names: bool) -> String {
        let fields = self.children.iter().map(|child| match child.brief(with_names) {
            brief if with_names && !brief.is_empty() && child.children.is_empty() && !child.is_element() => {
                format!("{} {brief}", child.name)
            }
            brief => brief,
        });
        let parts: Vec<_> = [self.value.clone()].into_iter().chain(fields).filter(|part| !part.is_empty()).collect();
        parts.join(if with_names { ", " } else { " " })
    }
}

fn join_path(parent: &str, name: &str) -> String {
    let dot = if parent.is_empty() || name.starts_with('[') { "" } else { "." };
    format!("{parent}{dot}{name}")
}

struct DumpTable<'a> {
    dump: &'a Dump<'a>,
    lines: Vec<DumpLine>,
    /// The doc comments that were already shown, so that each appears only once.
    documented: Vec<&'static str>,
}

impl DumpTable<'_> {
    fn hex(&self, bytes: core::ops::Range<u64>) -> String {
        let shown = self
            .dump
            .bytes
            .iter()
            .skip(bytes.start as usize)
            .take((bytes.end - bytes.start).min(BYTES_PER_LINE) as usize);
        let hex = shown.map(|byte| format!("{byte:02x}")).collect::<Vec<_>>().join(" ");
        if bytes.end - bytes.start > BYTES_PER_LINE { hex + " .." } else { hex }
    }

    fn data(&self, node: &TraceNode) -> String {
        match node.raw {
            Some(raw)
                if u64::from(raw.bits) == node.bits
                    && node.bits > 0
                    && node.bits <= 24
                    && !(node.bits | node.position).is_multiple_of(8) =>
            {
                format!("{:01$b}", raw.value, raw.bits as usize)
            }
            _ => self.hex(node.bytes.clone()),
        }
    }

    /// The reason to show under the node at `path`, if it is the innermost node that failed or it was marked as bad.
    fn failure_reason(&self, node: &TraceNode, path: &str) -> Option<&str> {
        let innermost = node.failed && !node.children.iter().any(|child| child.failed);
        let decoding = self.dump.error.as_ref().filter(|_| innermost).map(Error::reason);
        decoding.or(self.dump.fault.as_ref().filter(|(marked, _)| marked == path).map(|(_, reason)| reason.as_str()))
    }

    fn holds_mark(&self, path: &str) -> bool {
        self.dump.fault.as_ref().is_some_and(|(marked, _)| marked.starts_with(path))
    }

    fn add_all(&mut self, mut nodes: &[TraceNode], parent: &str, depth: usize) {
        let mut seen_element = false;
        while let [node, rest @ ..] = nodes {
            let shared = self.add_shared_line(nodes, parent, depth);
            if shared > 0 {
                nodes = &nodes[shared..];
                continue;
            }
            let path = join_path(parent, &node.name);
            let is_one_value = node.bits <= 8 && !node.value.is_empty();
            let folded = node.is_element()
                && (seen_element || is_one_value)
                && !node.failed
                && !self.holds_mark(&path)
                && node.bits <= 64;
            seen_element |= node.is_element();
            self.add(node, &path, depth, folded);
            nodes = rest;
        }
    }

    /// Puts a run of small elements on one line, and returns how many it took.
    fn add_shared_line(&mut self, nodes: &[TraceNode], parent: &str, depth: usize) -> usize {
        let (mut values, mut bits) = (Vec::<String>::new(), 0);
        for node in nodes.iter().take_while(|node| node.is_small_element()) {
            let path = join_path(parent, &node.name);
            let width: usize = values.iter().map(|value| value.len() + 2).sum();
            let full = bits + node.bits > BYTES_PER_LINE * 8 || width > SHARED_LINE_WIDTH && bits % 8 == 0;
            if full || self.dump.notes.contains_key(&path) || self.holds_mark(&path) {
                break;
            }
            values.push(node.brief(false));
            bits += node.bits;
        }
        let [first, .., last] = &nodes[..values.len()] else { return 0 };
        self.lines.push(DumpLine {
            position: first.position,
            bits: bits.to_string(),
            data: self.hex(first.bytes.start.min(last.bytes.start)..last.bytes.end.max(first.bytes.end)),
            field: format!("{:1$}{2}..={3}", "", depth * 2, first.name.trim_end_matches(']'), &last.name[1..]),
            value: values.join(", "),
            comment: String::new(),
        });
        values.len()
    }

    fn add(&mut self, node: &TraceNode, path: &str, depth: usize, folded: bool) {
        let is_leaf = folded || node.children.is_empty();
        let comment = match self.dump.notes.get(path) {
            Some(note) => one_line(note),
            None if self.documented.contains(&node.doc) => String::new(),
            None => {
                self.documented.push(node.doc);
                summary(node.doc)
            }
        };
        let comment =
            [node.remark, &comment].into_iter().filter(|part| !part.is_empty()).collect::<Vec<_>>().join("; ");
        self.lines.push(DumpLine {
            position: node.position,
            bits: if node.failed && (node.bits == 0 || !is_leaf) { String::new() } else { node.bits.to_string() },
            data: if is_leaf { self.data(node) } else { String::new() },
            field: format!("{:1$}{2}", "", depth * 2, if node.name.is_empty() { "(value)" } else { &node.name }),
            value: if folded { node.brief(node.bits > 8) } else { node.value.clone() },
            comment,
        });
        let failure_reason = self.failure_reason(node, path).map(ToString::to_string);
        if !folded {
            self.add_all(&node.children, path, depth + 1);
        }
        if let Some(reason) = failure_reason {
            self.add_error(&reason, path, depth);
        }
    }

    fn add_error(&mut self, reason: &str, path: &str, depth: usize) {
        let colon = if path.is_empty() { "" } else { ": " };
        let comment = format!("{:1$}^^^ {path}{colon}{2}", "", depth * 2, one_line(reason));
        self.lines.push(DumpLine { comment, ..DumpLine::default() });
    }
}

impl fmt::Display for Dump<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut table = DumpTable { dump: self, lines: Vec::new(), documented: Vec::new() };
        table.add_all(&self.nodes, "", 0);
        if table.lines.iter().all(|line| !line.field.is_empty()) {
            let fault = self.fault.as_ref().map(|(path, reason)| (path.as_str(), reason.as_str()));
            if let Some((path, reason)) = self.error.as_ref().map(|error| (error.path(), error.reason())).or(fault) {
                table.add_error(reason, path, 0);
            }
        }
        let widest = |cell: fn(&DumpLine) -> usize, min| table.lines.iter().map(cell).fold(min, usize::max);
        let (bits, data) = (widest(|line| line.bits.len(), 4), widest(|line| line.data.len(), 4));
        let field = widest(|line| line.field.chars().count(), 5);
        let byte = (self.base + self.bytes.len() as u64).to_string().len().max(6);
        writeln!(f, "{:>byte$}it  {:>bits$}  {:data$}  {:field$}  value", "byte.b", "bits", "data", "field")?;
        for line in &table.lines {
            if line.field.is_empty() {
                writeln!(f, "{:1$}{2}", "error", byte + bits + data + 8, line.comment)?;
                continue;
            }
            let bit = if line.position % 8 == 0 { String::new() } else { format!(".{}", line.position % 8) };
            let at = self.base + line.position / 8;
            let mut text = format!(
                "{at:byte$}{bit:2}  {:>bits$}  {:data$}  {:field$}  {}",
                line.bits, line.data, line.field, line.value
            );
            if !line.comment.is_empty() {
                text += if line.value.is_empty() { "; " } else { "  ; " };
                text += &line.comment;
            }
            writeln!(f, "{}", text.trim_end())?;
        }
        Ok(())
    }
}
