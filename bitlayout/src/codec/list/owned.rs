//! Lists that are read into a `Vec`.

use alloc::vec::Vec;

use bitlayout_derive::inlined;

use super::bytes::RestOfBytes;
use super::collect::Collect;
use super::plain::{ListCodec, PlainList};
use super::stateful::StatefulList;
use crate::protocol::{Abort, Codec, CursorResult, Sink, Source};
use crate::schema::Size;

/// The most memory that is reserved for elements that the input is not known to hold.
const MAX_RESERVED_BYTES: usize = 1024;

#[inlined]
impl<T> Collect<T> for Vec<T> {
    fn empty<S: Source>(_source: &mut S) -> CursorResult<Self> {
        Ok(Vec::new())
    }

    fn len(&self) -> usize {
        Vec::len(self)
    }

    fn push(&mut self, item: T) {
        Vec::push(self, item);
    }

    fn append(&mut self, mut more: Self) {
        Vec::append(self, &mut more);
    }

    fn exactly<C: Codec<T>, S: Source>(source: &mut S, count: u64, codec: &C) -> CursorResult<Self> {
        let size = codec.size();
        if const { S::FAST && !S::IS_WORD && C::IS_ALWAYS_PLAIN } {
            source.check_count(count, size.min_bits())?;
            return source.read_vec(count as usize, codec)?.ok_or(Abort);
        }
        let mut items = Vec::new();
        let is_backed = source.check_count(count, size.min_bits())?;
        if is_backed && size.is_fixed() && !size.needs_bytes {
            if const { S::FAST && C::MAY_BE_SMALL }
                && let Some(items) = source.read_vec(count as usize, codec)?
            {
                return Ok(items);
            }
            items = Vec::with_capacity(count as usize);
        } else if is_backed {
            // Elements that hold lists of their own could each reserve for the same input again.
            items = Vec::with_capacity(count.min((MAX_RESERVED_BYTES / size_of::<T>().max(1)) as u64) as usize);
        }
        items.push_each(source, count, codec)
    }
}

/// A codec for a `Vec` that writes from a slice, so that a `String` can use it too.
pub trait VecCodec<T> {
    /// Reads the list into a `Vec`.
    fn read_vec<S: Source>(&self, source: &mut S) -> CursorResult<Vec<T>>;

    /// Writes `items` as the list.
    fn write_slice<S: Sink>(&self, items: &[T], sink: &mut S) -> CursorResult<()>;
}

#[inlined]
impl<T, L: ListCodec<T>> VecCodec<T> for L {
    fn read_vec<S: Source>(&self, source: &mut S) -> CursorResult<Vec<T>> {
        self.read_list(source)
    }

    fn write_slice<S: Sink>(&self, items: &[T], sink: &mut S) -> CursorResult<()> {
        self.write_list(items, sink)
    }
}

macro_rules! vec_codecs {
    ($([$($parameter:ident),*] $list:ty;)*) => {$(
        #[inlined]
        impl<T, $($parameter),*> Codec<Vec<T>> for $list
        where
            Self: VecCodec<T>,
        {
            fn size(&self) -> Size {
                Size::INDIRECT
            }

            fn read<S: Source>(&self, source: &mut S) -> CursorResult<Vec<T>> {
                self.read_vec(source)
            }

            fn write<S: Sink>(&self, items: &Vec<T>, sink: &mut S) -> CursorResult<()> {
                self.write_slice(items, sink)
            }
        }
    )*};
}

vec_codecs!([E, C] PlainList<E, C>; [E, X, M, N] StatefulList<E, X, M, N>; [] RestOfBytes;);
