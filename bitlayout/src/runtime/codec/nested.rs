//! Other layouts as fields.

use core::marker::PhantomData;

use bitlayout_derive::inlined;

use super::{Codec, Form, WithEndian, evaluated};
use crate::Layout;
use crate::runtime::Wire;
use crate::runtime::kernel::{Integers, Plain};
use crate::runtime::{Outcome, Sink, Source};
use crate::schema::Size;

/// A layout: what it may borrow from, and the arguments for its context.
#[derive(Clone, Copy)]
pub struct Nested<L, X>(pub L, pub Option<X>);

#[inlined]
impl<T: Wire<L, X>, L: Copy, X: Copy> Codec<T> for Nested<L, X> {
    const MAY_BE_SMALL: bool = T::__SCHEMA.size.is_small();

    fn size(&self) -> Size {
        const { T::__SCHEMA.size }
    }

    fn filler(&self) -> Option<T> {
        T::__filler()
    }

    fn plain(&self) -> Option<Plain> {
        T::__integers().whole()
    }

    fn integers() -> impl Integers<T> {
        T::__integers()
    }

    fn read<S: Source>(&self, source: &mut S) -> Outcome<T> {
        let ctx = (self.0, evaluated(self.1, "args", source)?);
        source.nested(ctx)
    }

    fn read_to_fence<S: Source>(&self, source: &mut S) -> Outcome<T> {
        let ctx = (self.0, evaluated(self.1, "args", source)?);
        source.nested_to_fence(ctx)
    }

    fn write<S: Sink>(&self, value: &T, sink: &mut S) -> Outcome<()> {
        let ctx = (self.0, evaluated(self.1, "args", sink)?);
        sink.nested(value, ctx)
    }
}

/// Makes the codec of a field whose type should have a layout.
///
/// The functions take the type again, so that wrong arguments are blamed on it, and the codecs are
/// opaque, so that those around them report nothing more. A type with no layout gets the functions
/// of [`NoLayout`](super::NoLayout) instead.
pub struct CodecFor<T>(PhantomData<T>);

#[inlined]
impl<Leaf: Layout> CodecFor<Leaf> {
    /// Gives the `args` the type of the context, so that one of another type is blamed where it stands.
    pub fn args<T: Wire<L, X>, L: Copy, X: Copy>(_lender: L, args: X) -> X {
        args
    }

    pub fn nested<T: Wire<L, X>, L: Copy, X: Copy>(lender: L, args: Option<X>) -> impl Codec<T> + Copy {
        Nested(lender, args)
    }

    pub fn formed<T: Wire<L, X>, L: Copy, X: Copy, F: Form>(
        form: F,
        lender: L,
        args: Option<X>,
    ) -> impl Codec<T> + Copy {
        T::__codec(form, lender, args)
    }

    /// `endian` is for each element, unless those are not whole bytes and together make one word.
    pub fn formed_with_endian<T: Wire<L, X>, L: Copy, X: Copy, F: Form>(
        form: WithEndian<F>,
        lender: L,
        args: Option<X>,
    ) -> impl Codec<T> + Copy {
        let (of_each, of_all) = if form.min_bits().is_multiple_of(8) { (form.0, None) } else { (None, form.0) };
        WithEndian(of_all, T::__codec(WithEndian(of_each, form.1), lender, args))
    }
}

/// The fields of a layout, for a cursor that already has the layout's order.
pub struct Body<L, X>(pub (L, X));

#[inlined]
impl<T: Wire<L, X>, L: Copy, X: Copy> Codec<T> for Body<L, X> {
    fn size(&self) -> Size {
        const { T::__SCHEMA.size }
    }

    fn read<S: Source>(&self, source: &mut S) -> Outcome<T> {
        T::__call_read(source, self.0)
    }

    fn write<S: Sink>(&self, value: &T, sink: &mut S) -> Outcome<()> {
        value.__call_write(sink, self.0)
    }
}

/// The same, always inlined.
pub struct InlinedBody<L, X>(pub (L, X));

#[inlined]
impl<T: Wire<L, X>, L: Copy, X: Copy> Codec<T> for InlinedBody<L, X> {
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
