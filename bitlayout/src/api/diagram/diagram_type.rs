//! The public diagram type, which collects schemas and hands them to a renderer.

use alloc::string::String;
use alloc::vec::Vec;

use super::{json, markdown, svg, text};
use crate::protocol::Layout;
use crate::schema::{Field, Schema};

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
    pub(super) schemas: Vec<&'static Schema>,
}

impl Diagram {
    /// The diagram of `T`.
    pub fn of<T: Layout>() -> Self {
        Self { schemas: Vec::new() }.and::<T>()
    }

    /// Adds `T`, and the layouts inside it, to the diagram.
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

    /// A single SVG image of all the types. A field's doc comment is its tooltip.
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

    /// Finds `schema` by the full name of its type, since equal constants need not share an address.
    pub(super) fn index_of(&self, schema: &Schema) -> Option<usize> {
        self.schemas.iter().position(|known| (known.type_name)() == (schema.type_name)())
    }
}
