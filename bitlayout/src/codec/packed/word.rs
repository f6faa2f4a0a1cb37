//! The word that a layout's generated `const` conversions split into fields and build from them.
//!
//! Every small layout has those conversions, whether or not a packed type uses them. To keep them short they make one
//! call for each field, and the optimiser folds the positions from the schema.

use bitlayout_derive::inlined;

use super::bit_field::BitField;
use super::built_in::{fitted, widened};
use crate::bits::Order;
use crate::schema::{Schema, convert};

/// Whether a layout fits the word that `const` conversions use.
pub const fn is_word(schema: &Schema) -> bool {
    schema.size.is_within(128)
}

/// Marks a branch that a valid code never takes.
#[inlined]
pub const fn no_value() -> ! {
    panic!("the code was checked")
}

/// A layout's bits, with the schema that locates its fields.
#[derive(Clone, Copy)]
pub struct ConstWord {
    schema: &'static Schema,
    variant: usize,
    word: u128,
    /// Whether every value that was stored has fitted.
    is_valid: bool,
    outer: Order,
    /// The bit order of the layout's fields.
    pub order: Order,
}

#[inlined]
impl ConstWord {
    /// The word of `code`, as a container of the order `outer` stores it.
    pub const fn new(schema: &'static Schema, code: u128, outer: Order) -> Self {
        let order = if let Some(own) = schema.order { own } else { outer };
        Self { schema, variant: 0, word: convert(code, schema, outer), is_valid: true, outer, order }
    }

    /// Selects the variant whose fields the other methods address.
    pub const fn variant(self, variant: usize) -> Self {
        Self { variant, ..self }
    }

    const fn slot(&self, index: usize) -> BitField {
        let Schema { fields, variants, .. } = *self.schema;
        BitField::of(self.schema, &(if variants.is_empty() { fields } else { variants[self.variant].fields })[index])
    }

    const fn tag_slot(&self) -> BitField {
        BitField::at(0, self.schema.variants[0].tag_bits, self.schema.size.min_bits())
    }

    /// The enum's tag.
    pub const fn tag(&self) -> u64 {
        self.tag_slot().get(self.word, self.order) as u64
    }

    /// The code of field `index`.
    pub const fn get(&self, index: usize) -> u128 {
        self.slot(index).get(self.word, self.order)
    }

    /// Field `index` as an integer, sign-extended if it `is_signed`.
    pub const fn integer(&self, index: usize, is_signed: bool) -> u128 {
        widened(self.get(index), self.slot(index).bits, is_signed)
    }

    /// Stores the enum's tag.
    pub const fn with_tag(self, tag: u64) -> Self {
        Self { word: self.tag_slot().set(self.word, tag as u128, self.order), ..self }
    }

    /// Stores the code of field `index`. `None` makes the word invalid.
    pub const fn with(self, index: usize, code: Option<u128>) -> Self {
        let slot = self.slot(index);
        match code {
            // Written as a choice between two bytes, a flag merges with the test that computed it.
            Some(code) if slot.bits == 1 && self.schema.size.is_within(8) => {
                let (byte, flag) = (self.word as u8, slot.set(0, 1, self.order) as u8);
                Self { word: (if code != 0 { byte | flag } else { byte }) as u128, ..self }
            }
            Some(code) => Self { word: slot.set(self.word, code, self.order), ..self },
            None => self.only_if(false),
        }
    }

    /// Stores an integer in field `index`. One that does not fit makes the word invalid.
    pub const fn with_integer(self, index: usize, wide: u128, is_signed: bool) -> Self {
        self.with(index, fitted(wide, self.slot(index).bits, is_signed))
    }

    /// Makes the word invalid unless `condition` is true.
    pub const fn only_if(self, condition: bool) -> Self {
        Self { is_valid: self.is_valid & condition, ..self }
    }

    /// The word as the container stores it, or `None` if it is invalid.
    pub const fn code(self) -> Option<u128> {
        if self.is_valid { Some(convert(self.word, self.schema, self.outer)) } else { None }
    }
}
