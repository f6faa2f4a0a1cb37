//! Where a field lies in the integer that its type packs to.

use bitlayout_derive::inlined;

use crate::bits::{Order, Span, mask};
use crate::schema::{Field, Schema};

/// The position of a field in a word: its `span`, or else its offset and its width.
#[derive(Clone, Copy)]
pub struct BitField {
    span: Span,
    /// The number of bits that are read before the field. `after` are those read after it. A `span` overrides both.
    before: u32,
    after: u32,
    pub(super) bits: u32,
}

#[inlined]
impl BitField {
    /// The position of `field` in the layout `schema`.
    pub const fn of(schema: &Schema, field: &Field) -> Self {
        let before = if let Some(offset) = field.offset { offset } else { 0 };
        Self { span: field.span(), ..Self::at(before, field.size.min_bits(), schema.size.min_bits()) }
    }

    /// A field of `bits` at `offset` in a word of `total` bits.
    pub const fn at(offset: usize, bits: usize, total: usize) -> Self {
        let after = total.saturating_sub(offset.saturating_add(bits)) as u32;
        Self { span: Span(&[]), before: offset as u32, after, bits: bits as u32 }
    }

    const fn low(self, order: Order) -> u32 {
        if order.is_msb() { self.after } else { self.before }
    }

    /// Extracts the field's code from `word`.
    pub const fn get(self, word: u128, order: Order) -> u128 {
        if self.span.0.is_empty() {
            word.unbounded_shr(self.low(order)) & mask(self.bits)
        } else {
            self.span.gather(word)
        }
    }

    /// Returns `word` with the field replaced by `code`, which must fit.
    pub const fn set(self, word: u128, code: u128, order: Order) -> u128 {
        if self.span.0.is_empty() {
            word & !mask(self.bits).unbounded_shl(self.low(order)) | code.unbounded_shl(self.low(order))
        } else {
            word & !self.span.mask() | self.span.scatter(code)
        }
    }
}
