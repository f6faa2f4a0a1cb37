//! Cursors.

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
pub(crate) use diagnostic::{Node, Trace};
pub use erased::{ErasedSink, ErasedSource};
pub use fast::BitSlice;
pub(crate) use fast::{ByteOutput, FastInput, FastOutput, FastSink, FastSource, IndexedSlice};
#[cfg(feature = "std")]
pub(crate) use stream::{ReadBuffer, StreamInput};
