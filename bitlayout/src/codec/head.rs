//! The short numbers at the start of a layout of variable size. A fast sink gets them as one, and looks for room once.

use core::cell::Cell;

use bitlayout_derive::inlined;

use crate::bits::{Mapping, Word};
use crate::protocol::{Codec, CursorResult, Sink, Source};
use crate::schema::Size;

/// Those that have been written so far, 56 bits at most.
pub struct Head(Cell<Word>);

#[inlined]
impl Head {
    pub fn empty() -> Self {
        Self(Cell::new(Word::new(0, 0)))
    }

    pub fn put<S: Sink>(&self, sink: &mut S) -> CursorResult<()> {
        let Word { value, bits } = self.0.get();
        if const { S::FAST && !S::MEASURING } { sink.put_narrow(value as u64, bits) } else { Ok(()) }
    }
}

/// The codec of one of them.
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
