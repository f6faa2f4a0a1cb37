//! The `planes` attribute.

#[cfg(feature = "alloc")]
use alloc::{boxed::Box, vec};

use bitlayout_inlined::inlined;

use super::array::try_array;
use super::{Codec, read_element};
use crate::runtime::word::{Mapping, Word};
use crate::runtime::{Outcome, Segment, Sink, Source};
use crate::schema::Size;

/// Bit 0 of every element, then bit 1 of every element, and so on.
#[derive(Clone, Copy)]
pub struct InPlanes<C>(pub C);

#[inlined]
impl<C> InPlanes<C> {
    /// Gathers each element's bits into its place in `codes`, which start as zeros.
    fn read_codes<S: Source>(source: &mut S, bits: usize, codes: &mut [u64]) -> Outcome<()> {
        let order = source.order();
        for plane in 0..bits {
            source.enter(Segment::Plane(plane));
            let outcome = codes.chunks_mut(64).try_for_each(|codes| {
                let mut word = Word::new(source.take(codes.len() as u32)?, codes.len() as u32);
                codes.iter_mut().for_each(|code| *code |= (word.pop(1, order).unwrap_or(0) as u64) << plane);
                Ok(())
            });
            source.leave(Segment::Plane(plane), outcome)?;
        }
        Ok(())
    }

    /// Element `index` of an array that starts at the offset `start`.
    fn element<T, S: Source>(&self, source: &mut S, start: u64, codes: &[u64], index: usize) -> Outcome<T>
    where
        C: Codec<T>,
    {
        let word = Word::new(codes[index].into(), self.0.size().min_bits() as u32);
        let at = start.wrapping_add(index as u64);
        read_element(source, index, |source| source.split(word, at, Mapping::Scattered, &self.0))
    }

    /// `codes` is room for one of each item.
    fn write_planes<T, S: Sink>(&self, items: &[T], sink: &mut S, codes: &mut [u64]) -> Outcome<()>
    where
        C: Codec<T>,
    {
        for (index, (item, code)) in items.iter().zip(&mut *codes).enumerate() {
            let joined = sink.join(item, &self.0);
            *code = sink.leave(Segment::Index(index), joined)? as u64;
        }
        for plane in 0..self.0.size().min_bits() {
            for codes in codes.chunks(64) {
                let mut word = Word::default();
                codes.iter().for_each(|code| word.push((code >> plane & 1).into(), 1, sink.order()));
                sink.put(word.value, word.bits)?;
            }
        }
        Ok(())
    }
}

/// The most codes that the encoder keeps on the stack, if it has a heap.
#[cfg(feature = "alloc")]
const MAX_STACK_CODES: usize = 1024;

impl<T, C: Codec<T>, const N: usize> Codec<[T; N]> for InPlanes<C> {
    #[inlined]
    fn size(&self) -> Size {
        self.0.size().times(N)
    }

    #[inline]
    fn read<S: Source>(&self, source: &mut S) -> Outcome<[T; N]> {
        let (start, mut codes) = (source.offset(), [0; N]);
        Self::read_codes(source, self.0.size().min_bits(), &mut codes)?;
        try_array(|index| self.element(source, start, &codes, index))
    }

    #[cfg(feature = "alloc")]
    fn read_boxed<S: Source>(&self, source: &mut S) -> Outcome<Box<[T; N]>> {
        let (start, mut codes) = (source.offset(), vec![0; N]);
        Self::read_codes(source, self.0.size().min_bits(), &mut codes)?;
        super::heap::boxed_array(
            (0..N).map(|index| self.element(source, start, &codes, index)).collect::<Outcome<_>>()?,
        )
    }

    #[inline]
    fn write<S: Sink>(&self, items: &[T; N], sink: &mut S) -> Outcome<()> {
        #[cfg(feature = "alloc")]
        if N > MAX_STACK_CODES {
            return self.write_planes(items, sink, &mut vec![0; N]);
        }
        // In a frame of its own, which the case above does not enter.
        let mut on_stack = || self.write_planes(items, sink, &mut [0; N]);
        on_stack()
    }
}
