//! What a format provides, and what it works with.
//!
//! A format turns one record into rows of a [`Batch`], and the rows of one record into bytes.
//! Files, threads, detection, repair and the rest are built on that, once for all formats.

mod batch;
pub(crate) mod binary;
mod driver;
mod evidence;
mod framing;
pub(crate) mod games;
pub(crate) mod lines;
pub(crate) mod marker;
mod notes;
#[cfg(test)]
mod outline;
mod played;
mod reading;
mod record;
mod replay;
mod spec;
mod tally;
mod unused;

pub(crate) use batch::{Batch, Link, Row};
pub(crate) use driver::{Driver, Encoded, Refusal};
pub(crate) use evidence::{Evidence, GameEvidence};
pub(crate) use framing::{Blocks, Framing, MAX_RECORD_BYTES, Paragraphs, too_large};
pub(crate) use notes::{Note, Notes};
#[cfg(test)]
pub(crate) use outline::Outline;
pub(crate) use played::Played;
pub(crate) use reading::Reading;
pub(crate) use record::Record;
pub(crate) use replay::Replay;
pub(crate) use spec::{Feature, Features, Needs, Spec, Unit, Wire};
pub(crate) use tally::Tally;

use crate::error::Fault;
use crate::kernel::Kernel;

pub(crate) trait Codec {
    const SPEC: Spec;

    /// Adds the record at the start of `bytes` to `batch`, and returns its length.
    fn decode(kernel: impl Kernel, bytes: &[u8], batch: &mut Batch) -> Result<usize, Fault>;

    /// Appends a record.
    fn encode(kernel: impl Kernel, record: Record<'_>, out: &mut Vec<u8>) -> Result<(), Fault>;
}
