//! `Box` and `String` fields.

use alloc::boxed::Box;
use alloc::string::String;
use alloc::vec::Vec;

use bitlayout_derive::inlined;

use super::borrowed::not_utf8;
use super::list::VecCodec;
use crate::protocol::{Abort, Codec, CursorResult, Sink, Source};
use crate::schema::Size;

/// Converts a `Vec` of `N` elements to a boxed array.
pub(super) fn boxed_array<T, const N: usize>(items: Vec<T>) -> CursorResult<Box<[T; N]>> {
    items.try_into().map_err(|_| Abort)
}

/// The codec of a `Box`, from the codec of its content.
#[derive(Clone, Copy)]
pub struct Boxed<C>(pub C);

impl<T, C: Codec<T>> Codec<Box<T>> for Boxed<C> {
    #[inlined]
    fn size(&self) -> Size {
        self.0.size()
    }

    #[inline]
    fn read<S: Source>(&self, source: &mut S) -> CursorResult<Box<T>> {
        self.0.read_boxed(source)
    }

    #[inline]
    fn write<S: Sink>(&self, value: &Box<T>, sink: &mut S) -> CursorResult<()> {
        self.0.write(value, sink)
    }
}

/// The codec of a `String`, from the codec that a `Vec<u8>` would have.
#[derive(Clone, Copy)]
pub struct Utf8<L>(pub L);

impl<L: VecCodec<u8>> Codec<String> for Utf8<L> {
    #[inlined]
    fn size(&self) -> Size {
        Size::INDIRECT
    }

    #[inlined]
    fn read<S: Source>(&self, source: &mut S) -> CursorResult<String> {
        let start = source.offset();
        let bytes: Vec<u8> = self.0.read_vec(source)?;
        let text = String::from_utf8(bytes).map_err(|error| not_utf8(source, start, error.utf8_error()))?;
        source.trace_value(format_args!("{text:?}"));
        Ok(text)
    }

    #[inlined]
    fn write<S: Sink>(&self, text: &String, sink: &mut S) -> CursorResult<()> {
        self.0.write_slice(text.as_bytes(), sink)
    }
}
