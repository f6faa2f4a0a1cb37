//! Reading a value into a `Box`.

use alloc::boxed::Box;

use super::abort::CursorResult;
use super::codec::Codec;
use super::source::Source;

/// From this size on, a value's stack frame is only entered if the input can hold it.
const LARGE_BYTES: usize = 16 << 10;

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
