//! The short texts for sizes, offsets, tags and doc comments that the renderers share.

use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec::Vec;

use crate::bits::{Endian, Order, mask};
use crate::schema::{Field, Schema, Size, TagRun, Variant};

/// Describes a type's size and order, such as `16 bits, lowest bit first`.
pub(super) fn caption(schema: &Schema) -> String {
    let order = match schema.order {
        Some(Order::Lsb) => ", lowest bit first",
        Some(Order::Msb) => ", highest bit first",
        None => "",
    };
    let endian = match schema.endian {
        Some(Endian::Little) => " in a little-endian word",
        Some(Endian::Big) => " in a big-endian word",
        None => "",
    };
    format!("{}{order}{endian}", schema.size)
}

pub(super) fn bits_label(size: Size) -> String {
    match (size.fixed_bits(), size.min_bits()) {
        (Some(bits), _) => bits.to_string(),
        (None, 0) => "varies".into(),
        (None, min) => format!("{min}+"),
    }
}

pub(super) fn offset_label(field: &Field) -> String {
    field.offset.map_or_else(|| "-".into(), |offset| offset.to_string())
}

/// Formats a variant's tags: byte strings as text, and numbers in decimal, or in binary if the enum's tags differ in
/// width.
pub(super) fn tag_label(schema: &Schema, variant: &Variant) -> String {
    let is_plain = schema.variants.iter().all(|other| other.tag_bits == variant.tag_bits);
    let number = |tag: u64| match tag & mask(variant.tag_width()) as u64 {
        tag if variant.tag_bits == 0 => (tag as i64).to_string(),
        tag if is_plain => tag.to_string(),
        tag => format!("{tag:#0width$b}", width = variant.tag_bits + 2),
    };
    let label = |run: TagRun| match run {
        TagRun { letters: 0, more: 0, first } => number(first),
        TagRun { letters: 0, more, first } => format!("{}..={}", number(first), number(first.wrapping_add(more))),
        TagRun { letters, first, .. } => format!("\"{}\"", first.to_be_bytes()[8 - letters as usize..].escape_ascii()),
    };
    let labels: Vec<_> = variant.all_runs().map(label).collect();
    if labels.is_empty() { "other".into() } else { labels.join(", ") }
}

/// The text with line breaks and control characters as single spaces.
pub(crate) fn one_line(text: &str) -> String {
    let words = text.split(|letter: char| {
        letter.is_whitespace() || letter.is_control() || matches!(letter, '\u{fffe}' | '\u{ffff}')
    });
    words.filter(|word| !word.is_empty()).collect::<Vec<_>>().join(" ")
}

/// The first paragraph of a doc comment, on one line.
pub(crate) fn summary(doc: &str) -> String {
    one_line(doc.split("\n\n").next().unwrap_or_default())
}
