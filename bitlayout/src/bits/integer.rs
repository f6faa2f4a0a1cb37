//! The types that `bits` and `varint` apply to.

#[cfg(feature = "alloc")]
use alloc::vec::Vec;
use core::fmt::Display;

use bitlayout_derive::inlined;

/// A primitive integer, `bool` or an `arbitrary-int` type, converted through `u128` so that one codec serves them all.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not an integer, so this attribute does not apply to it",
    label = "not an integer or a bool",
    note = "`varint`, `zigzag`, a run-time `bits` and the `via` of `scale` need an integer; use one, or a codec: `with = module`"
)]
#[inlined]
pub trait Integer: Copy + Display {
    /// The width of a field that states none.
    const BITS: u32;
    /// The widest that a field may be. Only a `bool` may be wider than `BITS`, as many formats give it a byte.
    const MAX_BITS: u32 = Self::BITS;
    /// Whether the type is signed.
    const SIGNED: bool;
    /// The type's name, for schemas and error messages.
    const NAME: &'static str;

    /// Converts a value that fits `MAX_BITS`, sign-extended if the type is signed. Returns `None` if the type has no
    /// such value.
    fn from_wide(wide: u128) -> Option<Self>;

    /// Converts a value that is known to fit `BITS`, sign-extended if the type is signed.
    fn from_fitting(wide: u128) -> Self;

    /// Widens the value, with sign extension if the type is signed.
    fn to_wide(self) -> u128;

    /// Returns the slice as bytes, if the type is `u8`.
    fn as_bytes(_items: &[Self]) -> Option<&[u8]> {
        None
    }

    /// Returns the mutable slice as bytes, if the type is `u8`.
    fn as_bytes_mut(_items: &mut [Self]) -> Option<&mut [u8]> {
        None
    }

    /// Returns the vector as a `Vec<u8>`, if the type is `u8`.
    #[cfg(feature = "alloc")]
    fn as_byte_vec(_items: &mut Vec<Self>) -> Option<&mut Vec<u8>> {
        None
    }
}

macro_rules! integers {
    ($($int:ident $({ $($more:item)* })?)*) => {$(
        #[diagnostic::do_not_recommend]
        #[inlined]
        impl Integer for $int {
            const BITS: u32 = $int::BITS;
            const SIGNED: bool = $int::MIN != 0;
            const NAME: &'static str = stringify!($int);


            fn from_wide(wide: u128) -> Option<Self> {
                Some(wide as $int)
            }

            fn from_fitting(wide: u128) -> Self {
                wide as $int
            }

            fn to_wide(self) -> u128 {
                self as u128
            }

            $($($more)*)?
        }
    )*};
}

integers!(u16 u32 u64 u128 i8 i16 i32 i64 i128 u8 {
    #[inlined]
    fn as_bytes(items: &[u8]) -> Option<&[u8]> {
        Some(items)
    }

    #[inlined]
    fn as_bytes_mut(items: &mut [u8]) -> Option<&mut [u8]> {
        Some(items)
    }

    #[cfg(feature = "alloc")]
    #[inlined]
    fn as_byte_vec(items: &mut Vec<u8>) -> Option<&mut Vec<u8>> {
        Some(items)
    }
});

#[diagnostic::do_not_recommend]
#[inlined]
impl Integer for bool {
    const BITS: u32 = 1;
    const MAX_BITS: u32 = 128;
    const SIGNED: bool = false;
    const NAME: &'static str = "bool";

    fn from_wide(wide: u128) -> Option<Self> {
        (wide <= 1).then_some(wide == 1)
    }

    fn from_fitting(wide: u128) -> Self {
        wide & 1 == 1
    }

    fn to_wide(self) -> u128 {
        self.into()
    }
}

#[cfg(feature = "arbitrary-int")]
macro_rules! arbitrary_integers {
    ($($family:ident<$int:ident>)*) => {$(
        #[diagnostic::do_not_recommend]
        #[inlined]
        impl<const N: usize> Integer for arbitrary_int::$family<$int, N> {
            const BITS: u32 = N as u32;
            const SIGNED: bool = $int::MIN != 0;
            const NAME: &'static str = stringify!($family);


            fn from_wide(wide: u128) -> Option<Self> {
                Self::try_new(wide as $int).ok()
            }

            fn from_fitting(wide: u128) -> Self {
                <Self as arbitrary_int::traits::Integer>::masked_new(wide as $int)
            }

            fn to_wide(self) -> u128 {
                self.value() as u128
            }
        }


    )*};
}

#[cfg(feature = "arbitrary-int")]
arbitrary_integers!(
    UInt<u8> UInt<u16> UInt<u32> UInt<u64> UInt<u128> Int<i8> Int<i16> Int<i32> Int<i64> Int<i128>
);
