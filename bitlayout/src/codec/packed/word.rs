//! The integer of a nested layout, as its generated conversions take it apart and put it together.
//!
//! Every small layout has those, whether or not a packed type uses them. So they are a call for each field, and the
//! optimiser works out the rest from the schema.

use bitlayout_derive::inlined;

use super::bit_field::BitField;
use super::built_in::{fitted, widened};
use crate::bits::Order;
use crate::schema::{Schema, convert};

pub const fn is_word(schema: &Schema) -> bool {
    schema.size.is_within(128)
}

#[inlined]
pub const fn no_value() -> ! {
    panic!("the code was checked")
}

#[derive(Clone, Copy)]
pub struct ConstWord {
    schema: &'static Schema,
    variant: usize,
    word: u128,
    /// All that was put in has fitted.
    is_sound: bool,
    outer: Order,
    /// That of its fields.
    pub order: Order,
}

#[inlined]
impl ConstWord {
    /// From the `code` that a container of the order `outer` holds.
    pub const fn new(schema: &'static Schema, code: u128, outer: Order) -> Self {
        let order = if let Some(own) = schema.order { own } else { outer };
        Self { schema, variant: 0, word: convert(code, schema, outer), is_sound: true, outer, order }
    }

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

    pub const fn tag(&self) -> u64 {
        self.tag_slot().get(self.word, self.order) as u64
    }

    pub const fn get(&self, index: usize) -> u128 {
        self.slot(index).get(self.word, self.order)
    }

    pub const fn integer(&self, index: usize, is_signed: bool) -> u128 {
        widened(self.get(index), self.slot(index).bits, is_signed)
    }

    pub const fn with_tag(self, tag: u64) -> Self {
        Self { word: self.tag_slot().set(self.word, tag as u128, self.order), ..self }
    }

    pub const fn with(self, index: usize, code: Option<u128>) -> Self {
        let slot = self.slot(index);
        match code {
            // As a choice between two bytes, a flag merges with the test that gave it.
            Some(code) if slot.bits == 1 && self.schema.size.is_within(8) => {
                let (byte, flag) = (self.word as u8, slot.set(0, 1, self.order) as u8);
                Self { word: (if code != 0 { byte | flag } else { byte }) as u128, ..self }
            }
            Some(code) => Self { word: slot.set(self.word, code, self.order), ..self },
            None => self.only_if(false),
        }
    }

    pub const fn with_integer(self, index: usize, wide: u128, is_signed: bool) -> Self {
        self.with(index, fitted(wide, self.slot(index).bits, is_signed))
    }

    pub const fn only_if(self, holds: bool) -> Self {
        Self { is_sound: self.is_sound & holds, ..self }
    }

    /// As the container holds it.
    pub const fn code(self) -> Option<u128> {
        if self.is_sound { Some(convert(self.word, self.schema, self.outer)) } else { None }
    }
}
