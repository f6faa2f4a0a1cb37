//! What a [`List`](crate::List) keeps for its elements: their arguments, their width and their state.
//!
//! Its type names none of those, and it has no allocator, so it packs them into one integer.

use bitlayout_derive::inlined;

use super::integer_form::{pack, unpack};
use super::word::{Word, mask};
use crate::BitLayout;
use crate::schema::Order;

/// A value of a few bits.
#[diagnostic::on_unimplemented(
    message = "a `List` cannot keep a `{Self}` for its elements",
    label = "not a small value",
    note = "it keeps integers, bools, layouts of a fixed size, and options and tuples of those; for anything else, use a `Vec`"
)]
pub trait Stow: Sized {
    /// More than 128 if it has no fixed size.
    const BITS: u32;

    /// `None` if it does not fit its own layout.
    fn stow(&self) -> Option<u128>;

    fn unstow(bits: u128) -> Option<Self>;
}

#[inlined]
#[diagnostic::do_not_recommend]
impl<T: BitLayout> Stow for T {
    const BITS: u32 = {
        let size = T::__SCHEMA.size;
        if size.is_within(128) && !size.needs_bytes && !size.is_rewritten { size.min_bits() as u32 } else { 129 }
    };

    fn stow(&self) -> Option<u128> {
        pack(self, const { T::__SCHEMA.integer_order() }).ok()
    }

    fn unstow(bits: u128) -> Option<Self> {
        unpack(bits, const { T::__SCHEMA.integer_order() }).ok()
    }
}

macro_rules! stowed_as {
    ($($ty:ty as $stored:ty: |$value:ident| $to:expr, $from:expr;)*) => {$(
        #[inlined]
        #[diagnostic::do_not_recommend]
        impl Stow for $ty {
            const BITS: u32 = <$stored as Stow>::BITS;

            fn stow(&self) -> Option<u128> {
                let $value = *self;
                <$stored>::stow(&$to)
            }

            fn unstow(bits: u128) -> Option<Self> {
                let $value = <$stored>::unstow(bits)?;
                Some($from)
            }
        }
    )*};
}

stowed_as! {
    usize as u64: |value| value as u64, value as usize;
    isize as i64: |value| value as i64, value as isize;
    Order as bool: |value| value.is_msb(), Order::from_msb(value);
    Width as Option<i16>: |value| value.0.map(|bits| bits.clamp(i16::MIN.into(), i16::MAX.into()) as i16), Width(value.map(i128::from));
}

/// A `bits` that is the same for all elements.
#[derive(Clone, Copy)]
pub struct Width(pub Option<i128>);

#[inlined]
#[diagnostic::do_not_recommend]
impl<T: Stow> Stow for Option<T> {
    const BITS: u32 = T::BITS + 1;

    fn stow(&self) -> Option<u128> {
        self.as_ref().map_or(Some(0), |value| Some(value.stow()? << 1 | 1))
    }

    fn unstow(bits: u128) -> Option<Self> {
        if bits & 1 == 0 { Some(None) } else { T::unstow(bits >> 1).map(Some) }
    }
}

macro_rules! tuples {
    () => {};
    ($first:ident $($rest:ident)*) => {
        #[inlined]
        #[diagnostic::do_not_recommend]
        #[allow(non_snake_case)]
        impl<$first: Stow, $($rest: Stow),*> Stow for ($first, $($rest,)*) {
            const BITS: u32 = $first::BITS $(+ $rest::BITS)*;

            fn stow(&self) -> Option<u128> {
                let (($first, $($rest,)*), mut word) = (self, Word::default());
                word.push($first.stow()?, $first::BITS, Order::Lsb);
                $(word.push($rest.stow()?, $rest::BITS, Order::Lsb);)*
                Some(word.value)
            }

            fn unstow(bits: u128) -> Option<Self> {
                let mut word = Word::new(bits, Self::BITS);
                Some(($first::unstow(word.pop($first::BITS, Order::Lsb)?)?, $($rest::unstow(word.pop($rest::BITS, Order::Lsb)?)?,)*))
            }
        }

        tuples!($($rest)*);
    };
}

tuples!(A B C D E F G H);

/// Values one above another. Two halves, as a `u128` would align a whole list to 16 bytes.
#[derive(Clone, Copy)]
pub struct Stowed([u64; 2]);

#[inlined]
impl Stowed {
    pub const NOTHING: Option<Self> = Some(Self([0; 2]));

    fn new(bits: u128) -> Self {
        Self([bits as u64, (bits >> 64) as u64])
    }

    fn bits(self) -> u128 {
        u128::from(self.0[0]) | u128::from(self.0[1]) << 64
    }

    /// `value` on top of the `others`, if all could be worked out.
    pub fn push<T: Stow>(others: Option<Self>, value: Option<&T>) -> Option<Self> {
        const { assert!(T::BITS <= 128, "a `List` keeps at most 128 bits for its elements; pass them less, or use a `Vec`") };
        Some(Self::new(others?.bits().unbounded_shl(T::BITS) | value?.stow()?))
    }

    pub fn pop<T: Stow>(&mut self) -> Option<T> {
        let bits = self.bits();
        *self = Self::new(bits.unbounded_shr(T::BITS));
        T::unstow(bits & mask(T::BITS))
    }
}
