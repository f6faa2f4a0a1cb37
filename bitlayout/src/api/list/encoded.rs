//! The elements of a list that are still bytes.

use bitlayout_derive::inlined;

use super::List;
use super::elements::Elements;
use super::reader::{ElementFunctions, ElementReader, Listable};
use crate::codec::min_element_bits;
use crate::error::Error;
use crate::schema::Size;
use crate::simd::{Integers, PlainInteger};

/// Those from some place on.
pub(crate) struct Encoded<'a, T> {
    walk: ElementReader<'a>,
    /// `None` if they go on to the end.
    pub(super) count: Option<usize>,
    /// The size of each, or 0 if that varies.
    stride: u32,
    /// Fewer bits than this at the end are padding.
    min_element_bits: u32,
    steps: Option<ElementFunctions<T>>,
    /// If they are plain integers, only a bad one needs the step.
    plain: Option<PlainInteger>,
}

impl<T> Clone for Encoded<'_, T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for Encoded<'_, T> {}

#[inlined]
impl<'a, T: Listable<'a>> Encoded<'a, T> {
    pub(crate) fn list(
        walk: ElementReader<'a>,
        count: Option<usize>,
        each: Size,
        plain: Option<PlainInteger>,
        steps: Option<ElementFunctions<T>>,
    ) -> List<'a, T> {
        let stride = each.fixed_bits().and_then(|bits| bits.try_into().ok()).unwrap_or(0);
        List(Elements::Encoded(Self { walk, count, stride, min_element_bits: min_element_bits(each), steps, plain }))
    }

    pub(super) fn is_empty(&self) -> bool {
        self.count.map_or(self.walk.remaining_bits() < self.min_element_bits.into(), |count| count == 0)
    }

    pub(super) fn has_the_bits_of(&self, other: &Self) -> bool {
        self.walk.has_the_bits_of(&other.walk)
    }

    /// Passes over up to `max` elements if they need not be read for that, and returns how many are still to be passed.
    pub(super) fn pass(&mut self, max: usize) -> usize {
        let (Some(count), 1..) = (self.count, self.stride) else { return max };
        self.walk.pass(max.min(count), self.stride);
        self.count = Some(count.saturating_sub(max));
        0
    }

    /// Their number, if they have a fixed size.
    pub(super) fn fixed_len(&self) -> Option<usize> {
        self.count.filter(|_| self.stride > 0)
    }

    /// Reads over all of `items` at once, if it has that many of a fixed size and all are good.
    pub(super) fn fill(&mut self, items: &mut [T]) -> bool {
        let is_read = match self.plain {
            _ if self.fixed_len().is_none_or(|len| len < items.len()) => false,
            Some(plain) => self.walk.unpack(plain, items),
            None => self.walk.fill(self.steps, self.stride, items),
        };
        is_read && self.pass(items.len()) == 0
    }

    pub(super) fn next(&mut self) -> Option<Result<T, Error>> {
        if let (Some(_), Some(plain), Some(count @ 1..)) = (T::__integers().zero(), self.plain, self.count)
            && let Some(item) = self.walk.next_plain(plain)
        {
            self.count = Some(count - 1);
            return Some(Ok(item));
        } else if self.is_empty() {
            return None;
        }
        let before = self.walk.remaining_bits();
        let error = match (self.walk.next(self.steps), self.count) {
            (Err(error), _) => error,
            (Ok(_), None) if self.walk.remaining_bits() == before => self.walk.stuck(),
            (Ok(item), count) => {
                self.count = count.map(|count| count - 1);
                self.walk.count_one();
                return Some(Ok(item));
            }
        };
        // Only a fixed size says where the one after a bad element starts.
        if self.pass(1) > 0 {
            self.count = Some(0);
        }
        Some(Err(error))
    }
}
