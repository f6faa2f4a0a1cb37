//! The constant forms of the language's own types, and of those that have none.

use core::marker::PhantomData;

use bitlayout_derive::inlined;

use crate::Layout;
use crate::runtime::codec::{CodecFor, sign_extend};
use crate::runtime::word::mask;
use crate::schema::Order;

pub trait Constant: Sized {
    const ITSELF: Self;
    /// Whether its functions work.
    const EXISTS: bool;
    /// How a packed type's getter returns it.
    type Getter: Getter;
}

pub const fn exists<C: Constant>(_form: &C) -> bool {
    C::EXISTS
}

impl<T: Layout> CodecFor<T> {
    pub const CONSTANT: T::__Constant = Constant::ITSELF;
}

/// What a type with no layout gets instead. That has been reported, and once is enough.
pub trait NoForm<T> {
    const CONSTANT: NoConstant<T> = Constant::ITSELF;
}

impl<T> NoForm<T> for CodecFor<T> {}

pub trait Getter {
    type Of<T>;
}

/// `T` itself for an integer or a `bool`, and otherwise `Option<T>`.
pub type Got<T> = <<<T as Layout>::__Constant as Constant>::Getter as Getter>::Of<T>;

pub struct Bare;
pub struct Checked;

impl Getter for Bare {
    type Of<T> = T;
}

impl Getter for Checked {
    type Of<T> = Option<T>;
}

#[inlined]
impl Bare {
    pub const fn wrap<T>(value: Option<T>) -> T {
        value.expect("every code is a value")
    }
}

#[inlined]
impl Checked {
    pub const fn wrap<T>(value: Option<T>) -> Option<T> {
        value
    }
}

/// Assigns without dropping, which a `const fn` cannot do for a type that it does not know.
#[inlined]
pub const fn put<T>(place: &mut T, value: T) {
    core::mem::forget(core::mem::replace(place, value));
}

pub struct NoConstant<T>(PhantomData<T>);

impl<T> Constant for NoConstant<T> {
    const ITSELF: Self = Self(PhantomData);
    const EXISTS: bool = false;
    type Getter = Checked;
}

impl<T> NoConstant<T> {
    pub const fn is_valid(&self, _code: u128, _bits: u32, _order: Order) -> bool {
        false
    }

    pub const fn value(&self, _code: u128, _bits: u32, _order: Order, _is_valid: bool) -> T {
        panic!("a packed type with such a field does not compile")
    }

    pub const fn code(&self, _value: &T, _bits: u32, _order: Order) -> Option<u128> {
        None
    }
}

pub struct Primitive<T>(PhantomData<T>);

#[inlined]
pub(super) const fn widened(code: u128, bits: u32, is_signed: bool) -> u128 {
    if is_signed { sign_extend(code, bits) } else { code }
}

/// The lowest `bits` of `wide`, if they hold all of it.
#[inlined]
pub(super) const fn fitted(wide: u128, bits: u32, is_signed: bool) -> Option<u128> {
    if widened(wide & mask(bits), bits, is_signed) == wide { Some(wide & mask(bits)) } else { None }
}

macro_rules! primitive {
    ([$($generics:tt)*] $ty:ty, $getter:ty, $is_signed:expr, $most:expr, |$wide:ident| $from:expr, |$value:ident| $to:expr) => {
        impl<$($generics)*> Constant for Primitive<$ty> {
            const ITSELF: Self = Self(PhantomData);
            const EXISTS: bool = true;
            type Getter = $getter;
        }

        #[inlined]
        impl<$($generics)*> Primitive<$ty> {
            pub const fn is_valid(&self, code: u128, _bits: u32, _order: Order) -> bool {
                code & $most == code
            }

            pub const fn value(&self, code: u128, bits: u32, _order: Order, _is_valid: bool) -> $ty {
                let $wide = widened(code, bits, $is_signed);
                $from
            }

            pub const fn code(&self, $value: &$ty, bits: u32, _order: Order) -> Option<u128> {
                fitted($to as u128, bits, $is_signed)
            }
        }
    };
}

macro_rules! integers {
    ($($int:ident $family:ident)*) => {$(
        primitive!([] $int, Bare, $int::MIN != 0, u128::MAX, |wide| wide as $int, |value| *value);
        #[cfg(feature = "arbitrary-int")]
        primitive!(
            [const N: usize] arbitrary_int::$family<$int, N>, Bare, $int::MIN != 0, u128::MAX,
            |wide| arbitrary_int::$family::<$int, N>::new(wide as $int), |value| value.value()
        );
    )*};
}

integers!(u8 UInt u16 UInt u32 UInt u64 UInt u128 UInt i8 Int i16 Int i32 Int i64 Int i128 Int);
primitive!([] bool, Bare, false, 1, |wide| wide == 1, |value| *value);
primitive!([] f32, Checked, false, u128::MAX, |wide| f32::from_bits(wide as u32), |value| value.to_bits());
primitive!([] f64, Checked, false, u128::MAX, |wide| f64::from_bits(wide as u64), |value| value.to_bits());
