//! The codecs of a layout, as a field and as a body.

use bitlayout_derive::inlined;

use super::abort::CursorResult;
use super::codec::{Codec, evaluated};
use super::sink::Sink;
use super::source::Source;
use super::wire::Wire;
use crate::schema::Size;
use crate::simd::{Integers, PlainInteger};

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

    fn plain(&self) -> Option<PlainInteger> {
        T::__integers().whole()
    }

    fn integers() -> impl Integers<T> {
        T::__integers()
    }

    fn read<S: Source>(&self, source: &mut S) -> CursorResult<T> {
        let ctx = (self.0, evaluated(self.1, "args", source)?);
        source.nested(ctx)
    }

    fn read_to_limit<S: Source>(&self, source: &mut S) -> CursorResult<T> {
        let ctx = (self.0, evaluated(self.1, "args", source)?);
        source.nested_to_limit(ctx)
    }

    fn write<S: Sink>(&self, value: &T, sink: &mut S) -> CursorResult<()> {
        let ctx = (self.0, evaluated(self.1, "args", sink)?);
        sink.nested(value, ctx)
    }
}

/// The fields of a layout, for a cursor that already has the layout's order.
pub struct Body<L, X>(pub (L, X));

#[inlined]
impl<T: Wire<L, X>, L: Copy, X: Copy> Codec<T> for Body<L, X> {
    fn size(&self) -> Size {
        const { T::__SCHEMA.size }
    }

    fn read<S: Source>(&self, source: &mut S) -> CursorResult<T> {
        T::__call_read(source, self.0)
    }

    fn write<S: Sink>(&self, value: &T, sink: &mut S) -> CursorResult<()> {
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

    fn read<S: Source>(&self, source: &mut S) -> CursorResult<T> {
        T::__read(source, self.0)
    }

    fn write<S: Sink>(&self, value: &T, sink: &mut S) -> CursorResult<()> {
        value.__write(sink, self.0)
    }
}
