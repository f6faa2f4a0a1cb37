//! The order in which checksums can be computed, when one covers another.

use crate::attr::{AttrKey, value};
use crate::model::{Field, FieldRange};
use crate::syntax::refuse;

/// A checksum field, and when its value can be computed.
pub struct ScheduledChecksum {
    pub field: usize,
    pub over: FieldRange,
    /// The field after which every byte that the checksum covers has its final value.
    pub ready_after: usize,
}

/// The checksums, each after those that lie in its range.
pub fn in_order(fields: &[Field]) -> syn::Result<Vec<ScheduledChecksum>> {
    let mut waiting = Vec::new();
    for (field, over) in fields.iter().enumerate().filter_map(|(index, field)| Some((index, value(&field.attrs.over)?)))
    {
        let over = FieldRange::parse(over, fields, AttrKey::Over.row().name)?;
        waiting.push(ScheduledChecksum { field, ready_after: over.last, over });
    }
    let mut ordered: Vec<ScheduledChecksum> = Vec::new();
    while let Some(first) = waiting.first() {
        let covers = |outer: &ScheduledChecksum, inner: &ScheduledChecksum| {
            inner.field != outer.field && outer.over.indexes().contains(&inner.field)
        };
        let Some(index) = waiting.iter().position(|outer| !waiting.iter().any(|inner| covers(outer, inner))) else {
            let message = "this range covers another checksum that covers this one; leave one out of the other's range";
            return refuse(&first.over.tokens, message);
        };
        let mut next = waiting.remove(index);
        let covered = ordered.iter().filter(|inner| covers(&next, inner)).map(|inner| inner.ready_after);
        next.ready_after = covered.fold(next.ready_after, usize::max);
        if let Some(when) = fields[next.field].attrs.when.as_ref().filter(|_| next.ready_after >= next.field) {
            let message = "a checksum with `when` must come after the fields that it covers; move it, or remove `when`";
            return refuse(&when.key, message);
        }
        ordered.push(next);
    }
    Ok(ordered)
}
