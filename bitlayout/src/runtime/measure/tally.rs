//! Adds up `size_of(a..=b)` from the sizes of its fields and what lies between them.

use bitlayout_derive::inlined;

/// An offset in a type, and the one at which the range starts.
#[derive(Clone, Copy)]
pub struct Tally {
    start: u64,
    end: u64,
}

#[inlined]
impl Tally {
    pub const START: Self = Self { start: 0, end: 0 };

    pub fn then(self, bits: u64) -> Self {
        Self { end: self.end.saturating_add(bits), ..self }
    }

    /// A quantity that is not valid counts for nothing, as writing it will fail.
    pub fn count(quantity: Option<i128>) -> u64 {
        quantity.and_then(|count| u64::try_from(count).ok()).unwrap_or(0)
    }

    pub fn aligned(self, bits: u64) -> Self {
        Self { end: self.end.div_ceil(bits).saturating_mul(bits), ..self }
    }

    /// The range starts here.
    pub fn opened(self) -> Self {
        Self { start: self.end, ..self }
    }

    pub fn bits(self) -> u64 {
        self.end - self.start
    }
}
