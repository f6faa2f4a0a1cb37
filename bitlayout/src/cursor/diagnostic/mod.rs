//! The diagnostic cursors, which report the path, the position and the reason of an error.
//!
//! They are not generic, and move at most a byte at a time through a trait object, so they are compiled once. The deku
//! backend is these cursors on top of deku's `Reader` and `Writer`, so both backends give the same errors.
//!
//! Each cursor has one bit order. A nested type of the other order gets a new cursor, called a layer, on top of its
//! container's cursor. The container passes it either whole bytes or one integer.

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
pub(crate) use trace::{Trace, TraceNode};
#[cfg(any(feature = "std", feature = "deku"))]
pub(crate) use transfer::TransferError;
pub(crate) use transfer::{ReadBits, ReadBytes, WriteBits, WriteBytes};
