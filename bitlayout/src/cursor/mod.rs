//! The implementations of [`Source`](crate::protocol::Source) and [`Sink`](crate::protocol::Sink).
//!
//! - [`fast`] cursors move whole words and track nothing. They can only succeed or abort.
//! - [`diagnostic`] cursors move a byte at a time, and know the path and the bit of an error. They also feed dumps, and
//!   run on top of deku for that backend.
//! - The [`measuring`] cursor counts the bits of a value, so that its size can be written before it.
//!
//! The other modules serve those three: [`buffer`] has the destinations for bytes, `stream` the input from a reader,
//! and [`erased`] the non-generic cursors that custom codecs use.

mod buffer;
mod diagnostic;
mod erased;
mod fast;
mod measuring;
#[cfg(feature = "std")]
mod stream;

pub use buffer::ScratchBuffer;
#[cfg(feature = "alloc")]
pub(crate) use buffer::VecBuffer;
pub(crate) use buffer::{Buffer, Discard, SliceBuffer};
#[cfg(feature = "std")]
pub use diagnostic::diagnostic_runs;
#[cfg(feature = "deku")]
pub(crate) use diagnostic::{DekuBitReader, DekuBitWriter, TransferError, with_deku_reader, with_deku_writer};
pub(crate) use diagnostic::{
    Diagnosis, DiagnosticSink, DiagnosticSource, ReadBits, ReadBytes, ReadTask, ValueToRead, ValueToWrite, WriteBits,
    WriteBytes, WriteTask,
};
#[cfg(feature = "alloc")]
pub(crate) use diagnostic::{Trace, TraceNode};
pub use erased::{ErasedSink, ErasedSource};
pub use fast::BitSlice;
pub(crate) use fast::{ByteOutput, FastInput, FastOutput, FastSink, FastSource, IndexedSlice};
#[cfg(feature = "std")]
pub(crate) use stream::{ReadBuffer, StreamInput};
