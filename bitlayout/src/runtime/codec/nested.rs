//! Other layouts as fields, and the `order` and `endian` overrides.

use core::marker::PhantomData;

use bitlayout_derive::inlined;

use super::{Codec, evaluated};
use crate::runtime::word::{Mapping, Word, swap_bytes};
use crate::runtime::{Outcome, Sink, Source, Stop};
use crate::schema::{Endian, Order, Size};
use crate::{BitLayoutWith, Layout};

/// A layout and the arguments for its context.
#[derive(Clone, Copy)]
pub struct Nested<X>(pub Option<X>);

#[inlined]
impl<T: BitLayoutWith<X>, X: Copy> Codec<T> for Nested<X> {
    fn size(&self) -> Size {
        const { T::__SCHEMA.size }
    }

    fn filler(&self) -> Option<T> {
        T::__filler()
    }

    fn read<S: Source>(&self, source: &mut S) -> Outcome<T> {
        let ctx = evaluated(self.0, "args", source)?;
        source.nested(ctx)
    }

    fn write<S: Sink>(&self, value: &T, sink: &mut S) -> Outcome<()> {
        let ctx = evaluated(self.0, "args", sink)?;
        sink.nested(value, ctx)
    }
}

/// Makes the codec of a field whose type should have a layout.
///
/// The functions take the type again, so that wrong arguments are blamed on it, and the codecs are
/// opaque, so that those around them report nothing more. A type with no layout gets the functions
/// of [`NoLayout`] instead.
pub struct CodecFor<T>(PhantomData<T>);

#[inlined]
impl<L: Layout> CodecFor<L> {
    pub fn nested<T: BitLayoutWith<X>, X: Copy>(args: Option<X>) -> impl Codec<T> + Copy {
        Nested(args)
    }

    pub fn of_width<T: BitLayoutWith<X>, X: Copy>(bits: u32, args: Option<X>) -> impl Codec<T> + Copy {
        OfWidth(bits, args)
    }
}

/// The schema has already failed to compile for such a type, and once is enough.
pub trait NoLayout {
    fn nested<T, X>(_args: Option<X>) -> Missing {
        Missing
    }

    fn of_width<T, X>(_bits: u32, _args: Option<X>) -> Missing {
        Missing
    }
}

impl<T> NoLayout for CodecFor<T> {}

#[derive(Clone, Copy)]
pub struct Missing;

impl<T> Codec<T> for Missing {
    fn size(&self) -> Size {
        Size::BROKEN
    }

    fn read<S: Source>(&self, _source: &mut S) -> Outcome<T> {
        Err(Stop)
    }

    fn write<S: Sink>(&self, _value: &T, _sink: &mut S) -> Outcome<()> {
        Err(Stop)
    }
}

/// A type with `bits` that may be an integer (behind an alias, say) or a layout of that size.
#[derive(Clone, Copy)]
struct OfWidth<X>(u32, Option<X>);

#[inlined]
impl<T: BitLayoutWith<X>, X: Copy> Codec<T> for OfWidth<X> {
    fn size(&self) -> Size {
        Size::fixed(self.0 as usize)
    }

    fn filler(&self) -> Option<T> {
        T::__filler()
    }

    fn read<S: Source>(&self, source: &mut S) -> Outcome<T> {
        let ctx = evaluated(self.1, "args", source)?;
        T::__read_bits(source, self.0, ctx)
    }

    fn write<S: Sink>(&self, value: &T, sink: &mut S) -> Outcome<()> {
        let ctx = evaluated(self.1, "args", sink)?;
        value.__write_bits(sink, self.0, ctx)
    }
}

/// The fields of a layout, for a cursor that already has the layout's order.
pub(crate) struct Body<X>(pub(crate) X);

#[inlined]
impl<T: BitLayoutWith<X>, X: Copy> Codec<T> for Body<X> {
    fn size(&self) -> Size {
        const { T::__SCHEMA.size }
    }

    fn read<S: Source>(&self, source: &mut S) -> Outcome<T> {
        T::__read(source, self.0)
    }

    fn write<S: Sink>(&self, value: &T, sink: &mut S) -> Outcome<()> {
        value.__write(sink, self.0)
    }
}

#[derive(Clone, Copy)]
pub struct Reordered<C>(pub Order, pub C);

#[inlined]
impl<T, C: Codec<T>> Codec<T> for Reordered<C> {
    fn size(&self) -> Size {
        self.1.size()
    }

    fn read<S: Source>(&self, source: &mut S) -> Outcome<T> {
        source.reordered(self.0, &self.1)
    }

    fn write<S: Sink>(&self, value: &T, sink: &mut S) -> Outcome<()> {
        sink.reordered(self.0, value, &self.1)
    }
}

#[derive(Clone, Copy)]
pub struct WithEndian<C>(pub Endian, pub C);

#[inlined]
impl<T, C: Codec<T>> Codec<T> for WithEndian<C> {
    fn size(&self) -> Size {
        self.1.size()
    }

    fn filler(&self) -> Option<T> {
        self.1.filler()
    }

    fn read<S: Source>(&self, source: &mut S) -> Outcome<T> {
        if self.0.order() == source.order() {
            return self.1.read(source);
        }
        let (start, bits) = (source.offset(), self.1.size().min_bits() as u32);
        let word = Word::new(swap_bytes(source.take(bits)?, bits), bits);
        source.split(word, start, Mapping::Straight, &self.1)
    }

    fn write<S: Sink>(&self, value: &T, sink: &mut S) -> Outcome<()> {
        if self.0.order() == sink.order() {
            return self.1.write(value, sink);
        }
        let bits = self.1.size().min_bits() as u32;
        let word = sink.join(value, &self.1)?;
        sink.put(swap_bytes(word, bits), bits)
    }
}
