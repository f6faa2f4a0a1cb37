//! The annotated dump, which shows which bits of an input belong to which field.
//!
//! [`Dump`] decodes with the diagnostic cursor and keeps its trace of the fields, and `display` formats the trace as a
//! table. The type's real decoder does the reading, so a dump of damaged data fails where decoding does.

mod display;
mod dump_type;

pub use dump_type::Dump;
