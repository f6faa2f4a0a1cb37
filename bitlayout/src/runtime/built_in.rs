//! Layouts for the language's own types, so that they can stand for a type parameter or hide
//! behind an alias.

use core::marker::PhantomData;

use bitlayout_derive::inlined;

use super::codec::{Array, Codec, Form, Int, Nested};
use super::constant::{NoConstant, Primitive};
use super::element::Element;
use super::extent::{BySize, Depth, Extent, Measure};
use super::schema_constructors::built_in;
use super::{Outcome, Sink, Source};
use crate::Layout;
use crate::runtime::Wire;
use crate::schema::{Schema, Size};

macro_rules! integer_layout {
    ([$($generics:tt)*] $int:ty) => {
        const _: () = {
            use $crate::__private::{BySize, Codec, Depth, Element, Form, Int, Integer, Outcome, Schema, Sink, Size, Source, Wire};

            impl<$($generics)*> $crate::Layout for $int {
                const __SCHEMA: &'static Schema = &$crate::runtime::schema_constructors::built_in(
                    <Self as Integer>::NAME,
                    Size::fixed(<Self as Integer>::BITS as usize),
                );
                const __ELEMENT: Element = Element::of_integer(Self::__SCHEMA, Self::MAX_BITS, Self::SIGNED);
                type __Measured<D: Depth> = BySize<Self>;
                type __Constant = $crate::__private::Primitive<Self>;

                #[inlined]
                fn __filler() -> Option<Self> {
                    Self::from_wide(0)
                }

                #[inlined]
                fn __integers() -> impl $crate::runtime::kernel::Integers<Self> {
                    $crate::runtime::kernel::AreIntegers($crate::runtime::kernel::AnyWidth)
                }

                #[inlined]
                fn __number(&self) -> $crate::__private::Number {
                    $crate::__private::Exact::number(*self)
                }
            }

            #[diagnostic::do_not_recommend]
            #[inlined]
            impl<L: Copy, $($generics)*> Wire<L, ()> for $int {
                fn __read<S: Source>(source: &mut S, _: (L, ())) -> Outcome<Self> {
                    Int(<Self as Integer>::BITS).read(source)
                }

                fn __write<S: Sink>(&self, sink: &mut S, _: (L, ())) -> Outcome<()> {
                    Int(<Self as Integer>::BITS).write(self, sink)
                }

                fn __codec<F: Form>(form: F, _lender: L, _args: Option<()>) -> impl Codec<Self> + Copy {
                    form.for_integer()
                }
            }
        };
    };
    ($($int:ty)*) => { $(integer_layout!([] $int);)* };
}

#[cfg(feature = "arbitrary-int")]
pub(super) use integer_layout;

integer_layout!(bool u8 u16 u32 u64 u128 i8 i16 i32 i64 i128);

macro_rules! float_layout {
    ($($float:ident $int:ident)*) => {$(
        impl Layout for $float {
            const __SCHEMA: &'static Schema = &built_in(stringify!($float), Size::fixed($int::BITS as usize));
            type __Measured<D: Depth> = BySize<Self>;
            type __Constant = Primitive<Self>;

            #[inlined]
            fn __filler() -> Option<Self> {
                Some(0.0)
            }
        }

        #[diagnostic::do_not_recommend]
        #[inlined]
        impl<L: Copy> Wire<L, ()> for $float {
            fn __read<S: Source>(source: &mut S, _: (L, ())) -> Outcome<Self> {
                let value = Self::from_bits(source.take($int::BITS)? as $int);
                source.observe(format_args!("{value:?}"));
                Ok(value)
            }

            fn __write<S: Sink>(&self, sink: &mut S, _: (L, ())) -> Outcome<()> {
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
            type __Measured<D: Depth> = BySize<Self>;
            type __Constant = NoConstant<Self>;
        }

        #[diagnostic::do_not_recommend]
        #[inlined]
        impl<L: Copy, $($generics)*> Wire<L, ()> for $empty {
            fn __read<S: Source>(_source: &mut S, _: (L, ())) -> Outcome<Self> {
                Ok(Self::default())
            }

            fn __write<S: Sink>(&self, _sink: &mut S, _: (L, ())) -> Outcome<()> {
                Ok(())
            }
        }
    };
}

empty_layout!([]());
empty_layout!([T: ?Sized] PhantomData<T>);

impl<T: Layout, const N: usize> Layout for [T; N] {
    const __SCHEMA: &'static Schema = &super::schema_constructors::collection::<T>("array", T::__SCHEMA.size.times(N));
    const __CHECKS: () = T::__CHECKS;
    const __ELEMENT: Element = T::__ELEMENT.times(N);
    const __EXTENT: Extent = T::__EXTENT;
    type __Measured<D: Depth> = Self;
    type __Constant = NoConstant<Self>;
}

impl<T: Layout, D: Depth, const N: usize> Measure<D> for [T; N] {
    const EXTENT: Extent = <T::__Measured<D>>::EXTENT.times(N);
    const BORROWS: bool = <T::__Measured<D>>::BORROWS;
}

#[inlined]
impl<T: Wire<L, X>, L: Copy, X: Copy, const N: usize> Wire<L, X> for [T; N] {
    fn __read<S: Source>(source: &mut S, ctx: (L, X)) -> Outcome<Self> {
        Array(Nested(ctx.0, Some(ctx.1))).read(source)
    }

    fn __write<S: Sink>(&self, sink: &mut S, ctx: (L, X)) -> Outcome<()> {
        Array(Nested(ctx.0, Some(ctx.1))).write(self, sink)
    }

    fn __codec<F: Form>(form: F, lender: L, args: Option<X>) -> impl Codec<Self> + Copy {
        Array(T::__codec(form, lender, args))
    }
}
