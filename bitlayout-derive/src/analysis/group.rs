//! The fields of a struct or of one variant, with the decisions that concern several of them.

use super::schedule::Schedule;
use crate::attr::AttrKey;
use crate::model::{Field, Layout, TypeShape, Variant};

/// A checked list of fields. `codegen` generates one sequence of reads and one of writes from each.
pub struct FieldGroup<'a> {
    pub layout: &'a Layout<'a>,
    pub fields: &'a [Field<'a>],
    /// The variant that has the fields, and its index. `None` for a struct.
    pub variant: Option<(usize, &'a Variant<'a>)>,
    pub schedule: Schedule,
}

impl FieldGroup<'_> {
    /// Whether field `index` holds the tag of a variant that has several.
    pub fn keeps_tag(&self, index: usize) -> bool {
        index == 0 && self.variant.is_some_and(|(_, variant)| variant.tags.are_kept())
    }

    /// How many of the first fields the encoder merges into one write. It merges plain integers, when one of them is
    /// `computed` and a field of variable size follows.
    pub fn head_len(&self) -> usize {
        let (mut len, mut bits, mut is_computed) = (0, 0, false);
        for field in self.fields {
            let is_plain = matches!(field.shape, TypeShape::Leaf(_))
                && field.primitive().is_some()
                && field.attrs.written.iter().all(|(key, _)| matches!(key, AttrKey::Bits | AttrKey::Computed));
            match field.literal_width() {
                Some(width @ 1..=56) if is_plain && bits + width <= 56 => bits += width,
                _ => break,
            }
            (len, is_computed) = (len + 1, is_computed || field.attrs.computed.is_some());
        }
        let is_head = len > 1 && is_computed && self.fields[len..].iter().any(|field| field.varying().is_some());
        if is_head && self.schedule.checksums.is_empty() && !self.keeps_tag(0) { len } else { 0 }
    }

    /// The end of the run of fixed-size fields that starts at `index`, if one bounds check should cover the run.
    ///
    /// Such a run follows a field of variable size. The caller of `__read` checks the bounds of the first run.
    pub fn bounds_check_end(&self, index: usize) -> Option<usize> {
        self.fields[index.checked_sub(1)?].varying()?;
        let end = index + self.fields[index..].iter().take_while(|field| field.varying().is_none()).count();
        (end - index > 1).then_some(end)
    }
}
