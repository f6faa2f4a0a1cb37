//! The codecs of a derived layout: as a field of another layout, and as its bare list of fields.

use bitlayout_derive::inlined;

use super::abort::CursorResult;
use super::codec::{Codec, evaluated};
use super::sink::Sink;
use super::source::Source;
use super::wire::Wire;
use crate::schema::Size;
use crate::simd::{Integers, PlainInteger};

/// The codec of a nested layout: the input to borrow from, and the field's `args`, which are `None` if their arithmetic
/// failed.
#[derive(Clone, Copy)]
pub struct Nested<In, X>(pub In, pub Option<X>);

#[inlined]
impl<T: Wire<In, X>, In: Copy, X: Copy> Codec<T> for Nested<In, X> {
    const MAY_BE_SMALL: bool = T::__SCHEMA.size.is_small();

    fn size(&self) -> Size {
        const { T::__SCHEMA.size }
    }

    fn initial_value(&self) -> Option<T> {
        T::__initial_value()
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
pub struct Body<In, X>(pub (In, X));

#[inlined]
impl<T: Wire<In, X>, In: Copy, X: Copy> Codec<T> for Body<In, X> {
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

/// Like [`Body`], but inlined even if the layout is otherwise outlined.
pub struct InlinedBody<In, X>(pub (In, X));

#[inlined]
impl<T: Wire<In, X>, In: Copy, X: Copy> Codec<T> for InlinedBody<In, X> {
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
