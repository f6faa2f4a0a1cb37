//! The cursors that can say what went wrong.
//!
//! Each reads or writes in one order. A nested type of the other order gets a new cursor, a layer
//! on top of its container's, which passes it either whole bytes or one integer.

#[cfg(feature = "deku")]
mod deku;
mod diagnosis;
mod history;
mod layer;
mod lookahead;
mod run_count;
mod sink;
mod source;
mod task;
#[cfg(feature = "alloc")]
mod trace;
mod transfer;

#[cfg(feature = "deku")]
pub(crate) use deku::{DekuBitReader, DekuBitWriter, with_deku_reader, with_deku_writer};
pub(crate) use diagnosis::Diagnosis;
#[cfg(feature = "std")]
pub use run_count::diagnostic_runs;
pub(crate) use sink::DiagnosticSink;
pub(crate) use source::DiagnosticSource;
pub(crate) use task::{ReadTask, ValueToRead, ValueToWrite, WriteTask};
#[cfg(feature = "alloc")]
pub(crate) use trace::{Node, Trace};
#[cfg(any(feature = "std", feature = "deku"))]
pub(crate) use transfer::TransferError;
pub(crate) use transfer::{ReadBits, ReadBytes, WriteBits, WriteBytes};
