//! The description of a layout, which the derive emits as a constant.
//!
//! A [`Schema`] holds the names, doc comments, offsets and sizes of a type's fields or variants. The compile-time
//! checks, the paths in errors, the diagrams and the dumps are all made from it, so they agree with each other. Your
//! own tools can read it too:
//!
//! ```
//! use bitlayout::BitLayout;
//!
//! #[derive(BitLayout)]
//! #[layout(bits = 8, order = msb)]
//! struct VersionAndLength {
//!     #[layout(bits = 4)] version: u8,
//!     /// In 32-bit words.
//!     #[layout(bits = 4)] length: u8,
//! }
//!
//! let length = &VersionAndLength::SCHEMA.fields[1];
//! assert_eq!((length.name, length.offset, length.doc), ("length", Some(4), "In 32-bit words."));
//! ```

pub(crate) mod build;
pub(crate) mod element;
pub(crate) mod extent;
pub(crate) mod path;
pub(crate) mod size;
pub(crate) mod spans;
pub(crate) mod tag_runs;
mod types;

#[cfg(feature = "alloc")]
pub(crate) use build::FieldDetails;
pub(crate) use build::{built_in, collection, convert, measure, own_order, span};
pub(crate) use element::Element;
pub(crate) use extent::Extent;
pub(crate) use path::PathSegment;
pub(crate) use size::MAX_TERMINATOR_BYTES;
pub use size::Size;
#[cfg(feature = "alloc")]
pub(crate) use tag_runs::TagRun;
pub(crate) use tag_runs::letter_order;
pub use types::{Field, Schema, Variant};

pub use crate::bits::{Endian, Order};
