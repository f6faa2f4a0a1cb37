//! Decoding the elements of a zero-copy list, one at a time or a block at a time.

use bitlayout_derive::inlined;

use super::captures::{Capture, Captures};
use crate::bits::Order;
use crate::codec::{Array, ByRef};
use crate::cursor::{BitSlice, FastInput};
use crate::driver::{Driver, nondeterministic};
use crate::error::{Error, ErrorKind};
use crate::protocol::{Codec, CursorResult, InputPosition, Layout, Nested, Sink, Source, Wire, evaluated_at};
use crate::schema::Size;
use crate::simd::{Integers, PlainInteger, SliceOutput};

/// What a [`List`](crate::List) can hold: any [`BorrowedLayout`](crate::BorrowedLayout), also one whose context is small values.
///
/// A generic type that derives `Debug` or `PartialEq` needs one of the two as a bound on its elements.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be an element of a `List`",
    label = "not an element",
    note = "an element is a number, an array or a type that derives `BitLayout`, and its `ctx` is small values",
    note = "for a type parameter, write `T: bitlayout::BorrowedLayout<'a>`",
    note = "for any other type, wrap it in a struct that has the attributes, or use a `Vec`"
)]
pub trait Listable<'a>: Layout {
    #[doc(hidden)]
    fn __read_listed<S: Source>(source: &mut S, input: &'a [u8], args: Captures) -> CursorResult<Self>;
}

#[inlined]
#[diagnostic::do_not_recommend]
impl<'a, T: Wire<&'a [u8], ()>> Listable<'a> for T {
    fn __read_listed<S: Source>(source: &mut S, input: &'a [u8], _args: Captures) -> CursorResult<Self> {
        source.nested((input, ()))
    }
}

/// The generated functions that read the elements of a field with attributes. They accept a reader of any lifetime and
/// only return elements, which keeps `List` covariant.
pub struct ElementFunctions<T> {
    /// Reads the next element, and moves past it.
    pub one: for<'any> fn(&mut ElementReader<'any>) -> Result<T, Error>,
    /// Calls [`ElementReader::read_block`] with the element's codec.
    pub block: for<'any> fn(&ElementReader<'any>, usize) -> Option<[T; BLOCK]>,
}

impl<T> Clone for ElementFunctions<T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for ElementFunctions<T> {}

/// The number of elements that are decoded to the stack at a time.
pub(crate) const BLOCK: usize = 256;

/// Whether a `T` is read in blocks. No such code is compiled for a large type, whose block would not fit the stack.
pub(super) const fn suits_blocks<T>() -> bool {
    size_of::<T>() <= 16 && !core::mem::needs_drop::<T>()
}

/// A position among the elements of a list, with all that is needed to decode from there.
#[derive(Clone, Copy)]
pub struct ElementReader<'a> {
    /// The whole input, which errors count from.
    input: &'a [u8],
    ahead: BitSlice<'a>,
    order: Order,
    depth_left: u32,
    name: &'static &'static str,
    index: usize,
    captures: Captures,
}

#[inlined]
impl<'a> ElementReader<'a> {
    pub(crate) fn new(
        input: &'a [u8],
        start: InputPosition,
        name: &'static &'static str,
        captures: Captures,
    ) -> Option<Self> {
        let InputPosition { bit_offset, is_limited, order, depth_left, .. } = start;
        let ahead = BitSlice { bit_offset, is_limited, ..BitSlice::new(start.ahead_in(input)?) };
        Some(Self { input, ahead, order, depth_left, name, index: 0, captures })
    }

    /// Implements [`Listable`] for a type that has a context.
    pub fn read_with_args<T: Wire<&'a [u8], X>, X: Copy + Capture, S: Source>(
        source: &mut S,
        input: &'a [u8],
        mut args: Captures,
    ) -> CursorResult<T> {
        Nested(input, args.pop::<X>()).read(source)
    }

    /// The values that the list has captured for its elements.
    pub fn captures(&self) -> Captures {
        self.captures
    }

    /// Removes the value that was captured last.
    pub fn pop_capture<T: Capture>(captures: &mut Captures) -> Result<T, Error> {
        captures.pop().ok_or_else(nondeterministic)
    }

    pub(super) fn remaining_bits(&self) -> u64 {
        self.ahead.remaining_bits()
    }

    pub(super) fn has_the_bits_of(&self, other: &Self) -> bool {
        (self.ahead.bytes, self.ahead.bit_offset) == (other.ahead.bytes, other.ahead.bit_offset)
    }

    pub(super) fn count_one(&mut self) {
        self.index += 1;
    }

    /// Skips `count` elements of `bits` each, which must be in the input.
    pub(super) fn skip_elements(&mut self, count: usize, bits: u32) {
        self.ahead.skip_bits(count as u64 * u64::from(bits));
        self.index += count;
    }

    /// Overwrites `items` with the next elements, of `bits` each, without moving. Returns whether all are valid.
    pub(super) fn fill<T: Listable<'a>>(
        mut self,
        functions: Option<ElementFunctions<T>>,
        bits: u32,
        items: &mut [T],
    ) -> bool {
        let Some(functions) = functions else {
            return self.driver().fill_fast(self.ahead, items, &DefaultElement(self.input, self.captures));
        };
        if const { !suits_blocks::<T>() } {
            return false;
        }
        for items in items.chunks_mut(BLOCK) {
            let Some(block) = &mut (functions.block)(&self, items.len()) else { return false };
            items.swap_with_slice(&mut block[..items.len()]);
            self.skip_elements(items.len(), bits);
        }
        true
    }

    /// Like [`fill`](Self::fill), for plain integers.
    pub(super) fn unpack<T: Layout>(&self, plain: PlainInteger, items: &mut [T]) -> bool {
        let (len, space) = (items.len(), &mut SliceOutput::new(items));
        match self.order {
            Order::Msb => T::__integers().unpack::<true>(self.ahead.bytes, self.ahead.bit_offset, plain, len, space),
            Order::Lsb => T::__integers().unpack::<false>(self.ahead.bytes, self.ahead.bit_offset, plain, len, space),
        }
    }

    fn driver(&self) -> Driver {
        Driver::native(self.order).in_layout(self.depth_left)
    }

    /// Returns a block that starts with the next `len` elements, without moving. `None` unless they are small and
    /// valid.
    pub fn read_block<T, C: Codec<T>>(&self, codec: C, len: usize) -> Option<[T; BLOCK]> {
        if const { !suits_blocks::<T>() } {
            return None;
        }
        let mut block: [T; BLOCK] = Array(ByRef(&codec)).initial_value()?;
        self.driver().fill_fast(self.ahead, &mut block[..len], &codec).then_some(block)
    }

    /// Reads a plain integer and moves past it, or returns `None` if it is invalid.
    pub(super) fn next_plain<T: Layout>(&mut self, plain: PlainInteger) -> Option<T> {
        let mut ahead = self.ahead;
        let raw = match self.order {
            Order::Msb => ahead.take_varying::<true>(plain.bits),
            Order::Lsb => ahead.take_varying::<false>(plain.bits),
        };
        let item = T::__integers().decode(raw? as u64, plain)?;
        self.ahead.resume(Some(ahead));
        self.count_one();
        Some(item)
    }

    /// Reads the next element. After an error the position is unchanged.
    pub(super) fn next<T: Listable<'a>>(&mut self, functions: Option<ElementFunctions<T>>) -> Result<T, Error> {
        let Some(functions) = functions else { return self.read(DefaultElement(self.input, self.captures)) };
        // The call gets a copy, so that `self` can stay in registers. It is copied field by field, because one wide
        // load would stall on the narrow stores before it.
        let Self {
            input,
            ahead: BitSlice { bytes, bit_offset, is_limited, .. },
            order,
            depth_left,
            name,
            index,
            captures,
        } = *self;
        let ahead = BitSlice { bit_offset: bit_offset % 8, is_limited, ..BitSlice::new(bytes) };
        let mut copy = Self { input, ahead, order, depth_left, name, index, captures };
        let item = (functions.one)(&mut copy);
        (self.ahead.bytes, self.ahead.bit_offset, self.captures) =
            (copy.ahead.bytes, copy.ahead.bit_offset, copy.captures);
        item
    }

    /// Reads the next element with `codec`.
    pub fn read<T, C: Codec<T> + Copy>(&mut self, codec: C) -> Result<T, Error> {
        match self.driver().read(&mut self.ahead, codec) {
            Ok(item) => Ok(item),
            Err(error) => Err(self.locate(error)),
        }
    }

    /// Reads the next element, and captures the state that `next` gives on top of the `others`.
    pub fn read_with_state<T, X: Capture, C: Codec<T> + Copy>(
        &mut self,
        codec: C,
        others: Captures,
        next: impl Fn(&T) -> Option<X> + Copy,
    ) -> Result<T, Error> {
        let (item, captures) =
            self.read(WithNextState(codec, |item: &T| Captures::push(Some(others), next(item).as_ref())))?;
        self.captures = captures;
        Ok(item)
    }

    /// Gives an error in the current element its path, and its position in the whole input.
    #[cfg_attr(not(feature = "terse-errors"), cold)]
    #[inline]
    fn locate(self, mut error: Error) -> Error {
        error.nest_in(format_args!("{}[{}]", self.name, self.index));
        error.offset_by((self.ahead.bytes.as_ptr().addr() - self.input.as_ptr().addr()) as u64)
    }

    /// The error for an element that takes no bits, in a list that has no count.
    #[cold]
    pub(super) fn no_progress(self) -> Error {
        let reason = format_args!("the element takes no bits, so the list would never end");
        self.locate(Error::new(ErrorKind::LimitExceeded, self.ahead.bit_offset.into(), reason))
    }
}

/// The codec of an element with no attributes but `args`.
#[derive(Clone, Copy)]
struct DefaultElement<'a>(&'a [u8], Captures);

#[inlined]
impl<'a, T: Listable<'a>> Codec<T> for DefaultElement<'a> {
    const MAY_BE_SMALL: bool = T::__SCHEMA.size.is_small();

    fn size(&self) -> Size {
        const { T::__SCHEMA.size }
    }

    fn plain(&self) -> Option<PlainInteger> {
        T::__integers().whole()
    }

    fn integers() -> impl Integers<T> {
        T::__integers()
    }

    fn read<S: Source>(&self, source: &mut S) -> CursorResult<T> {
        T::__read_listed(source, self.0, self.1)
    }

    fn write<S: Sink>(&self, _item: &T, _sink: &mut S) -> CursorResult<()> {
        unreachable!("an `ElementReader` only reads")
    }
}

/// The codec of an element, and the function that computes the captures after it.
#[derive(Clone, Copy)]
struct WithNextState<C, N>(C, N);

#[inlined]
impl<T, C: Codec<T>, N: Fn(&T) -> Option<Captures>> Codec<(T, Captures)> for WithNextState<C, N> {
    fn size(&self) -> Size {
        self.0.size()
    }

    fn read<S: Source>(&self, source: &mut S) -> CursorResult<(T, Captures)> {
        let start = source.offset();
        let item = self.0.read(source)?;
        let captures = evaluated_at(self.1(&item), "next", start, source)?;
        Ok((item, captures))
    }

    fn write<S: Sink>(&self, _item: &(T, Captures), _sink: &mut S) -> CursorResult<()> {
        unreachable!("an `ElementReader` only reads")
    }
}
