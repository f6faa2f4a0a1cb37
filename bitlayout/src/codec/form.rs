//! Integer attributes on a field whose type the derive cannot see into: an alias, a type parameter or another layout.
//!
//! The derive passes the attributes to the type as a [`Form`], and the type applies them. So an array behind an alias
//! passes them on to its elements.

use bitlayout_derive::inlined;

use super::number::{Int, Storage, VaryingInt, Zigzag};
use super::overrides::{Reordered, WithEndian};
use super::range::{Numbers, Ranged};
use super::varint::Varint;
use crate::bits::{Endian, Integer};
use crate::expr::Number;
use crate::protocol::{Codec, CursorResult, Form, Layout, Sink, Source};
use crate::schema::Size;

macro_rules! forms {
    ($([$($generics:tt)*] $form:ty;)*) => {$(
        #[inlined]
        impl<$($generics)*> Form for $form {
            fn min_bits(self) -> usize {
                Codec::<u8>::size(&self).min_bits()
            }

            fn for_integer<T: Integer>(self) -> impl Codec<T> + Copy {
                self
            }
        }
    )*};
}

forms!([] Int; [] VaryingInt; [] Varint; [W: Storage + Copy] Zigzag<W>;);

#[inlined]
impl<F: Form, R: core::ops::RangeBounds<Number> + core::fmt::Debug, A: Fn() -> Numbers<R> + Copy> Form
    for Ranged<F, A>
{
    fn min_bits(self) -> usize {
        self.0.min_bits()
    }

    fn for_integer<T: Integer>(self) -> impl Codec<T> + Copy {
        Ranged(self.0.for_integer(), self.1)
    }
}

#[inlined]
impl<F: Form> Form for WithEndian<F> {
    fn min_bits(self) -> usize {
        self.1.min_bits()
    }

    fn for_integer<T: Integer>(self) -> impl Codec<T> + Copy {
        WithEndian(self.0, self.1.for_integer())
    }

    fn for_layout<T: Layout>(self, codec: impl Codec<T> + Copy) -> impl Codec<T> + Copy {
        LayoutWithEndian(self.0, codec)
    }
}

/// `endian` on a layout that has no order of its own.
///
/// A sequence of whole-byte values must not be reversed as one integer. It gets its byte order from a change of bit
/// order instead, which has the same effect on each value.
#[derive(Clone, Copy)]
struct LayoutWithEndian<C>(Option<Endian>, C);

#[inlined]
impl<T: Layout, C: Codec<T> + Copy> Codec<T> for LayoutWithEndian<C> {
    fn size(&self) -> Size {
        self.1.size()
    }

    fn initial_value(&self) -> Option<T> {
        self.1.initial_value()
    }

    fn read<S: Source>(&self, source: &mut S) -> CursorResult<T> {
        match self.0 {
            Some(endian) if const { T::__ELEMENT.is_sequence } => Reordered(endian.order(), self.1).read(source),
            endian => WithEndian(endian, self.1).read(source),
        }
    }

    fn write<S: Sink>(&self, value: &T, sink: &mut S) -> CursorResult<()> {
        match self.0 {
            Some(endian) if const { T::__ELEMENT.is_sequence } => Reordered(endian.order(), self.1).write(value, sink),
            endian => WithEndian(endian, self.1).write(value, sink),
        }
    }
}
