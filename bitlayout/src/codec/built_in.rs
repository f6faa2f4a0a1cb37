//! Layouts for Rust's own types, so that they can be a type argument or stand behind an alias.

use core::marker::PhantomData;

use bitlayout_derive::inlined;

use super::array::Array;
use super::number::Int;
use super::packed::{NoConstCodec, Primitive};
use crate::bits::Integer;
use crate::expr::{Exact, Number};
use crate::protocol::{BySize, Codec, CursorResult, Depth, ExtentAt, Form, Layout, Nested, Sink, Source, Wire};
use crate::schema::{Element, Extent, Schema, Size, built_in, collection};
use crate::simd::{AnyWidth, AreIntegers, Integers};

macro_rules! integer_layout {
    ([$($generics:tt)*] $int:ty) => {
        impl<$($generics)*> Layout for $int {
            const __SCHEMA: &'static Schema = &built_in(
                <Self as Integer>::NAME,
                Size::fixed(<Self as Integer>::BITS as usize),
            );
            const __ELEMENT: Element = Element::of_integer(Self::__SCHEMA, Self::MAX_BITS, Self::SIGNED);
            type __Extents<D: Depth> = BySize<Self>;
            type __ConstCodec = Primitive<Self>;

            #[inlined]
            fn __initial_value() -> Option<Self> {
                Self::from_wide(0)
            }

            #[inlined]
            fn __integers() -> impl Integers<Self> {
                AreIntegers(AnyWidth)
            }

            #[inlined]
            fn __number(&self) -> Number {
                Exact::number(*self)
            }
        }

        #[diagnostic::do_not_recommend]
        #[inlined]
        impl<In: Copy, $($generics)*> Wire<In, ()> for $int {
            fn __read<S: Source>(source: &mut S, _: (In, ())) -> CursorResult<Self> {
                Int(<Self as Integer>::BITS).read(source)
            }

            fn __write<S: Sink>(&self, sink: &mut S, _: (In, ())) -> CursorResult<()> {
                Int(<Self as Integer>::BITS).write(self, sink)
            }

            fn __codec<F: Form>(form: F, _input: In, _args: Option<()>) -> impl Codec<Self> + Copy {
                form.for_integer()
            }
        }
    };
    ($($int:ty)*) => { $(integer_layout!([] $int);)* };
}

integer_layout!(bool u8 u16 u32 u64 u128 i8 i16 i32 i64 i128);

#[cfg(feature = "arbitrary-int")]
macro_rules! arbitrary_integer_layouts {
    ($($family:ident<$int:ident>)*) => { $(integer_layout!([const N: usize] arbitrary_int::$family<$int, N>);)* };
}

#[cfg(feature = "arbitrary-int")]
arbitrary_integer_layouts!(UInt<u8> UInt<u16> UInt<u32> UInt<u64> UInt<u128> Int<i8> Int<i16> Int<i32> Int<i64> Int<i128>);

macro_rules! float_layout {
    ($($float:ident $int:ident)*) => {$(
        impl Layout for $float {
            const __SCHEMA: &'static Schema = &built_in(stringify!($float), Size::fixed($int::BITS as usize));
            type __Extents<D: Depth> = BySize<Self>;
            type __ConstCodec = Primitive<Self>;

            #[inlined]
            fn __initial_value() -> Option<Self> {
                Some(0.0)
            }
        }

        #[diagnostic::do_not_recommend]
        #[inlined]
        impl<In: Copy> Wire<In, ()> for $float {
            fn __read<S: Source>(source: &mut S, _: (In, ())) -> CursorResult<Self> {
                let value = Self::from_bits(source.take($int::BITS)? as $int);
                source.trace_value(format_args!("{value:?}"));
                Ok(value)
            }

            fn __write<S: Sink>(&self, sink: &mut S, _: (In, ())) -> CursorResult<()> {
                Int($int::BITS).write(&self.to_bits(), sink)
            }
        }
    )*};
}

float_layout!(f32 u32 f64 u64);

macro_rules! empty_layout {
    ([$($generics:tt)*] $empty:ty) => {
        impl<$($generics)*> Layout for $empty {
            const __SCHEMA: &'static Schema = &built_in("()", Size::fixed(0));
            type __Extents<D: Depth> = BySize<Self>;
            type __ConstCodec = NoConstCodec<Self>;
        }

        #[diagnostic::do_not_recommend]
        #[inlined]
        impl<In: Copy, $($generics)*> Wire<In, ()> for $empty {
            fn __read<S: Source>(_source: &mut S, _: (In, ())) -> CursorResult<Self> {
                Ok(Self::default())
            }

            fn __write<S: Sink>(&self, _sink: &mut S, _: (In, ())) -> CursorResult<()> {
                Ok(())
            }
        }
    };
}

empty_layout!([]());
empty_layout!([T: ?Sized] PhantomData<T>);

impl<T: Layout, const N: usize> Layout for [T; N] {
    const __SCHEMA: &'static Schema = &collection("array", T::schema, T::__SCHEMA.size.times(N));
    const __CHECKS: () = T::__CHECKS;
    const __ELEMENT: Element = T::__ELEMENT.times(N);
    const __EXTENT: Extent = T::__EXTENT;
    type __Extents<D: Depth> = Self;
    type __ConstCodec = NoConstCodec<Self>;
}

impl<T: Layout, D: Depth, const N: usize> ExtentAt<D> for [T; N] {
    const EXTENT: Extent = <T::__Extents<D>>::EXTENT.times(N);
    const BORROWS: bool = <T::__Extents<D>>::BORROWS;
}

#[inlined]
impl<T: Wire<In, X>, In: Copy, X: Copy, const N: usize> Wire<In, X> for [T; N] {
    fn __read<S: Source>(source: &mut S, ctx: (In, X)) -> CursorResult<Self> {
        Array(Nested(ctx.0, Some(ctx.1))).read(source)
    }

    fn __write<S: Sink>(&self, sink: &mut S, ctx: (In, X)) -> CursorResult<()> {
        Array(Nested(ctx.0, Some(ctx.1))).write(self, sink)
    }

    fn __codec<F: Form>(form: F, input: In, args: Option<X>) -> impl Codec<Self> + Copy {
        Array(T::__codec(form, input, args))
    }
}
