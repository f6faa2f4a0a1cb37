//! Pictures and tables of a layout, made from its schema.

mod grid;
mod json;
mod markdown;
mod svg;
mod text;

use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec::Vec;

use crate::bits::{Endian, Order, mask};
use crate::protocol::Layout;
use crate::schema::{Field, Schema, Size, TagRun, Variant};

/// A layout and the layouts inside it, ready to be drawn.
///
/// Bits are numbered in reading order. Only the JSON keeps its form between releases.
///
/// ```
/// use bitlayout::{BitLayout, Diagram};
///
/// #[derive(BitLayout)]
/// #[layout(bits = 16, order = msb)]
/// struct Fragment {
///     #[layout(bits = 3)] flags: u8,
///     #[layout(bits = 13)] offset: u16,
/// }
///
/// assert!(Diagram::of::<Fragment>().to_text().contains("|flags|         offset          |"));
/// ```
#[derive(Clone, Debug)]
pub struct Diagram {
    schemas: Vec<&'static Schema>,
}

impl Diagram {
    /// The diagram of `T`.
    pub fn of<T: Layout>() -> Self {
        Self { schemas: Vec::new() }.and::<T>()
    }

    /// This diagram with `T` added.
    #[must_use]
    pub fn and<T: Layout>(mut self) -> Self {
        self.add(T::schema());
        self
    }

    /// Boxes in the style of an RFC, with a list of the fields under each.
    pub fn to_text(&self) -> String {
        self.schemas.iter().map(|schema| text::render(schema)).collect::<Vec<_>>().join("\n")
    }

    /// A Markdown table for each type.
    pub fn to_markdown(&self) -> String {
        self.schemas.iter().map(|schema| markdown::render(schema)).collect::<Vec<_>>().join("\n")
    }

    /// One SVG image. A field's doc comment is its tooltip.
    pub fn to_svg(&self) -> String {
        svg::render(&self.schemas)
    }

    /// The schemas as JSON: `{"version": 1, "types": [...]}`. Later releases may add keys.
    pub fn to_json(&self) -> String {
        json::render(self)
    }

    fn add(&mut self, schema: &'static Schema) {
        if self.index_of(schema).is_none() {
            self.schemas.push(schema);
            let fields = schema.fields.iter().chain(schema.variants.iter().flat_map(|variant| variant.fields));
            fields.filter_map(Field::nested).for_each(|nested| self.add(nested));
        }
    }

    /// By the full name of the type, as equal constants need not share an address.
    fn index_of(&self, schema: &Schema) -> Option<usize> {
        self.schemas.iter().position(|known| (known.type_name)() == (schema.type_name)())
    }
}

/// `Move: 16 bits, lowest bit first`
fn caption(schema: &Schema) -> String {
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

fn bits_label(size: Size) -> String {
    match (size.fixed_bits(), size.min_bits()) {
        (Some(bits), _) => bits.to_string(),
        (None, 0) => "varies".into(),
        (None, min) => format!("{min}+"),
    }
}

fn offset_label(field: &Field) -> String {
    field.offset.map_or_else(|| "-".into(), |offset| offset.to_string())
}

/// Letters as they are, a plain code in decimal, and a tag in binary, which shows its length.
fn tag_label(schema: &Schema, variant: &Variant) -> String {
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
