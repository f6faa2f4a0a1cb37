//! Decoding the elements of a list that stayed in the input, one at a time.

use bitlayout_derive::inlined;

use crate::runtime::careful::{CarefulSource, Report, Run, fickle};
use crate::runtime::codec::{Array, ByRef, Codec, Nested, evaluated_at};
use crate::runtime::fast::{FastSource, Input, Slice, read_in};
use crate::runtime::kernel::{Integers, Over, Plain};
use crate::runtime::stowed::{Stow, Stowed};
use crate::runtime::wire::Spot;
use crate::runtime::{Cause, Outcome, Sink, Source, Wire};
use crate::schema::{Order, Size};
use crate::{Error, ErrorKind, Layout};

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
    fn __read_listed<S: Source>(source: &mut S, input: &'a [u8], args: Stowed) -> Outcome<Self>;
}

#[inlined]
#[diagnostic::do_not_recommend]
impl<'a, T: Wire<&'a [u8], ()>> Listable<'a> for T {
    fn __read_listed<S: Source>(source: &mut S, input: &'a [u8], _args: Stowed) -> Outcome<Self> {
        source.nested((input, ()))
    }
}

/// The ways to read elements that the field has attributes for. They take a walk of any lifetime and only return
/// elements, which keeps a list covariant.
pub struct Steps<T> {
    /// Reads the next, and goes on.
    pub one: for<'any> fn(&mut Walk<'any>) -> Result<T, Error>,
    /// As [`Walk::read_block`].
    pub block: for<'any> fn(&Walk<'any>, usize) -> Option<[T; BLOCK]>,
}

impl<T> Clone for Steps<T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for Steps<T> {}

/// The elements that are on the stack at a time.
pub(super) const BLOCK: usize = 256;

/// Code for blocks is compiled only for these, as one of a large type would not fit the stack.
pub(super) const fn suits_blocks<T>() -> bool {
    size_of::<T>() <= 16 && !core::mem::needs_drop::<T>()
}

/// A place among the elements.
#[derive(Clone, Copy)]
pub struct Walk<'a> {
    /// The whole input, which errors count from.
    input: &'a [u8],
    ahead: Slice<'a>,
    order: Order,
    depth_left: u32,
    name: &'static &'static str,
    index: usize,
    stowed: Stowed,
}

#[inlined]
impl<'a> Walk<'a> {
    pub(crate) fn new(input: &'a [u8], start: Spot, name: &'static &'static str, stowed: Stowed) -> Option<Self> {
        let Spot { skew, is_fenced, order, depth_left, .. } = start;
        let ahead = Slice { skew, is_fenced, ..Slice::new(start.ahead_in(input)?) };
        Some(Self { input, ahead, order, depth_left, name, index: 0, stowed })
    }

    /// The body of [`Listable`] for a type with context.
    pub fn read_with_args<T: Wire<&'a [u8], X>, X: Copy + Stow, S: Source>(
        source: &mut S,
        input: &'a [u8],
        mut args: Stowed,
    ) -> Outcome<T> {
        Nested(input, args.pop::<X>()).read(source)
    }

    /// What the list keeps for its elements.
    pub fn stowed(&self) -> Stowed {
        self.stowed
    }

    /// Takes a value from the top of that.
    pub fn unstow<T: Stow>(stowed: &mut Stowed) -> Result<T, Error> {
        stowed.pop().ok_or_else(fickle)
    }

    pub(super) fn remaining_bits(&self) -> u64 {
        self.ahead.remaining_bits()
    }

    pub(super) fn has_the_bits_of(&self, other: &Self) -> bool {
        (self.ahead.bytes, self.ahead.skew) == (other.ahead.bytes, other.ahead.skew)
    }

    pub(super) fn count_one(&mut self) {
        self.index += 1;
    }

    /// Passes over `count` elements of `bits` each, which are there.
    pub(super) fn pass(&mut self, count: usize, bits: u32) {
        let end = u64::from(self.ahead.skew) + count as u64 * u64::from(bits);
        (self.ahead.bytes, self.ahead.skew) = (&self.ahead.bytes[(end / 8) as usize..], end as u32 % 8);
        self.index += count;
    }

    /// Reads elements of a fixed size over all of `items`, and stays where it is. Returns whether all are good.
    pub(super) fn fill<T: Listable<'a>>(mut self, steps: Option<Steps<T>>, bits: u32, items: &mut [T]) -> bool {
        let Some(steps) = steps else { return self.fill_with(&Bare(self.input, self.stowed), items) };
        if const { !suits_blocks::<T>() } {
            return false;
        }
        for items in items.chunks_mut(BLOCK) {
            let Some(block) = &mut (steps.block)(&self, items.len()) else { return false };
            items.swap_with_slice(&mut block[..items.len()]);
            self.pass(items.len(), bits);
        }
        true
    }

    /// The same for plain integers.
    pub(super) fn unpack<T: Layout>(&self, plain: Plain, items: &mut [T]) -> bool {
        let (len, room) = (items.len(), &mut Over::new(items));
        match self.order {
            Order::Msb => T::__integers().unpack::<true>(self.ahead, plain, len, room),
            Order::Lsb => T::__integers().unpack::<false>(self.ahead, plain, len, room),
        }
    }

    fn fill_with<T, C: Codec<T>>(&self, codec: &C, items: &mut [T]) -> bool {
        let (input, cause) = (&mut { self.ahead }, &mut Cause::default());
        match self.order {
            Order::Msb => FastSource::<_, true>::new(input, cause, self.depth_left).fill(items, codec).is_ok(),
            Order::Lsb => FastSource::<_, false>::new(input, cause, self.depth_left).fill(items, codec).is_ok(),
        }
    }

    /// A block that starts with the next `len` elements, if they are small and good. It stays where it is.
    pub fn read_block<T, C: Codec<T>>(&self, codec: C, len: usize) -> Option<[T; BLOCK]> {
        if const { !suits_blocks::<T>() } {
            return None;
        }
        let mut block: [T; BLOCK] = Array(ByRef(&codec)).filler()?;
        self.fill_with(&codec, &mut block[..len]).then_some(block)
    }

    /// Reads one and counts it, if it is good.
    pub(super) fn next_plain<T: Layout>(&mut self, plain: Plain) -> Option<T> {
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

    /// Reads the next element. An error leaves it where it was.
    pub(super) fn next<T: Listable<'a>>(&mut self, steps: Option<Steps<T>>) -> Result<T, Error> {
        let Some(steps) = steps else { return self.read(Bare(self.input, self.stowed)) };
        // On a copy, so that this can stay in registers. Field by field, or a wide load waits for narrow stores.
        let Self { input, ahead: Slice { bytes, skew, is_fenced, .. }, order, depth_left, name, index, stowed } = *self;
        let ahead = Slice { skew: skew % 8, is_fenced, ..Slice::new(bytes) };
        let mut copy = Self { input, ahead, order, depth_left, name, index, stowed };
        let item = (steps.one)(&mut copy);
        (self.ahead.bytes, self.ahead.skew, self.stowed) = (copy.ahead.bytes, copy.ahead.skew, copy.stowed);
        item
    }

    /// Reads the next element with `codec`.
    pub fn read<T, C: Codec<T>>(&mut self, codec: C) -> Result<T, Error> {
        let (mut ahead, mut cause) = (self.ahead, Cause::default());
        match read_in(self.order, &mut ahead, &mut cause, self.depth_left, &codec) {
            Ok(item) => {
                self.ahead.resume(Some(ahead));
                Ok(item)
            }
            Err(_) if let Some(error) = self.terse(cause) => Err(error),
            // So that for most layouts no value comes from the slow path.
            Err(_) if cause != Cause::NoQuickWay => Err(self.read_carefully(codec).err().unwrap_or_else(fickle)),
            Err(_) => self.read_carefully(codec).map(|(item, ahead)| {
                self.ahead = ahead;
                item
            }),
        }
    }

    fn terse(&self, mut cause: Cause) -> Option<Error> {
        if self.ahead.is_fenced {
            cause.note_region();
        }
        cause.terse_reading()
    }

    /// Reads the next element, and stows the state that `next` gives above the `others`.
    pub fn read_carrying<T, X: Stow, C: Codec<T>>(
        &mut self,
        codec: C,
        others: Stowed,
        next: impl Fn(&T) -> Option<X>,
    ) -> Result<T, Error> {
        let (item, stowed) = self.read(Carried(codec, |item: &T| Stowed::push(Some(others), next(item).as_ref())))?;
        self.stowed = stowed;
        Ok(item)
    }

    #[cold]
    #[inline(never)]
    fn read_carefully<T, C: Codec<T>>(self, codec: C) -> Result<(T, Slice<'a>), Error> {
        let mut item = None;
        let end = self.run(&mut |source| codec.read(source).map(|read| item = Some(read)))?;
        Ok((
            item.ok_or_else(fickle)?,
            Slice { bytes: &self.ahead.bytes[(end / 8) as usize..], skew: end as u32 % 8, ..self.ahead },
        ))
    }

    /// Returns the offset of the element's end.
    #[inline(never)]
    fn run(self, read: &mut dyn FnMut(&mut CarefulSource<'_>) -> Outcome<()>) -> Result<u64, Error> {
        let (Slice { bytes, skew, is_fenced, .. }, report) = (self.ahead, Report::inside(self.depth_left));
        let mut read_here = |source: &mut CarefulSource<'_>| {
            if is_fenced {
                source.fence(Some(bytes.len() as u64))?;
            }
            source.take(skew)?;
            read(source)
        };
        Run::within::<()>(self.order)
            .read(&mut { bytes }, bytes, &report, &mut read_here)
            .map_err(|error| self.locate(error))
    }

    /// Gives an error in the element that starts here its path, and its place in the whole input.
    #[cold]
    fn locate(self, mut error: Error) -> Error {
        error.nest_in(format_args!("{}[{}]", self.name, self.index));
        error.offset_by((self.ahead.bytes.as_ptr().addr() - self.input.as_ptr().addr()) as u64)
    }

    #[cold]
    pub(super) fn stuck(self) -> Error {
        let reason = format_args!("the element takes no bits, so the list would never end");
        self.locate(Error::new(ErrorKind::LimitExceeded, self.ahead.skew.into(), reason))
    }
}

/// The codec of an element with no attributes but `args`.
struct Bare<'a>(&'a [u8], Stowed);

#[inlined]
impl<'a, T: Listable<'a>> Codec<T> for Bare<'a> {
    const MAY_BE_SMALL: bool = T::__SCHEMA.size.is_small();

    fn size(&self) -> Size {
        const { T::__SCHEMA.size }
    }

    fn plain(&self) -> Option<Plain> {
        T::__integers().whole()
    }

    fn integers() -> impl Integers<T> {
        T::__integers()
    }

    fn read<S: Source>(&self, source: &mut S) -> Outcome<T> {
        T::__read_listed(source, self.0, self.1)
    }

    fn write<S: Sink>(&self, _item: &T, _sink: &mut S) -> Outcome<()> {
        unreachable!("a walk only reads")
    }
}

/// The codec of an element, and what is stowed after it.
struct Carried<C, N>(C, N);

#[inlined]
impl<T, C: Codec<T>, N: Fn(&T) -> Option<Stowed>> Codec<(T, Stowed)> for Carried<C, N> {
    fn size(&self) -> Size {
        self.0.size()
    }

    fn read<S: Source>(&self, source: &mut S) -> Outcome<(T, Stowed)> {
        let start = source.offset();
        let item = self.0.read(source)?;
        let stowed = evaluated_at(self.1(&item), "next", start, source)?;
        Ok((item, stowed))
    }

    fn write<S: Sink>(&self, _item: &(T, Stowed), _sink: &mut S) -> Outcome<()> {
        unreachable!("a walk only reads")
    }
}
