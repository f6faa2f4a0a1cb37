//! Offsets and padding of fields that are placed with `span`.

use super::types::Field;
use crate::bits::Order;

/// The number of bits before the spans of `fields`: `start`, plus the first field if it holds the tag.
pub const fn head_bits(start: usize, fields: &[Field]) -> u32 {
    (start
        + if let [first, ..] = fields
            && first.span().0.is_empty()
        {
            first.size.min_bits()
        } else {
            0
        }) as u32
}

/// Like [`place`](super::build::place), for fields with spans in a word of `total` bits. Bits that no span covers
/// become padding before the piece that is read next, or after the last piece.
pub const fn place_spans<const N: usize>(
    start: usize,
    total: usize,
    order: Order,
    mut fields: [Field; N],
) -> [Field; N] {
    let (head, total) = (head_bits(start, &fields), total as u32);
    let (mut masks, mut index, mut sum) = ([0; N], 0, start);
    while index < N {
        let span = fields[index].span();
        masks[index] = span.mask();
        fields[index].offset = Some(if span.0.is_empty() { start } else { span.offsets(total, order).0 as usize });
        (index, sum) = (index + 1, sum + fields[index].size.min_bits());
    }
    let (mut offset, mut gap, mut last) = (head, 0, 0);
    while offset < total && total <= 128 {
        let (bit, mut owner) = (if order.is_msb() { total - 1 - offset } else { offset }, 0);
        while owner < N && masks[owner] >> bit & 1 == 0 {
            owner += 1;
        }
        if owner < N {
            fields[owner].pad_before += gap;
            (sum, gap, last) = (sum + gap, 0, owner);
        } else {
            gap += 1;
        }
        offset += 1;
    }
    fields[last].pad_after = gap;
    // Spans that do not add up get a compile error of their own, so other checks stay silent.
    fields[last].size.broken |= sum + gap != total as usize;
    fields
}
