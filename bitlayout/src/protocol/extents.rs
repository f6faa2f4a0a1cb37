//! Computes a type's [`Extent`] at compile time, through pointers.
//!
//! A layout may contain itself through a `Box`, and a constant may not depend on itself. So the computation carries a
//! depth as a type, and stops at [`Last`].

use core::marker::PhantomData;

use super::layout::Layout;
use crate::schema::Extent;

/// The extent of a layout, as far as the layouts within `D` levels show it.
pub trait ExtentAt<D> {
    /// The extent.
    const EXTENT: Extent;
    /// Whether a field borrows from the input.
    const BORROWS: bool = false;
}

/// A number of levels, as a type.
pub trait Depth: Sized {
    /// One level fewer.
    type Next: Depth;
    /// The type that computes `T`'s extent at the next level. At the last level it gives up.
    type Of<T: Layout>: ExtentAt<Self::Next>;
}

/// The depth at which the computation stops.
pub struct Last;

/// One level more than `D`.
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

/// The depth at which the computation starts: 32 levels.
pub type Deepest = Above16<Above16<Last>>;

/// Computes the extent of a layout from its size alone, as it has no nested layouts.
pub struct BySize<T>(PhantomData<T>);

impl<T: Layout, D> ExtentAt<D> for BySize<T> {
    const EXTENT: Extent = Extent::of(T::__SCHEMA.size);
}

/// The extent of a field's type `T`. If `T` has no layout, the constants of `NoLayout` apply instead.
pub struct NestedExtent<T, D>(PhantomData<(T, D)>);

impl<T: Layout, D: Depth> NestedExtent<T, D> {
    /// The extent of `T`.
    pub const EXTENT: Extent = <D::Of<T>>::EXTENT;
    /// Whether `T` borrows from the input.
    pub const BORROWS: bool = <D::Of<T>>::BORROWS;
}
