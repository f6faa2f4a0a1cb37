//! The `planes` attribute.

#[cfg(feature = "alloc")]
use alloc::{boxed::Box, vec, vec::Vec};

use bitlayout_derive::inlined;

use super::array::{Array, try_array};
use super::by_ref::ByRef;
use super::plane_rows::{PlaneRows, write_rows};
use crate::bits::Mapping;
use crate::protocol::{Codec, CursorResult, Sink, Source};
use crate::schema::{PathSegment, Size};
use crate::simd::Integers;

/// An array stored as bit planes: bit 0 of every element, then bit 1 of every element, and so on.
#[derive(Clone, Copy)]
pub struct InPlanes<C>(pub C);

#[inlined]
impl<C> InPlanes<C> {
    /// Decodes element `index` of an array that starts at the offset `start`.
    fn element<T, S: Source>(&self, source: &mut S, start: u64, rows: &PlaneRows<'_>, index: usize) -> CursorResult<T>
    where
        C: Codec<T>,
    {
        source.enter(PathSegment::Index(index));
        let result = source.split(rows.code(index), start.wrapping_add(index as u64), Mapping::Scattered, &self.0);
        source.leave(PathSegment::Index(index), result)
    }

    /// Overwrites `items` with the elements in `rows`.
    fn fill<T, S: Source>(&self, source: &mut S, start: u64, rows: &PlaneRows<'_>, items: &mut [T]) -> CursorResult<()>
    where
        C: Codec<T>,
    {
        let is_plain = S::FAST && self.0.plain().is_some_and(|plain| !plain.is_ranged());
        if let (true, Some(bytes)) = (is_plain, C::integers().as_bytes_mut(items)) {
            bytes.copy_from_slice(rows.low_bytes());
            return Ok(());
        }
        for (index, item) in items.iter_mut().enumerate() {
            *item = self.element(source, start, rows, index)?;
        }
        Ok(())
    }

    /// Writes with scratch space on the stack. It is a function of its own, so that a large array, which uses the heap,
    /// does not get that space in its stack frame.
    fn write_on_the_stack<T, S: Sink, const N: usize>(&self, items: &[T; N], sink: &mut S) -> CursorResult<()>
    where
        C: Codec<T>,
    {
        self.write_planes(items, sink, &mut [[0; 8]; N])
    }

    fn write_planes<T, S: Sink>(&self, items: &[T], sink: &mut S, space: &mut [[u8; 8]]) -> CursorResult<()>
    where
        C: Codec<T>,
    {
        let mut rows = PlaneRows::new(space, self.0.size().min_bits());
        if let (true, Some(plain)) = (S::FAST, self.0.plain())
            && C::integers().allows_all(items, plain)
        {
            if let Some(bytes) = C::integers().as_bytes(items) {
                return write_rows(bytes, bytes.len(), plain.bits as usize, sink);
            }
            for (index, item) in items.iter().enumerate() {
                rows.set_code(index, C::integers().number(item) as u64);
            }
        } else {
            for (index, item) in items.iter().enumerate() {
                let joined = sink.join(sink.offset(), Mapping::Straight, item, &self.0);
                rows.set_code(index, sink.leave(PathSegment::Index(index), joined)? as u64);
            }
        }
        rows.write(sink)
    }
}

/// The most elements that the encoder transposes on the stack, if there is an allocator.
#[cfg(feature = "alloc")]
const MAX_STACK_CODES: usize = 1024;

#[inlined]
impl<T, C: Codec<T>, const N: usize> Codec<[T; N]> for InPlanes<C> {
    fn size(&self) -> Size {
        self.0.size().times(N)
    }

    fn read<S: Source>(&self, source: &mut S) -> CursorResult<[T; N]> {
        let (start, mut space) = (source.offset(), [[0; 8]; N]);
        let mut rows = PlaneRows::new(&mut space, self.0.size().min_bits());
        rows.read(source)?;
        match Array(ByRef(&self.0)).initial_value() {
            Some::<[T; N]>(mut items) => self.fill(source, start, &rows, &mut items).map(|()| items),
            None => try_array(|index| self.element(source, start, &rows, index)),
        }
    }

    #[cfg(feature = "alloc")]
    fn read_boxed<S: Source>(&self, source: &mut S) -> CursorResult<Box<[T; N]>> {
        source.require(Codec::<[T; N]>::size(self).min_bits())?;
        let (start, mut space) = (source.offset(), vec![[0; 8]; N]);
        let mut rows = PlaneRows::new(&mut space, self.0.size().min_bits());
        rows.read(source)?;
        let mut items = Vec::with_capacity(N);
        items.extend((0..N).map_while(|_| self.0.initial_value()));
        self.fill(source, start, &rows, &mut items)?;
        for index in items.len()..N {
            items.push(self.element(source, start, &rows, index)?);
        }
        super::heap::boxed_array(items)
    }

    fn write<S: Sink>(&self, items: &[T; N], sink: &mut S) -> CursorResult<()> {
        #[cfg(feature = "alloc")]
        if const { N > MAX_STACK_CODES } {
            return self.write_planes(items, sink, &mut vec![[0; 8]; N]);
        }
        self.write_on_the_stack(items, sink)
    }
}
