//! What generated code gets for a type that does not suit, so that the compiler says so once and no more.

use super::{Captures, ElementFunctions, Listable};
use crate::bits::{Endian, Integer};
use crate::codec::{CodecFor, Float, Length, WithEndian};
use crate::expr::Numeric;
use crate::protocol::{Abort, Codec, CursorResult, NestedExtent, Sink, Source};
use crate::schema::{Extent, Size};

/// The schema has already failed to compile for such a type, and once is enough.
pub trait NoLayout {
    const EXTENT: Extent = Extent::bits(0);
    const BORROWS: bool = false;

    fn args<T, L, X>(_input: L, args: X) -> X {
        args
    }

    fn nested<T, L, X>(_input: L, _args: Option<X>) -> Missing {
        Missing
    }

    fn formed<T, L, X, F>(_form: F, _input: L, _args: Option<X>) -> Missing {
        Missing
    }

    fn formed_with_endian<T, L, X, F>(_form: WithEndian<F>, _input: L, _args: Option<X>) -> Missing {
        Missing
    }

    // The schema says nothing of these, so their bounds do.
    fn prefix<P: Numeric>(_endian: Option<Endian>) -> Missing {
        Missing
    }

    fn lazy<'a, T: Listable<'a>, L>(
        _input: &'a [u8],
        _name: &&str,
        _list: L,
        _captures: Option<Captures>,
        _steps: Option<ElementFunctions<T>>,
    ) -> Missing {
        Missing
    }

    fn scaled<T: Float, W: Integer, C>(_scale: f64, _bias: f64, _codec: C) -> Missing {
        Missing
    }
}

impl<T, D> NoLayout for NestedExtent<T, D> {}

impl<T> NoLayout for CodecFor<T> {}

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
