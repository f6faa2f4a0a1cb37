//! The output buffers that kernels unpack into: a slice, or the spare capacity of a `Vec`.

#[cfg(feature = "alloc")]
use alloc::vec::Vec;

use bitlayout_derive::inlined;

/// A buffer of fixed capacity that is filled from the front.
pub trait OutputBuffer<T>: Default {
    /// The items that were added so far.
    fn filled(&self) -> &[T];

    /// Whether there is space for `count` more items.
    fn has(&self, count: usize) -> bool;

    /// Appends a block, which must fit.
    fn put<const N: usize>(&mut self, block: [T; N]);

    /// Removes the last `count` items.
    fn remove_last(&mut self, count: usize);

    /// Appends the items, which must fit.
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

    fn remove_last(&mut self, count: usize) {
        self.1 -= count;
    }

    fn put_each(&mut self, items: impl ExactSizeIterator<Item = T>) {
        let places = &mut self.0[self.1..][..items.len()];
        self.1 += places.len();
        places.iter_mut().zip(items).for_each(|(place, item)| *place = item);
    }
}

/// Appends into the spare capacity, because zeroing it first would take as long as the kernel does.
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

    fn remove_last(&mut self, count: usize) {
        self.truncate(self.len() - count);
    }

    fn put_each(&mut self, items: impl ExactSizeIterator<Item = T>) {
        self.extend(items);
    }
}

/// Appends up to `$max` items in blocks of `$len`, and returns how many. `$block` may `break`. It is a macro so that
/// the loop is compiled with the caller's target features.
macro_rules! put_blocks {
    ($output:ident, $max:expr, $len:expr, $block:expr) => {{
        // The buffer is moved to a local, so that its length can stay in a register.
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
