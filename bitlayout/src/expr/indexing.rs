//! Whether an index is in bounds, for the types that can tell.

use core::slice::SliceIndex;

use bitlayout_derive::inlined;

use super::operand::Operand;

pub trait Sequence<I> {
    fn reaches(&self, index: &I) -> bool;
}

impl<S: Sequence<I> + ?Sized, I> Operand<(&S, &I)> {
    #[inlined]
    pub fn in_bounds(self) -> Option<()> {
        self.0.0.reaches(self.0.1).then_some(())
    }
}

macro_rules! sequences {
    ($([$($generics:tt)*] $sequence:ty as $slice:ty;)*) => {$(
        impl<I: SliceIndex<$slice> + Clone, $($generics)*> Sequence<I> for $sequence {
            #[inlined]
            fn reaches(&self, index: &I) -> bool {
                self.get(index.clone()).is_some()
            }
        }
    )*};
}

sequences!([T] [T] as [T]; [T, const N: usize] [T; N] as [T]; [] str as str;);
#[cfg(feature = "alloc")]
sequences!([T] alloc::vec::Vec<T> as [T]; [] alloc::string::String as str;);

macro_rules! pointers {
    ($pointer:ty) => {
        impl<I, S: Sequence<I> + ?Sized> Sequence<I> for $pointer {
            #[inlined]
            fn reaches(&self, index: &I) -> bool {
                (**self).reaches(index)
            }
        }
    };
}

pointers!(&S);
#[cfg(feature = "alloc")]
pointers!(alloc::boxed::Box<S>);
