//! Erases a format's codec to function pointers that loop over whole batches.
//!
//! The layers above choose a format at run time. This way they pay for one indirect call and one choice of kernel for
//! each batch, and the codec is inlined into the loop.

use std::marker::PhantomData;

use super::{Batch, FormatCodec, Link, MAX_RECORD_BYTES, RecordRows, Spec, Unit, lines, too_large};
use crate::error::RecordFault;
use crate::kernel::{Job, Kernel, dispatch};

/// Records that are ready to be written.
#[derive(Default)]
pub(crate) struct EncodedRecords {
    pub(crate) bytes: Vec<u8>,
    /// For each record, where it ends in `bytes`, and how many positions it has.
    pub(crate) ends: Vec<(u32, u32)>,
}

impl EncodedRecords {
    pub(crate) fn clear(&mut self) {
        self.bytes.clear();
        self.ends.clear();
    }

    /// Makes a record of the bytes that were added since the last one.
    #[inline(always)]
    pub(crate) fn end_record(&mut self, positions: usize) {
        self.ends.push((self.bytes.len() as u32, positions as u32));
    }

    /// The bytes of all whole records.
    pub(crate) fn whole(&self) -> &[u8] {
        &self.bytes[..self.ends.last().map_or(0, |&(end, _)| end as usize)]
    }

    pub(crate) fn records(&self) -> impl Iterator<Item = &[u8]> {
        self.ends
            .iter()
            .scan(0, |start, &(end, _)| Some(&self.bytes[std::mem::replace(start, end as usize)..end as usize]))
    }
}

/// A fault in writing, and the `source` of the rows that caused it.
pub(crate) type EncodeFault = (u16, RecordFault);

/// A format's `Spec`, and its decoding and encoding loops.
pub(crate) struct FormatDriver {
    pub(crate) spec: Spec,
    decode: fn(Decoding<'_>) -> Result<(), RecordFault>,
    encode: fn(Encoding<'_>) -> Result<(), EncodeFault>,
}

impl FormatDriver {
    pub(crate) const fn of<C: FormatCodec>() -> Self {
        Self {
            spec: C::SPEC,
            decode: |work| dispatch(CodecJob::<C, _>(work, PhantomData)),
            encode: |work| dispatch(CodecJob::<C, _>(work, PhantomData)),
        }
    }

    /// Decodes records from `bytes[*at..]` until `batch` has `rows` rows or the bytes end. After a
    /// fault, `at` is the start of the bad record, and `batch` has as much of it as was read.
    pub(crate) fn decode(&self, bytes: &[u8], at: &mut usize, batch: &mut Batch, rows: u16) -> Result<(), RecordFault> {
        let decoded = (self.decode)(Decoding { bytes, at, batch, rows: rows.into() });
        decoded.map_err(|fault| if self.spec.wire.is_none() { lines::name_zero_byte(fault, bytes) } else { fault })
    }

    /// Decodes the one record at the start of `bytes` into a cleared `batch`, and returns its length.
    pub(crate) fn decode_one(&self, bytes: &[u8], batch: &mut Batch) -> Result<usize, RecordFault> {
        let mut at = 0;
        batch.clear();
        self.decode(bytes, &mut at, batch, 1).map(|()| at)
    }

    pub(crate) fn encode(&self, batch: &Batch, out: &mut EncodedRecords) -> Result<(), EncodeFault> {
        (self.encode)(Encoding { batch, out })
    }
}

/// The work `W`, to be done by the codec `C` with whichever kernel `dispatch` picks.
struct CodecJob<C, W>(W, PhantomData<C>);

struct Decoding<'a> {
    bytes: &'a [u8],
    at: &'a mut usize,
    batch: &'a mut Batch,
    rows: usize,
}

impl<C: FormatCodec> Job for CodecJob<C, Decoding<'_>> {
    type Output = Result<(), RecordFault>;

    #[inline(always)]
    fn run<K: Kernel>(self, kernel: K) -> Self::Output {
        let Decoding { bytes, at, batch, rows } = self.0;
        while batch.rows.len() < rows {
            *at += C::SPEC.framing.filler_len(&bytes[*at..]);
            let start = *at;
            if start == bytes.len() {
                break;
            }
            *at += C::decode(kernel, &bytes[start..], batch).map_err(|fault| fault.after(start))?;
            batch.spans.push(start..*at);
        }
        Ok(())
    }
}

struct Encoding<'a> {
    batch: &'a Batch,
    out: &'a mut EncodedRecords,
}

impl<C: FormatCodec> Job for CodecJob<C, Encoding<'_>> {
    type Output = Result<(), EncodeFault>;

    #[inline(always)]
    fn run<K: Kernel>(self, kernel: K) -> Self::Output {
        let Encoding { batch, out } = self.0;
        if const { matches!(C::SPEC.unit, Unit::Game) } {
            for record in batch.records() {
                encode_record::<C>(kernel, record, out)?;
            }
        } else {
            for record in batch.each_row() {
                if record.link() != Link::Empty {
                    encode_record::<C>(kernel, record, out)?;
                }
            }
        }
        Ok(())
    }
}

#[inline(always)]
fn encode_record<C: FormatCodec>(
    kernel: impl Kernel,
    record: RecordRows<'_>,
    out: &mut EncodedRecords,
) -> Result<(), EncodeFault> {
    let refusal = |fault| (record.rows[0].source, fault);
    if C::SPEC.needs_moves() && record.rows[0].lacks_move() {
        return Err(refusal(RecordFault::cannot_hold(format_args!(
            "{} holds moves, and the position has none",
            C::SPEC.name
        ))));
    }
    let start = out.bytes.len();
    C::encode(kernel, record, &mut out.bytes).map_err(refusal)?;
    if out.bytes.len() - start > MAX_RECORD_BYTES {
        return Err(refusal(too_large()));
    }
    out.end_record(record.positions());
    Ok(())
}
