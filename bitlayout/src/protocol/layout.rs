//! The trait that describes a type at compile time.

use super::const_codec::ConstCodec;
use super::extents::{Deepest, Depth, ExtentAt};
use crate::expr::Number;
use crate::schema::{Element, Extent, Schema};
use crate::simd::{Integers, NotIntegers};

/// Any type with a layout, whether or not it needs context. Implement it by deriving.
#[diagnostic::on_unimplemented(
    message = "`{Self}` has no bit layout",
    label = "no layout",
    note = "add `#[derive(BitLayout)]` to the type, or give the field a codec: `#[layout(with = module)]`",
    note = "a `Vec`, a `String` or a `List` must be written out, with an attribute that ends it, such as `count`"
)]
pub trait Layout: Sized {
    #[doc(hidden)]
    const __SCHEMA: &'static Schema;
    /// Fails to evaluate if this instance of a generic layout is bad.
    #[doc(hidden)]
    const __CHECKS: () = ();
    #[doc(hidden)]
    const __DEKU: bool = false;
    #[doc(hidden)]
    const __ELEMENT: Element = Element::of(Self::__SCHEMA);
    /// The extent of that element.
    #[doc(hidden)]
    const __EXTENT: Extent = <Self::__Extents<Deepest>>::EXTENT;
    #[doc(hidden)]
    type __Extents<D: Depth>: ExtentAt<D>;
    #[doc(hidden)]
    type __ConstCodec: ConstCodec;

    /// Some value to start an array with, for types that have one.
    #[doc(hidden)]
    #[inline]
    fn __filler() -> Option<Self> {
        None
    }

    #[doc(hidden)]
    #[inline]
    fn __integers() -> impl Integers<Self> {
        NotIntegers
    }

    /// The value of an integer, for code that is generic over its type.
    #[doc(hidden)]
    #[inline]
    fn __number(&self) -> Number {
        Number::INVALID
    }

    /// The type's names, doc comments, offsets and widths.
    fn schema() -> &'static Schema {
        Self::__SCHEMA
    }
}
