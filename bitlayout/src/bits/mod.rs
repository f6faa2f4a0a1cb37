//! Bit manipulation primitives: bit and byte orders, masks, shifts, loads, stores and searches.
//!
//! The module is the lowest layer of the crate, and knows nothing of layouts, cursors or errors. The fast and the
//! diagnostic cursors both build on it, so that they agree on where each bit goes. Hot functions take the bit order as
//! a `const MSB: bool` parameter, so that each order compiles to code with no branch on it.

mod bytes;
mod integer;
mod mapping;
mod order;
mod partial_byte;
mod search;
pub(crate) mod shifting;
mod span;
mod word;

pub(crate) use bytes::{load, store};
pub use integer::Integer;
pub use mapping::Mapping;
pub use order::{Endian, Order};
pub use partial_byte::PartialByte;
pub(crate) use search::{bits_before, find_terminator};
pub(crate) use shifting::ShiftedCopy;
pub use span::{BitRange, Span};
pub use word::Word;
pub(crate) use word::{extract, locate, mask, narrow_mask, overwrite, sign_extend, swap_bytes};
