//! [`List`], the zero-copy list that decodes its elements on demand, and its iterator.

pub(crate) mod captures;
mod codec;
mod elements;
mod encoded;
mod iter;
mod list_type;
pub(crate) mod reader;

pub use iter::Iter;
pub use list_type::List;
pub use reader::Listable;
