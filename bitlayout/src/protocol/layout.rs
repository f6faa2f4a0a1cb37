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
    /// The schema, as a constant.
    #[doc(hidden)]
    const __SCHEMA: &'static Schema;
    /// Fails to evaluate if this instance of a generic layout is bad.
    #[doc(hidden)]
    const __CHECKS: () = ();
    /// Whether the type declares `backend = deku`.
    #[doc(hidden)]
    const __DEKU: bool = false;
    /// What the attributes of a field apply to: the type itself, or the innermost element of an array.
    #[doc(hidden)]
    const __ELEMENT: Element = Element::of(Self::__SCHEMA);
    /// The extent of `__ELEMENT`, which looks through a `Box` as the schema's size cannot.
    #[doc(hidden)]
    const __EXTENT: Extent = <Self::__Extents<Deepest>>::EXTENT;
    /// The type whose [`ExtentAt`] computes `__EXTENT`, looking at most `D` levels deep.
    #[doc(hidden)]
    type __Extents<D: Depth>: ExtentAt<D>;
    /// The type that has the `const` conversions which packed types use.
    #[doc(hidden)]
    type __ConstCodec: ConstCodec;

    /// Any value of the type, to initialise an array with. `None` if there is no cheap one.
    #[doc(hidden)]
    #[inline]
    fn __initial_value() -> Option<Self> {
        None
    }

    /// The list kernels, if this is an integer type.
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
