//! Pictures and tables of a layout, as text, Markdown, SVG or JSON.
//!
//! [`Diagram`] collects the schemas of a type and of the types inside it, and each output format has a module that
//! renders them. A diagram is made from the schema that the derive emits with the codec, so it cannot drift from the
//! code.

mod diagram_type;
mod grid;
mod json;
mod labels;
mod markdown;
mod svg;
mod text;

pub use diagram_type::Diagram;
pub(crate) use labels::{one_line, summary};
