//! Fallbacks for a field whose type has no layout. They let the rest of the generated code compile, so that the mistake
//! gives one error.

use super::{Captures, ElementFunctions, Listable};
use crate::bits::{Endian, Integer};
use crate::codec::{CodecFor, Float, Length, WithEndian};
use crate::expr::Numeric;
use crate::protocol::{Abort, Codec, CursorResult, NestedExtent, Sink, Source};
use crate::schema::{Extent, Size};

/// Stand-ins for the inherent items of `CodecFor` and `NestedExtent`, which apply when those items' bounds do not hold.
#[allow(missing_docs)]
pub trait NoLayout {
    const EXTENT: Extent = Extent::bits(0);
    const BORROWS: bool = false;

    fn args<T, In, X>(_input: In, args: X) -> X {
        args
    }

    fn nested<T, In, X>(_input: In, _args: Option<X>) -> Missing {
        Missing
    }

    fn formed<T, In, X, F>(_form: F, _input: In, _args: Option<X>) -> Missing {
        Missing
    }

    fn formed_with_endian<T, In, X, F>(_form: WithEndian<F>, _input: In, _args: Option<X>) -> Missing {
        Missing
    }

    // The schema does not check the types of the next three, so their bounds report the error.
    fn prefix<P: Numeric>(_endian: Option<Endian>) -> Missing {
        Missing
    }

    fn lazy<'a, T: Listable<'a>, L>(
        _input: &'a [u8],
        _name: &&str,
        _list: L,
        _captures: Option<Captures>,
        _functions: Option<ElementFunctions<T>>,
    ) -> Missing {
        Missing
    }

    fn scaled<T: Float, W: Integer, C>(_scale: f64, _bias: f64, _codec: C) -> Missing {
        Missing
    }
}

impl<T, D> NoLayout for NestedExtent<T, D> {}

impl<T> NoLayout for CodecFor<T> {}

/// A codec for any type, in code that never runs because it has a compile error.
#[derive(Clone, Copy)]
pub struct Missing;

impl<T> Codec<T> for Missing {
    fn size(&self) -> Size {
        Size::BROKEN
    }

    fn read<S: Source>(&self, _source: &mut S) -> CursorResult<T> {
        Err(Abort)
    }

    fn write<S: Sink>(&self, _value: &T, _sink: &mut S) -> CursorResult<()> {
        Err(Abort)
    }
}

impl Length for Missing {
    fn read<S: Source>(self, _source: &mut S) -> CursorResult<u64> {
        Err(Abort)
    }

    fn write<S: Sink>(self, _len: u64, _sink: &mut S) -> CursorResult<()> {
        Err(Abort)
    }
}
