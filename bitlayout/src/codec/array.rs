//! The codecs of arrays.

#[cfg(feature = "alloc")]
use alloc::{boxed::Box, vec::Vec};
use core::array::from_fn;

use bitlayout_derive::inlined;

use super::number::Int;
use crate::bits::{Mapping, Word, load, store};
use crate::protocol::{Codec, CursorResult, Sink, Source, put_one_by_one, read_element};
use crate::schema::Size;

/// Builds an array element by element, for a type that has no initial value.
#[inlined]
pub(super) fn try_array<T, const N: usize>(mut element: impl FnMut(usize) -> CursorResult<T>) -> CursorResult<[T; N]> {
    let mut items = [const { None }; N];
    for (index, item) in items.iter_mut().enumerate() {
        *item = Some(element(index)?);
    }
    Ok(items.map(|item| item.expect("the loop set every element")))
}

/// The size of the largest array that is moved as one word.
const MAX_BITS_IN_A_WORD: usize = 56;

/// The size of an array of `len` elements, if it is fastest moved as one word.
#[inlined]
fn word_bits(each: Size, len: usize) -> Option<u32> {
    let size = each.times(len);
    let is_word = size.is_within(MAX_BITS_IN_A_WORD) && size.min_bits() > 0 && !size.needs_bytes && !size.is_known_late;
    is_word.then_some(size.min_bits() as u32)
}

/// The codec of an array, from the codec of an element.
#[derive(Clone, Copy)]
pub struct Array<C>(pub C);

#[inlined]
impl<T, C: Codec<T>, const N: usize> Codec<[T; N]> for Array<C> {
    fn size(&self) -> Size {
        self.0.size().times(N)
    }

    fn initial_value(&self) -> Option<[T; N]> {
        self.0.initial_value()?;
        Some(from_fn(|_| self.0.initial_value().expect("a codec always has an initial value, or never")))
    }

    fn read<S: Source>(&self, source: &mut S) -> CursorResult<[T; N]> {
        if const { S::FAST && !S::IS_WORD && C::MAY_BE_SMALL && N <= MAX_BITS_IN_A_WORD }
            && let Some(bits) = word_bits(self.0.size(), N)
        {
            let word = Word::new(source.take(bits)?, bits);
            return source.split(word, 0, Mapping::Straight, self);
        }
        match self.initial_value() {
            Some::<[T; N]>(mut items) => source.fill(&mut items, &self.0).map(|()| items),
            None => try_array(|index| read_element(source, index, |source| self.0.read(source))),
        }
    }

    #[cfg(feature = "alloc")]
    #[inline]
    fn read_boxed<S: Source>(&self, source: &mut S) -> CursorResult<Box<[T; N]>> {
        source.require(Codec::<[T; N]>::size(self).min_bits())?;
        let mut items = Vec::with_capacity(N);
        items.extend((0..N).map_while(|_| self.0.initial_value()));
        source.fill(&mut items, &self.0)?;
        for index in items.len()..N {
            items.push(read_element(source, index, |source| self.0.read(source))?);
        }
        super::heap::boxed_array(items)
    }

    fn write<S: Sink>(&self, items: &[T; N], sink: &mut S) -> CursorResult<()> {
        if const { S::FAST && !S::MEASURING && !S::IS_WORD && C::MAY_BE_SMALL && N <= MAX_BITS_IN_A_WORD }
            && let Some(bits) = word_bits(self.0.size(), N)
        {
            let word = sink.join(sink.offset(), Mapping::Straight, items, self)?;
            return sink.put(word, bits);
        }
        sink.put_all(items, &self.0)
    }
}

/// The codec of a `[u8; N]` with no attributes. It compiles to a fraction of the code of an [`Array`].
#[derive(Clone, Copy)]
pub struct PlainBytes;

#[inlined]
impl<const N: usize> Codec<[u8; N]> for PlainBytes {
    fn size(&self) -> Size {
        Size::fixed(8).times(N)
    }

    fn initial_value(&self) -> Option<[u8; N]> {
        Some([0; N])
    }

    fn read<S: Source>(&self, source: &mut S) -> CursorResult<[u8; N]> {
        let mut bytes = [0; N];
        if const { S::FAST && matches!(N, 1..=7) } {
            let word = source.take(8 * N as u32)? as u64;
            if source.order().is_msb() { store::<true>(word, &mut bytes) } else { store::<false>(word, &mut bytes) }
        } else {
            source.take_bytes(&mut bytes)?;
        }
        Ok(bytes)
    }

    #[cfg(feature = "alloc")]
    #[inline]
    fn read_boxed<S: Source>(&self, source: &mut S) -> CursorResult<Box<[u8; N]>> {
        source.require(N.saturating_mul(8))?;
        let mut bytes = alloc::vec![0; N];
        source.take_bytes(&mut bytes)?;
        super::heap::boxed_array(bytes)
    }

    fn write<S: Sink>(&self, bytes: &[u8; N], sink: &mut S) -> CursorResult<()> {
        if !S::FAST {
            put_one_by_one(sink, bytes, &Int(8))
        } else if const { matches!(N, 1..=7) } {
            let word = if sink.order().is_msb() { load::<true>(bytes) } else { load::<false>(bytes) };
            sink.put(word.into(), 8 * N as u32)
        } else {
            sink.put_byte_array(bytes)
        }
    }
}
