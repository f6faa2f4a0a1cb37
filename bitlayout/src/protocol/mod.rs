//! Protocol.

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
