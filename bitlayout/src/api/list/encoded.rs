//! The elements of a list that are still encoded in the input.

use bitlayout_derive::inlined;

use super::List;
use super::elements::Elements;
use super::reader::{ElementFunctions, ElementReader, Listable};
use crate::codec::min_element_bits;
use crate::error::Error;
use crate::schema::Size;
use crate::simd::{Integers, PlainInteger};

/// The encoded elements from some position on.
pub(crate) struct Encoded<'a, T> {
    reader: ElementReader<'a>,
    /// The number of elements, or `None` if they continue to the end of the input or the region.
    pub(super) count: Option<usize>,
    /// The size of an element, or 0 if that varies.
    stride: u32,
    /// Fewer bits than this at the end are padding.
    min_element_bits: u32,
    functions: Option<ElementFunctions<T>>,
    /// Set if the elements are plain integers. Only an invalid one then needs `functions`.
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
        reader: ElementReader<'a>,
        count: Option<usize>,
        each: Size,
        plain: Option<PlainInteger>,
        functions: Option<ElementFunctions<T>>,
    ) -> List<'a, T> {
        let stride = each.fixed_bits().and_then(|bits| bits.try_into().ok()).unwrap_or(0);
        List(Elements::Encoded(Self {
            reader,
            count,
            stride,
            min_element_bits: min_element_bits(each),
            functions,
            plain,
        }))
    }

    pub(super) fn is_empty(&self) -> bool {
        self.count.map_or(self.reader.remaining_bits() < self.min_element_bits.into(), |count| count == 0)
    }

    pub(super) fn has_the_bits_of(&self, other: &Self) -> bool {
        self.reader.has_the_bits_of(&other.reader)
    }

    /// Skips up to `max` elements if that needs no decoding. Returns how many are still to be skipped.
    pub(super) fn skip_elements(&mut self, max: usize) -> usize {
        let (Some(count), 1..) = (self.count, self.stride) else { return max };
        self.reader.skip_elements(max.min(count), self.stride);
        self.count = Some(count.saturating_sub(max));
        0
    }

    /// The number of elements, if they have a fixed size.
    pub(super) fn fixed_len(&self) -> Option<usize> {
        self.count.filter(|_| self.stride > 0)
    }

    /// Overwrites `items` with the next elements in bulk. Returns `false`, and does not move, unless there are enough
    /// of a fixed size and all are valid.
    pub(super) fn fill(&mut self, items: &mut [T]) -> bool {
        let is_read = match self.plain {
            _ if self.fixed_len().is_none_or(|len| len < items.len()) => false,
            Some(plain) => self.reader.unpack(plain, items),
            None => self.reader.fill(self.functions, self.stride, items),
        };
        is_read && self.skip_elements(items.len()) == 0
    }

    pub(super) fn next(&mut self) -> Option<Result<T, Error>> {
        if let (Some(_), Some(plain), Some(count @ 1..)) = (T::__integers().zero(), self.plain, self.count)
            && let Some(item) = self.reader.next_plain(plain)
        {
            self.count = Some(count - 1);
            return Some(Ok(item));
        } else if self.is_empty() {
            return None;
        }
        let before = self.reader.remaining_bits();
        let error = match (self.reader.next(self.functions), self.count) {
            (Err(error), _) => error,
            (Ok(_), None) if self.reader.remaining_bits() == before => self.reader.no_progress(),
            (Ok(item), count) => {
                self.count = count.map(|count| count - 1);
                self.reader.count_one();
                return Some(Ok(item));
            }
        };
        // After an invalid element, only a fixed size tells where the next one starts.
        if self.skip_elements(1) > 0 {
            self.count = Some(0);
        }
        Some(Err(error))
    }
}
