//! The iterator of a list.

use core::convert::Infallible;
use core::fmt;
use core::iter::FusedIterator;

use bitlayout_derive::inlined;

use super::elements::Elements;
use super::reader::{Listable, suits_blocks};
use crate::error::Error;
use crate::protocol::ListItems;

/// The elements of a [`List`](crate::List).
///
/// If the elements have a fixed size, the iterator continues after an invalid one, and `nth` takes constant time.
/// Otherwise it ends at an invalid element, and `nth` returns that error for any later index.
#[derive(Clone)]
pub struct Iter<'a, T>(pub(super) Elements<'a, T>);

impl<'a, T: Listable<'a> + Clone> Iter<'a, T> {
    /// Decodes the next elements into `buffer`, and returns how many: 0 at the end of the list. Small elements are
    /// decoded with SIMD.
    ///
    /// It stops before an invalid element, whose error the next call returns. The rest of `buffer` is then unspecified.
    ///
    /// ```
    /// use bitlayout::{BitLayout, List};
    ///
    /// #[derive(BitLayout)]
    /// #[layout(order = msb)]
    /// struct Samples<'a>(#[layout(rest, bits = 12)] List<'a, i16>);
    ///
    /// let mut samples = Samples::decode(&[0x00, 0x1f, 0xfe, 0x00, 0x30])?.0.iter();
    /// let mut buffer = [0; 2];
    /// assert_eq!((samples.read_into(&mut buffer)?, buffer), (2, [1, -2]));
    /// assert_eq!((samples.read_into(&mut buffer)?, buffer[0]), (1, 3));
    /// assert_eq!(samples.read_into(&mut buffer)?, 0);
    /// # Ok::<(), bitlayout::Error>(())
    /// ```
    #[inline]
    pub fn read_into(&mut self, buffer: &mut [T]) -> Result<usize, Error> {
        if let Some(len) = self.0.fixed_len().map(|len| len.min(buffer.len()))
            && self.0.fill(&mut buffer[..len])
        {
            return Ok(len);
        }
        for (count, place) in buffer.iter_mut().enumerate() {
            let before = self.0;
            match self.next() {
                Some(Ok(item)) => *place = item,
                Some(Err(error)) if count == 0 => return Err(error),
                _ => {
                    self.0 = before;
                    return Ok(count);
                }
            }
        }
        Ok(buffer.len())
    }
}

#[inlined]
impl<'a, T: Listable<'a> + Clone> Iterator for Iter<'a, T> {
    type Item = Result<T, Error>;

    fn next(&mut self) -> Option<Self::Item> {
        match &mut self.0 {
            Elements::Values(items) => items.split_off_first().cloned().map(Ok),
            Elements::Encoded(encoded) => encoded.next(),
        }
    }

    fn nth(&mut self, index: usize) -> Option<Self::Item> {
        match &mut self.0 {
            Elements::Values(items) => *items = items.get(index..).unwrap_or_default(),
            Elements::Encoded(encoded) => {
                for _ in 0..encoded.skip_elements(index) {
                    if let Err(error) = encoded.next()? {
                        return Some(Err(error));
                    }
                }
            }
        }
        self.next()
    }

    #[inline]
    fn fold<A, F: FnMut(A, Self::Item) -> A>(mut self, mut all: A, mut step: F) -> A {
        if const { suits_blocks::<T>() } {
            let visit = |all, block: &[T]| Ok::<_, Infallible>(block.iter().cloned().map(Ok).fold(all, &mut step));
            Ok(all) = self.0.fold_blocks(usize::MAX, all, visit);
        }
        for item in self {
            all = step(all, item);
        }
        all
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        (usize::from(!self.0.is_empty()), self.0.known_len())
    }
}

impl<'a, T: Listable<'a> + Clone> FusedIterator for Iter<'a, T> {}

impl<T> fmt::Debug for Iter<'_, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Iter").finish_non_exhaustive()
    }
}
