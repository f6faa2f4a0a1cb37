//! Bounds checks for indexing in an expression, so that a bad index is an error and not a panic.

use core::slice::SliceIndex;

use bitlayout_derive::inlined;

use super::operand::Operand;

/// A slice, array or string, or a pointer to one, whose bounds can be checked before it is indexed with an `I`.
pub trait Indexable<I> {
    /// Whether indexing with `index` would succeed.
    fn contains_index(&self, index: &I) -> bool;
}

impl<S: Indexable<I> + ?Sized, I> Operand<(&S, &I)> {
    /// Returns `Some` if the index is valid for the collection.
    #[inlined]
    pub fn in_bounds(self) -> Option<()> {
        self.0.0.contains_index(self.0.1).then_some(())
    }
}

macro_rules! indexables {
    ($([$($generics:tt)*] $sequence:ty as $slice:ty;)*) => {$(
        impl<I: SliceIndex<$slice> + Clone, $($generics)*> Indexable<I> for $sequence {
            #[inlined]
            fn contains_index(&self, index: &I) -> bool {
                self.get(index.clone()).is_some()
            }
        }
    )*};
}

indexables!([T] [T] as [T]; [T, const N: usize] [T; N] as [T]; [] str as str;);
#[cfg(feature = "alloc")]
indexables!([T] alloc::vec::Vec<T> as [T]; [] alloc::string::String as str;);

macro_rules! pointers {
    ($pointer:ty) => {
        impl<I, S: Indexable<I> + ?Sized> Indexable<I> for $pointer {
            #[inlined]
            fn contains_index(&self, index: &I) -> bool {
                (**self).contains_index(index)
            }
        }
    };
}

pointers!(&S);
#[cfg(feature = "alloc")]
pointers!(alloc::boxed::Box<S>);
