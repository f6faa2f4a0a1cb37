//! The interface that each format implements, and the code that the adapters share.
//!
//! A [`FormatCodec`] turns one record into rows of a [`Batch`], and the rows of one record into bytes. Its [`Spec`]
//! describes the format as data. Files, threads, detection and repair are built on those two, once for all formats.
//!
//! - The interface: `spec`, `framing`, `settings`, and `driver`, which loops a codec over a batch.
//! - Decoded data: `batch`, filled through `replay` or `played` and read through `record`.
//! - Helpers for binary formats: `binary`, `games`, `mover_score` and `unused_nibbles`. For text: `lines`.
//! - Counts: `tally`, `notes` and `evidence`.

mod batch;
pub(crate) mod binary;
mod driver;
mod evidence;
mod framing;
pub(crate) mod games;
pub(crate) mod lines;
pub(crate) mod mover_score;
mod notes;
mod played;
mod record;
mod replay;
mod settings;
#[cfg(test)]
mod snapshot;
mod spec;
mod tally;
mod unused_nibbles;

pub(crate) use batch::{Batch, Link, Row};
pub(crate) use driver::{EncodeFault, EncodedRecords, FormatDriver};
pub(crate) use evidence::{GameEvidence, SideEvidence};
pub(crate) use framing::{Blocks, Framing, MAX_RECORD_BYTES, MultiLine, too_large};
pub(crate) use notes::{SummaryNote, SummaryNotes};
pub(crate) use played::PlayedPosition;
pub(crate) use record::RecordRows;
pub(crate) use replay::Replay;
pub(crate) use settings::ReadSettings;
#[cfg(test)]
pub(crate) use snapshot::DecodeSnapshot;
pub(crate) use spec::{Feature, Features, Needs, Spec, Unit, WireSpec};
pub(crate) use tally::RecordTally;

use crate::error::RecordFault;
use crate::kernel::Kernel;

/// Decodes and encodes single records of one format. A record is a game or a position, as `Spec::unit` says.
pub(crate) trait FormatCodec {
    const SPEC: Spec;

    /// Adds the record at the start of `bytes` to `batch`, and returns its length.
    fn decode(kernel: impl Kernel, bytes: &[u8], batch: &mut Batch) -> Result<usize, RecordFault>;

    /// Appends a record.
    fn encode(kernel: impl Kernel, record: RecordRows<'_>, out: &mut Vec<u8>) -> Result<(), RecordFault>;
}
