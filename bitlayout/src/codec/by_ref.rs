//! Using a codec through a reference.

use bitlayout_derive::inlined;

use crate::protocol::{Codec, CursorResult, Sink, Source};
use crate::schema::Size;

/// A borrowed codec, which is `Copy` even if the codec is not.
pub(crate) struct ByRef<'a, C>(pub(crate) &'a C);

#[inlined]
impl<T, C: Codec<T>> Codec<T> for ByRef<'_, C> {
    fn size(&self) -> Size {
        self.0.size()
    }

    fn initial_value(&self) -> Option<T> {
        self.0.initial_value()
    }

    fn read<S: Source>(&self, source: &mut S) -> CursorResult<T> {
        self.0.read(source)
    }

    fn read_to_limit<S: Source>(&self, source: &mut S) -> CursorResult<T> {
        self.0.read_to_limit(source)
    }

    fn write<S: Sink>(&self, value: &T, sink: &mut S) -> CursorResult<()> {
        self.0.write(value, sink)
    }
}

impl<C> Clone for ByRef<'_, C> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<C> Copy for ByRef<'_, C> {}
