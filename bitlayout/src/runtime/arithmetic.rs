//! The operators of attribute expressions. The derive rewrites `a + b` as `add(a, b)?`, so that
//! no input can make an expression panic or wrap.

use bitlayout_derive::inlined;

use super::integer::Integer;

#[diagnostic::on_unimplemented(message = "a count or a width must be an integer, and `{Self}` is not one")]
pub trait Count {
    fn widen(self) -> Option<i128>;
}

#[diagnostic::do_not_recommend]
impl<T: Integer> Count for T {
    #[inlined]
    fn widen(self) -> Option<i128> {
        let wide = self.to_wide() as i128;
        (T::SIGNED || wide >= 0).then_some(wide)
    }
}

macro_rules! pointer_sized_counts {
    ($($int:ident)*) => {$(
        #[diagnostic::do_not_recommend]
        impl Count for $int {
            #[inlined]
            fn widen(self) -> Option<i128> {
                Some(self as i128)
            }
        }
    )*};
}

pointer_sized_counts!(usize isize);

/// Runs an expression that has a `?` in it.
#[inlined]
pub fn attempt<T>(expression: impl FnOnce() -> Option<T>) -> Option<T> {
    expression()
}

#[inlined]
pub fn succeed<T>(value: T) -> Option<T> {
    Some(value)
}

#[diagnostic::on_unimplemented(
    message = "arithmetic in a layout attribute works on built-in integers, and `{Self}` is not one",
    note = "convert the value first, or move the arithmetic into a function"
)]
pub trait Checked: Sized {
    fn add(self, other: Self) -> Option<Self>;
    fn sub(self, other: Self) -> Option<Self>;
    fn mul(self, other: Self) -> Option<Self>;
    fn div(self, other: Self) -> Option<Self>;
    fn rem(self, other: Self) -> Option<Self>;
    fn neg(self) -> Option<Self>;
    fn shl(self, by: impl Count) -> Option<Self>;
    fn shr(self, by: impl Count) -> Option<Self>;
}

macro_rules! checked {
    (@binary $($name:ident $method:ident)*) => {$(
        #[inlined]
        fn $name(self, other: Self) -> Option<Self> {
            self.$method(other)
        }
    )*};
    ($($int:ident)*) => {$(
        #[inlined]
        impl Checked for $int {
            checked!(@binary add checked_add sub checked_sub mul checked_mul div checked_div rem checked_rem);

            fn neg(self) -> Option<Self> {
                self.checked_neg()
            }

            fn shl(self, by: impl Count) -> Option<Self> {
                let by = u32::try_from(by.widen()?).ok()?;
                self.checked_shl(by).filter(|shifted| shifted >> by == self)
            }

            fn shr(self, by: impl Count) -> Option<Self> {
                self.checked_shr(u32::try_from(by.widen()?).ok()?)
            }
        }
    )*};
}

checked!(u8 u16 u32 u64 u128 usize i8 i16 i32 i64 i128 isize);
