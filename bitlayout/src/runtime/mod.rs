//! The machinery under generated code.
//!
//! The derive writes one `__read` and one `__write` for a type, generic over where the bits come
//! from or go. Each runs in two ways:
//!
//! - [`fast`] moves whole words and keeps no record of where it is. It can only succeed or stop.
//! - [`careful`] runs when that has stopped. It tracks positions and paths to say why, and it is
//!   also what feeds dumps and the deku backend.
//!
//! Both are a [`Source`] or a [`Sink`], and each attribute is a [`codec`] on top of those. `#[inlined]`
//! forces functions inline where debug assertions are off.

mod built_in;
pub(crate) mod careful;
mod check;
mod checksum;
pub(crate) mod codec;
pub(crate) mod constant;
mod cursor;
pub(crate) mod element;
pub mod entry;
pub(crate) mod exports;
pub(crate) mod expression;
pub(crate) mod extent;
pub(crate) mod fast;
mod features;
mod given_tag;
mod head;
mod in_place;
pub(crate) mod integer;
pub(crate) mod integer_form;
pub(crate) mod kernel;
pub(crate) mod lent;
mod measure;
mod methods;
mod packed_word;
mod padding;
mod read_back;
pub(crate) mod reentry;
pub(crate) mod schema_constructors;
mod scratch;
mod segment;
pub(crate) mod span;
mod steps;
mod stop;
pub(crate) mod stowed;
mod tag;
pub(crate) mod tag_runs;
pub(crate) mod wire;
pub(crate) mod word;
mod worked;

pub use cursor::{Cursor, Sink, Source};
pub use segment::Segment;
pub use stop::{Cause, Outcome, Stop};
pub use wire::Wire;
