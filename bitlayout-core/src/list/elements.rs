//! The elements of a list, whether they are values or still bytes.

use core::borrow::Borrow;

use bitlayout_inlined::inlined;

use super::stored::Stored;
use super::walk::Listable;
use crate::Error;
use crate::runtime::codec::{Codec, Items, write_or_count};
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
        for index in 0..most {
            let Some(item) = self.next_at(index, sink)? else { break };
            let outcome = write_or_count(item.borrow(), sink, codec);
            sink.leave(Segment::Index(index), outcome)?;
        }
        Ok(())
    }
}
