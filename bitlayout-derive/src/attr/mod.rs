//! The attributes of `#[layout(...)]`: which exist, where each goes, and how it is parsed.
//!
//! Every attribute is one row of `table`. The rest of the crate refers to an attribute by its field of [`Attrs`], by
//! its [`AttrKey`], or by an [`AttrProperty`] that its row lists, and never by a string.
//!
//! - `table`: the rows.
//! - `row`: the columns of a row, and the macro that turns the rows into [`AttrKey`] and [`Attrs`].
//! - `value`: the kinds of value, each with its parser.
//! - `parse`: reads the attributes of a type, a variant or a field.
//! - `place`: where attributes go, and the hint for one that is misplaced or misspelt.
//! - `query`: looks up parsed attributes, and applies the table's requirements and conflicts.

mod parse;
mod place;
mod query;
mod row;
mod table;
mod value;

pub use place::AttrPlace;
pub use query::{Attr, key, refuse_conflict, value};
pub use row::AttrProperty;
pub use table::{AttrKey, Attrs};
pub use value::{Backend, Endian, Order, OrderValue, Parameter};
