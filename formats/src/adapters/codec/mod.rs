//! What a format provides, and what it works with.
//!
//! A format turns one record into rows of a [`Batch`], and the rows of one record into bytes.
//! Files, threads, detection, repair and the rest are built on that, once for all formats.

mod batch;
pub(crate) mod binary;
mod driver;
pub(crate) mod lines;
mod notes;
mod spec;

pub(crate) use batch::{Batch, Link, Record, Replay, Row, check_length};
pub(crate) use driver::{Driver, Encoded, Refusal};
pub(crate) use notes::{Note, Notes};
pub(crate) use spec::{Feature, Features, Framing, Needs, Spec, Unit, Wire};

use crate::error::Fault;
use crate::kernel::Kernel;

/// The most moves, of either side, in one game: what a binpack chain can hold.
pub(crate) const MAX_PLIES: usize = 1 << 16;

/// The most bytes in one game or one line.
pub(crate) const MAX_RECORD_BYTES: usize = 8 << 20;

pub(crate) trait Codec {
    const SPEC: Spec;

    /// Adds the record at the start of `bytes` to `batch`, and returns its length.
    fn decode(kernel: impl Kernel, bytes: &[u8], batch: &mut Batch) -> Result<usize, Fault>;

    /// Appends a record.
    fn encode(kernel: impl Kernel, record: Record<'_>, out: &mut Vec<u8>) -> Result<(), Fault>;
}
