//! The fast cursors, which move a word at a time.
//!
//! Everything here inlines into the generated function, where widths and offsets become constants. [`FastSource`] and
//! [`FastSink`] have the logic, and are generic over where the bits are: a [`FastInput`] or a [`FastOutput`].
//!
//! A fast cursor may also abort on valid data for which it has no fast path, with `AbortCause::NoFastPath`. The
//! diagnostic cursor then does the work. `docs/performance.md` lists those cases.

mod batching;
mod bulk;
mod indexed;
mod input;
mod output;
mod searching;
mod sink;
mod sink_bytes;
mod source;
mod source_bytes;
mod strategy;

pub(crate) use indexed::IndexedSlice;
pub use input::BitSlice;
pub(crate) use input::FastInput;
pub(crate) use output::{ByteOutput, FastOutput};
pub(crate) use sink::FastSink;
pub(crate) use source::FastSource;
