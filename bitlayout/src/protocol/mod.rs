//! The traits through which generated code, codecs and cursors work together.
//!
//! A *cursor* is a position in an input or an output: a [`Source`] when decoding, and a [`Sink`] when encoding. A
//! [`Codec`] is a small value that moves one field through any cursor. The derive implements [`Wire`], whose two
//! functions call one codec for each field, and [`Layout`], which has the type's schema.
//!
//! Since codecs and `Wire` are generic over the cursor, the same generated code decodes quickly, finds the place of an
//! error, feeds a dump, and measures a value. The cursors themselves are in the `cursor` layer.

mod abort;
#[cfg(feature = "alloc")]
mod boxed;
mod codec;
mod const_codec;
mod cursor;
mod elements;
mod extents;
mod layout;
mod list_items;
mod nested;
mod position;
mod sink;
mod size_plan;
mod source;
mod wire;

pub use abort::{Abort, AbortCause, CursorResult};
pub(crate) use abort::{MAX_EMPTY_ELEMENTS, NEEDS_ALLOCATOR};
#[cfg(feature = "alloc")]
pub(crate) use boxed::read_then_box;
pub use codec::{Codec, Form};
pub(crate) use codec::{evaluated, evaluated_at, write_or_count};
pub use const_codec::{ConstCodec, Getter};
pub use cursor::Cursor;
pub(crate) use elements::{fill_one_by_one, put_one_by_one, read_element};
pub use extents::{BySize, Deepest, Depth, ExtentAt, NestedExtent};
pub use layout::Layout;
pub use list_items::ListItems;
pub(crate) use list_items::write_delimited;
pub use nested::{Body, InlinedBody, Nested};
pub use position::InputPosition;
pub(crate) use position::inside_a_byte;
pub use sink::Sink;
pub(crate) use size_plan::{InnerSizes, SizePlanBuilder};
pub use size_plan::{Measured, SizePlan};
pub use source::Source;
pub use wire::{BorrowFrom, Borrows, NO_INPUT, Wire};
