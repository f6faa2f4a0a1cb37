//! Keeps a game within one chunk and one batch, for formats in which each of its positions is a record.

use crate::adapters::Format;
use crate::adapters::codec::{Batch, Link};
use crate::error::RecordFault;

/// Where the last game starts among whole `records`. Damage counts as a start.
pub(super) fn last_game_start(format: Format, records: &[u8]) -> usize {
    let start_before = |end: usize| format.spec().framing.whole_len(&records[..end.saturating_sub(1)]);
    let (mut batch, mut start, mut end) = (Batch::default(), start_before(records.len()), records.len());
    batch.settings.joins = true;
    while start > 0 {
        let earlier = start_before(start);
        batch.clear();
        let decoded = format.driver().decode(&records[..end], &mut { earlier }, &mut batch, 2);
        if decoded.is_err() || batch.rows.last().is_none_or(|row| row.link != Link::Next) {
            break;
        }
        (start, end) = (earlier, start);
    }
    start
}

/// Decodes on from `at` to the end of the last game in `batch`, or as far as a batch can hold.
pub(super) fn finish_game(format: Format, bytes: &[u8], at: &mut usize, batch: &mut Batch) -> Result<(), RecordFault> {
    for rows in batch.rows.len() as u16..u16::MAX {
        let notes = batch.notes;
        format.driver().decode(bytes, at, batch, rows + 1)?;
        if batch.rows.len() == usize::from(rows) {
            break;
        }
        if let Some(start) = batch.put_back_new_game() {
            (*at, batch.notes) = (start, notes);
            break;
        }
    }
    Ok(())
}
