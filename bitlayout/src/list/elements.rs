//! The elements of a list, whether they are values or still bytes.

use core::borrow::Borrow;

use bitlayout_derive::inlined;

use super::stored::Stored;
use super::walk::{BLOCK, Listable, suits_blocks};
use crate::Error;
use crate::runtime::codec::{Codec, Items, write_or_count};
use crate::runtime::kernel::LEAST_FOR_KERNEL;
use crate::runtime::{Outcome, Segment, Sink};

pub(crate) enum Elements<'a, T> {
    Values(&'a [T]),
    Stored(Stored<'a, T>),
}

impl<T> Clone for Elements<'_, T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for Elements<'_, T> {}

/// One element, which need not be cloned to be looked at.
pub(crate) enum Held<'a, T> {
    Given(&'a T),
    Decoded(T),
}

#[inlined]
impl<T> Borrow<T> for Held<'_, T> {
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
            Self::Stored(stored) => stored.count,
        }
    }

    /// How many there are, if they are in the input and have a fixed size.
    pub(super) fn fixed_len(&self) -> Option<usize> {
        if let Self::Stored(stored) = self { stored.fixed_len() } else { None }
    }

    /// Reads over all of `items` at once, if it has that many such and all are good.
    pub(super) fn fill(&mut self, items: &mut [T]) -> bool {
        if let Self::Stored(stored) = self { stored.fill(items) } else { false }
    }

    /// Shows `visit` up to `most`, a block at a time, if that is worth it. It stops before a block with a bad one.
    #[inline]
    pub(super) fn fold_blocks<A, E>(
        &mut self,
        mut most: usize,
        mut all: A,
        mut visit: impl FnMut(A, &[T]) -> Result<A, E>,
    ) -> Result<A, E> {
        if self.fixed_len().is_none_or(|len| len < LEAST_FOR_KERNEL) || T::__filler().is_none() {
            return Ok(all);
        }
        let mut block: [T; BLOCK] =
            core::array::from_fn(|_| T::__filler().expect("a type always has a filler, or never"));
        while let Some(len @ 1..) = self.fixed_len().map(|len| len.min(most).min(BLOCK))
            && self.fill(&mut block[..len])
        {
            (all, most) = (visit(all, &block[..len])?, most - len);
        }
        Ok(all)
    }

    #[inline]
    pub(super) fn held(mut self) -> impl Iterator<Item = Result<Held<'a, T>, Error>> {
        core::iter::from_fn(move || match &mut self {
            Self::Values(items) => items.split_off_first().map(|item| Ok(Held::Given(item))),
            Self::Stored(stored) => stored.next().map(|item| item.map(Held::Decoded)),
        })
    }
}

impl<'a, T: Listable<'a>> Items<T> for Elements<'a, T> {
    type Item = Held<'a, T>;

    #[inline]
    fn len(&self) -> usize {
        self.known_len().unwrap_or_else(|| self.held().count())
    }

    #[inline]
    fn is_empty(&self) -> bool {
        match self {
            Self::Values(items) => <[T]>::is_empty(items),
            Self::Stored(stored) => stored.is_empty(),
        }
    }

    #[inline]
    fn next<S: Sink>(&mut self, sink: &mut S) -> Outcome<Option<Held<'a, T>>> {
        match self {
            Self::Values(items) => Ok(items.split_off_first().map(Held::Given)),
            Self::Stored(stored) => stored
                .next()
                .transpose()
                .map(|item| item.map(Held::Decoded))
                .map_err(|error| sink.fail_here(error.kind(), format_args!("the element does not decode: {error}"))),
        }
    }

    #[inline]
    fn put_first<C: Codec<T>, S: Sink>(&mut self, most: usize, sink: &mut S, codec: &C) -> Outcome<()> {
        if let Self::Values(items) = self {
            return items.put_first(most, sink, codec);
        }
        if let (true, Some(bits), Some(len)) = (S::COUNTS, codec.size().fixed_bits(), self.known_len())
            && len <= most
        {
            *self = Self::Values(&[]);
            return sink.put_repeated(0, (bits as u64).saturating_mul(len as u64));
        }
        let mut done = 0;
        // Only a careful cursor tells the index of a bad element, and it takes them one by one.
        if S::FAST && const { suits_blocks::<T>() } {
            done = self.fold_blocks(most, 0, |done, block| sink.put_all(block, codec).map(|()| done + block.len()))?;
        }
        for index in done..most {
            let Some(item) = self.next_at(index, sink)? else { break };
            let outcome = write_or_count(item.borrow(), sink, codec);
            sink.leave(Segment::Index(index), outcome)?;
        }
        Ok(())
    }
}
