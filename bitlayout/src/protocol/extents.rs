//! The extent of a type, found through pointers to a bounded depth.

use core::marker::PhantomData;

use super::layout::Layout;
use crate::schema::Extent;

/// An extent, as far as the layouts within `D` levels show it.
pub trait ExtentAt<D> {
    const EXTENT: Extent;
    /// Whether a field refers to the input.
    const BORROWS: bool = false;
}

/// A number of levels, as a type.
pub trait Depth: Sized {
    type Next: Depth;
    /// `T`'s own measure, unless this is the last level.
    type Of<T: Layout>: ExtentAt<Self::Next>;
}

pub struct Last;

pub struct Above<D>(PhantomData<D>);

impl Depth for Last {
    type Next = Self;
    type Of<T: Layout> = Self;
}

impl ExtentAt<Last> for Last {
    const EXTENT: Extent = Extent::UNREACHED;
}

impl<D: Depth> Depth for Above<D> {
    type Next = D;
    type Of<T: Layout> = T::__Extents<D>;
}

type Above4<D> = Above<Above<Above<Above<D>>>>;

type Above16<D> = Above4<Above4<Above4<Above4<D>>>>;

/// How far the checks look.
pub type Deepest = Above16<Above16<Last>>;

/// The measure of a layout whose size says it all.
pub struct BySize<T>(PhantomData<T>);

impl<T: Layout, D> ExtentAt<D> for BySize<T> {
    const EXTENT: Extent = Extent::of(T::__SCHEMA.size);
}

/// The extent of a field's type. One with no layout gets that of [`NoLayout`](super::codec::NoLayout).
pub struct NestedExtent<T, D>(PhantomData<(T, D)>);

impl<T: Layout, D: Depth> NestedExtent<T, D> {
    pub const EXTENT: Extent = <D::Of<T>>::EXTENT;
    pub const BORROWS: bool = <D::Of<T>>::BORROWS;
}
