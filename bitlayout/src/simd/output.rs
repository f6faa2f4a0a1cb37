//! Where a kernel puts what it reads.

#[cfg(feature = "alloc")]
use alloc::vec::Vec;

use bitlayout_derive::inlined;

/// Places that are filled from the front.
pub trait OutputBuffer<T>: Default {
    fn filled(&self) -> &[T];

    /// Whether `count` more fit.
    fn has(&self, count: usize) -> bool;

    /// Adds a block that fits.
    fn put<const N: usize>(&mut self, block: [T; N]);

    /// Gives up the last `count` that were added.
    fn take_back(&mut self, count: usize);

    /// Adds items that fit.
    fn put_each(&mut self, items: impl ExactSizeIterator<Item = T>);
}

/// A slice, and how much of it is filled.
pub(crate) struct SliceOutput<'a, T>(&'a mut [T], usize);

#[inlined]
impl<'a, T> SliceOutput<'a, T> {
    pub(crate) fn new(places: &'a mut [T]) -> Self {
        Self(places, 0)
    }
}

#[inlined]
impl<T> Default for SliceOutput<'_, T> {
    fn default() -> Self {
        Self::new(&mut [])
    }
}

#[inlined]
impl<T> OutputBuffer<T> for SliceOutput<'_, T> {
    fn filled(&self) -> &[T] {
        &self.0[..self.1]
    }

    fn has(&self, count: usize) -> bool {
        self.0.get(self.1..).is_some_and(|spare| spare.len() >= count)
    }

    fn put<const N: usize>(&mut self, block: [T; N]) {
        *self.0[self.1..].first_chunk_mut().expect("the block fits") = block;
        self.1 += N;
    }

    fn take_back(&mut self, count: usize) {
        self.1 -= count;
    }

    fn put_each(&mut self, items: impl ExactSizeIterator<Item = T>) {
        let places = &mut self.0[self.1..][..items.len()];
        self.1 += places.len();
        places.iter_mut().zip(items).for_each(|(place, item)| *place = item);
    }
}

/// Its spare capacity. To fill that with zeros first would take as long as a kernel does.
#[cfg(feature = "alloc")]
#[inlined]
impl<T> OutputBuffer<T> for Vec<T> {
    fn filled(&self) -> &[T] {
        self
    }

    fn has(&self, count: usize) -> bool {
        self.capacity().wrapping_sub(self.len()) >= count
    }

    fn put<const N: usize>(&mut self, block: [T; N]) {
        self.extend(block);
    }

    fn take_back(&mut self, count: usize) {
        self.truncate(self.len() - count);
    }

    fn put_each(&mut self, items: impl ExactSizeIterator<Item = T>) {
        self.extend(items);
    }
}

/// Puts up to `max` items in blocks of `len`, and returns how many. `block` may `break`. A macro, so that it is compiled
/// with the processor's features.
macro_rules! put_blocks {
    ($output:ident, $max:expr, $len:expr, $block:expr) => {{
        // A local can stay in registers.
        let (mut output, max, mut done) = (core::mem::take($output), $max, 0);
        while max - done >= $len && output.has($len) {
            output.put::<{ $len }>($block);
            done += $len;
        }
        *$output = output;
        done
    }};
}

pub(super) use put_blocks;
