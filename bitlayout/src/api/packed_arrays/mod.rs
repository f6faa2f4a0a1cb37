//! Arrays that stay packed in memory, so that a hot path need not unpack them.
//!
//! [`Nibbles`] and [`Planes`] encode to the same bits as ordinary arrays, but hold their elements in a few 64-bit
//! words. Decoding moves whole words, and validates elements of up to four bits all at once with bit-sliced (SWAR)
//! logic. An element is converted to its type only when it is accessed.

mod elements;
mod nibbles;
mod planes;
mod shared_impls;

pub use nibbles::Nibbles;
pub use planes::Planes;
