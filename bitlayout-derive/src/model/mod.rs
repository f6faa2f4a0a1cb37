//! The description of a declaration, built from its syntax tree and its parsed attributes.
//!
//! The model answers questions about one type, variant or field. Building it reports the mistakes that leave no
//! description to give, such as a `Vec` with no end; `analysis` finds the rest.
//!
//! - `layout`, `variant` and `field`: the declaration and its parts.
//! - `shape`: a field's type as nested layers, each with the attributes that apply to it.
//! - `tags`, `span`, `ranges` and `repr`: the values of `tag`, `span`, `over` and `computed`, and `#[repr(...)]`.

mod field;
mod layout;
mod ranges;
mod repr;
mod shape;
mod span;
mod tags;
mod variant;

pub use field::{Borrowing, Field, range_bounds, variable_name};
pub use layout::Layout;
pub use ranges::{FieldRange, Formula, Query};
pub use shape::TypeShape;
pub use tags::{TagEntry, TagSet};
pub use variant::Variant;
