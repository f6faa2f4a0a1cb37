//! The elements of a list, whether they are values or still encoded.

use core::borrow::Borrow;

use bitlayout_derive::inlined;

use super::encoded::Encoded;
use super::reader::{BLOCK, Listable, suits_blocks};
use crate::error::Error;
use crate::protocol::{Codec, CursorResult, ListItems, Sink, write_or_count};
use crate::schema::PathSegment;
use crate::simd::MIN_LEN_FOR_KERNEL;

/// The elements that a list, or an iterator over it, has left.
pub(crate) enum Elements<'a, T> {
    Values(&'a [T]),
    Encoded(Encoded<'a, T>),
}

impl<T> Clone for Elements<'_, T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for Elements<'_, T> {}

/// One element, borrowed from a list of values or newly decoded, so that `T` need not be `Clone`.
pub(crate) enum ElementRef<'a, T> {
    Given(&'a T),
    Decoded(T),
}

#[inlined]
impl<T> Borrow<T> for ElementRef<'_, T> {
    fn borrow(&self) -> &T {
        match self {
            Self::Given(item) => item,
            Self::Decoded(item) => item,
        }
    }
}

#[inlined]
impl<'a, T: Listable<'a>> Elements<'a, T> {
    pub(super) fn known_len(&self) -> Option<usize> {
        match self {
            Self::Values(items) => Some(items.len()),
            Self::Encoded(encoded) => encoded.count,
        }
    }

    /// The number of elements, if they are encoded and have a fixed size.
    pub(super) fn fixed_len(&self) -> Option<usize> {
        if let Self::Encoded(encoded) = self { encoded.fixed_len() } else { None }
    }

    /// Overwrites `items` with the next elements in bulk. Returns `false`, and does not move, unless there are enough
    /// encoded elements of a fixed size and all are valid.
    pub(super) fn fill(&mut self, items: &mut [T]) -> bool {
        if let Self::Encoded(encoded) = self { encoded.fill(items) } else { false }
    }

    /// Folds up to `max` elements a block at a time, if the list is long enough to gain from that. It stops before a
    /// block that has an invalid element.
    #[inline]
    pub(super) fn fold_blocks<A, E>(
        &mut self,
        mut max: usize,
        mut all: A,
        mut visit: impl FnMut(A, &[T]) -> Result<A, E>,
    ) -> Result<A, E> {
        if self.fixed_len().is_none_or(|len| len < MIN_LEN_FOR_KERNEL) || T::__initial_value().is_none() {
            return Ok(all);
        }
        let mut block: [T; BLOCK] =
            core::array::from_fn(|_| T::__initial_value().expect("a type always has an initial value, or never"));
        while let Some(len @ 1..) = self.fixed_len().map(|len| len.min(max).min(BLOCK))
            && self.fill(&mut block[..len])
        {
            (all, max) = (visit(all, &block[..len])?, max - len);
        }
        Ok(all)
    }

    #[inline]
    pub(super) fn refs(mut self) -> impl Iterator<Item = Result<ElementRef<'a, T>, Error>> {
        core::iter::from_fn(move || match &mut self {
            Self::Values(items) => items.split_off_first().map(|item| Ok(ElementRef::Given(item))),
            Self::Encoded(encoded) => encoded.next().map(|item| item.map(ElementRef::Decoded)),
        })
    }
}

impl<'a, T: Listable<'a>> ListItems<T> for Elements<'a, T> {
    type Item = ElementRef<'a, T>;

    #[inline]
    fn len(&self) -> usize {
        self.known_len().unwrap_or_else(|| self.refs().count())
    }

    #[inline]
    fn is_empty(&self) -> bool {
        match self {
            Self::Values(items) => <[T]>::is_empty(items),
            Self::Encoded(encoded) => encoded.is_empty(),
        }
    }

    #[inline]
    fn next<S: Sink>(&mut self, sink: &mut S) -> CursorResult<Option<ElementRef<'a, T>>> {
        match self {
            Self::Values(items) => Ok(items.split_off_first().map(ElementRef::Given)),
            Self::Encoded(encoded) => encoded
                .next()
                .transpose()
                .map(|item| item.map(ElementRef::Decoded))
                .map_err(|error| sink.fail_here(error.kind(), format_args!("the element does not decode: {error}"))),
        }
    }

    #[inline]
    fn put_first<C: Codec<T>, S: Sink>(&mut self, max: usize, sink: &mut S, codec: &C) -> CursorResult<()> {
        if let Self::Values(items) = self {
            return items.put_first(max, sink, codec);
        }
        if let (true, Some(bits), Some(len)) = (S::MEASURING, codec.size().fixed_bits(), self.known_len())
            && len <= max
        {
            *self = Self::Values(&[]);
            return sink.put_repeated(0, (bits as u64).saturating_mul(len as u64));
        }
        let mut done = 0;
        // Only the diagnostic cursor needs the index of an invalid element, so only it must go one by one.
        if S::FAST && const { suits_blocks::<T>() } {
            done = self.fold_blocks(max, 0, |done, block| sink.put_all(block, codec).map(|()| done + block.len()))?;
        }
        for index in done..max {
            let Some(item) = self.next_at(index, sink)? else { break };
            let result = write_or_count(item.borrow(), sink, codec);
            sink.leave(PathSegment::Index(index), result)?;
        }
        Ok(())
    }
}
