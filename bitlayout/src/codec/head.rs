//! Joins the short integers at the start of a variable-size layout, such as the type and length of a TLV record. A fast
//! sink then writes them with one capacity check.

use core::cell::Cell;

use bitlayout_derive::inlined;

use crate::bits::{Mapping, Word};
use crate::protocol::{Codec, CursorResult, Sink, Source};
use crate::schema::Size;

/// The leading fields that have been joined so far, 56 bits at most.
pub struct Head(Cell<Word>);

#[inlined]
impl Head {
    /// A head with no fields.
    pub fn empty() -> Self {
        Self(Cell::new(Word::new(0, 0)))
    }

    /// Writes the joined fields. Any other sink than the fast one has already written each field.
    pub fn put<S: Sink>(&self, sink: &mut S) -> CursorResult<()> {
        let Word { value, bits } = self.0.get();
        if const { S::FAST && !S::MEASURING } { sink.put(value, bits) } else { Ok(()) }
    }
}

/// Wraps the codec of a leading field, so that it writes to the [`Head`].
pub struct InHead<'a, C>(pub &'a Head, pub C);

#[inlined]
impl<T, C: Codec<T>> Codec<T> for InHead<'_, C> {
    fn size(&self) -> Size {
        self.1.size()
    }

    fn read<S: Source>(&self, source: &mut S) -> CursorResult<T> {
        self.1.read(source)
    }

    fn write<S: Sink>(&self, value: &T, sink: &mut S) -> CursorResult<()> {
        if const { !S::FAST || S::MEASURING } {
            return self.1.write(value, sink);
        }
        let mut word = self.0.0.get();
        word.push(
            sink.join(sink.offset(), Mapping::Straight, value, &self.1)?,
            self.1.size().min_bits() as u32,
            sink.order(),
        );
        self.0.0.set(word);
        Ok(())
    }
}
