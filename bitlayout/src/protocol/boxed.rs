//! Reading a value into a `Box`.

use alloc::boxed::Box;

use super::abort::CursorResult;
use super::codec::Codec;
use super::source::Source;

/// A value of this size or more gets a stack frame of its own, which is entered only if the input can hold the value.
const LARGE_BYTES: usize = 16 << 10;

/// Reads a value on the stack, and then moves it to the heap.
#[inline]
pub(crate) fn read_then_box<T, C: Codec<T>, S: Source>(codec: &C, source: &mut S) -> CursorResult<Box<T>> {
    #[inline(never)]
    fn large<T, C: Codec<T>, S: Source>(codec: &C, source: &mut S) -> CursorResult<Box<T>> {
        small(codec, source)
    }

    #[inline]
    fn small<T, C: Codec<T>, S: Source>(codec: &C, source: &mut S) -> CursorResult<Box<T>> {
        codec.read(source).map(Box::new)
    }

    if const { size_of::<T>() < LARGE_BYTES } {
        return small(codec, source);
    }
    source.ensure_bits(codec.size().min_bits())?;
    large(codec, source)
}
