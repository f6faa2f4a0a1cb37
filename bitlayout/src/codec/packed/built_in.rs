//! The `const` conversions of Rust's own types, and a stand-in for layouts that have none.

use core::marker::PhantomData;

use bitlayout_derive::inlined;

use crate::bits::{Order, mask, sign_extend};
use crate::codec::nested::CodecFor;
use crate::protocol::{ConstCodec, Getter, Layout};

/// Whether the layout behind this codec has `const` conversions.
pub const fn exists<C: ConstCodec>(_codec: &C) -> bool {
    C::EXISTS
}

impl<T: Layout> CodecFor<T> {
    /// The value that has the `const` conversions of `T`.
    pub const CONSTANT: T::__ConstCodec = ConstCodec::INSTANCE;
}

/// The fallback for a type with no layout. Its schema has already given a compile error, so this gives no second one.
pub trait NoConstCodecFor<T> {
    /// A stand-in for the conversions.
    const CONSTANT: NoConstCodec<T> = ConstCodec::INSTANCE;
}

impl<T> NoConstCodecFor<T> for CodecFor<T> {}

/// What a packed type's getter returns: `T` for an integer or a `bool`, and otherwise `Option<T>`.
pub type GetterOutput<T> = <<<T as Layout>::__ConstCodec as ConstCodec>::Getter as Getter>::Of<T>;

/// The getter of a type for which every code is a value.
pub struct DirectGetter;
/// The getter of a type that may have invalid codes.
pub struct CheckedGetter;

impl Getter for DirectGetter {
    type Of<T> = T;
}

impl Getter for CheckedGetter {
    type Of<T> = Option<T>;
}

#[inlined]
impl DirectGetter {
    /// Converts a decoded value to the getter's result.
    pub const fn wrap<T>(value: Option<T>) -> T {
        value.expect("every code is a value")
    }
}

#[inlined]
impl CheckedGetter {
    /// Converts a decoded value to the getter's result.
    pub const fn wrap<T>(value: Option<T>) -> Option<T> {
        value
    }
}

/// Assigns without dropping the old value, since a `const fn` cannot drop a generic type.
#[inlined]
pub const fn put<T>(place: &mut T, value: T) {
    core::mem::forget(core::mem::replace(place, value));
}

/// The [`ConstCodec`] of a layout that has no `const` conversions.
pub struct NoConstCodec<T>(PhantomData<T>);

impl<T> ConstCodec for NoConstCodec<T> {
    const INSTANCE: Self = Self(PhantomData);
    const EXISTS: bool = false;
    type Getter = CheckedGetter;
}

impl<T> NoConstCodec<T> {
    /// No code is valid.
    pub const fn is_valid(&self, _code: u128, _bits: u32, _order: Order) -> bool {
        false
    }

    /// Never called, as a packed type with such a field does not compile.
    pub const fn value(&self, _code: u128, _bits: u32, _order: Order, _is_valid: bool) -> T {
        panic!("a packed type with such a field does not compile")
    }

    /// No value has a code.
    pub const fn code(&self, _value: &T, _bits: u32, _order: Order) -> Option<u128> {
        None
    }
}

/// The [`ConstCodec`] of an integer, a `bool` or a float.
pub struct Primitive<T>(PhantomData<T>);

/// `code`, sign-extended from `bits` if it `is_signed`.
#[inlined]
pub(super) const fn widened(code: u128, bits: u32, is_signed: bool) -> u128 {
    if is_signed { sign_extend(code, bits) } else { code }
}

/// The lowest `bits` of `wide`, or `None` if the value does not fit them.
#[inlined]
pub(super) const fn fitted(wide: u128, bits: u32, is_signed: bool) -> Option<u128> {
    if widened(wide & mask(bits), bits, is_signed) == wide { Some(wide & mask(bits)) } else { None }
}

macro_rules! primitive {
    ([$($generics:tt)*] $ty:ty, $getter:ty, $is_signed:expr, $max:expr, |$wide:ident| $from:expr, |$value:ident| $to:expr) => {
        impl<$($generics)*> ConstCodec for Primitive<$ty> {
            const INSTANCE: Self = Self(PhantomData);
            const EXISTS: bool = true;
            type Getter = $getter;
        }

        #[inlined]
        impl<$($generics)*> Primitive<$ty> {
            /// Whether `code` is a value of the type.
            pub const fn is_valid(&self, code: u128, _bits: u32, _order: Order) -> bool {
                code & $max == code
            }

            /// The value of `code`.
            pub const fn value(&self, code: u128, bits: u32, _order: Order, _is_valid: bool) -> $ty {
                let $wide = widened(code, bits, $is_signed);
                $from
            }

            /// The code of a value, or `None` if it does not fit `bits`.
            pub const fn code(&self, $value: &$ty, bits: u32, _order: Order) -> Option<u128> {
                fitted($to as u128, bits, $is_signed)
            }
        }
    };
}

macro_rules! integers {
    ($($int:ident $family:ident)*) => {$(
        primitive!([] $int, DirectGetter, $int::MIN != 0, u128::MAX, |wide| wide as $int, |value| *value);
        #[cfg(feature = "arbitrary-int")]
        primitive!(
            [const N: usize] arbitrary_int::$family<$int, N>, DirectGetter, $int::MIN != 0, u128::MAX,
            |wide| arbitrary_int::$family::<$int, N>::new(wide as $int), |value| value.value()
        );
    )*};
}

integers!(u8 UInt u16 UInt u32 UInt u64 UInt u128 UInt i8 Int i16 Int i32 Int i64 Int i128 Int);
primitive!([] bool, DirectGetter, false, 1, |wide| wide == 1, |value| *value);
primitive!([] f32, CheckedGetter, false, u128::MAX, |wide| f32::from_bits(wide as u32), |value| value.to_bits());
primitive!([] f64, CheckedGetter, false, u128::MAX, |wide| f64::from_bits(wide as u64), |value| value.to_bits());
