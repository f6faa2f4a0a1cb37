//! Captures everything that a decoder produces for a record, so that tests can compare two decoders.

use cozy_chess::Square;

use super::Batch;
use crate::chess::Entry;
use crate::error::{Error, RecordFault};

#[derive(Debug, PartialEq)]
pub(crate) struct DecodeSnapshot {
    /// The record's length, or where and what its fault is.
    result: Result<usize, (usize, String)>,
    rows: Vec<(Entry, Option<Square>, u8)>,
    counts: String,
}

impl DecodeSnapshot {
    pub(crate) fn of(decode: impl FnOnce(&mut Batch) -> Result<usize, RecordFault>) -> Self {
        let mut batch = Batch::default();
        let result = decode(&mut batch).map_err(|fault| (fault.byte(), Error::from(fault).to_string()));
        let rows = batch.rows.iter().map(|row| (row.entry, row.entry.position.stored_en_passant(), row.link as u8));
        let counts = format!("{:?}", (batch.games, batch.notes, batch.evidence, batch.contrary));
        Self { result, rows: rows.collect(), counts }
    }

    pub(crate) fn is_valid(&self) -> bool {
        self.result.is_ok()
    }
}
