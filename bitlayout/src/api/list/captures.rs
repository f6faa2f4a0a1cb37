//! The values that a [`List`](crate::List) captures for its elements: their arguments, their width and their state.
//!
//! The type `List` names none of those, and it cannot allocate, so it packs them into one integer.

use bitlayout_derive::inlined;

use crate::bits::{Order, Word, mask};
use crate::driver::{pack_integer, unpack_integer};
use crate::protocol::Wire;

/// A value that packs into a few bits.
#[diagnostic::on_unimplemented(
    message = "a `List` cannot keep a `{Self}` for its elements",
    label = "not a small value",
    note = "it keeps integers, bools, layouts of a fixed size, and options and tuples of those; for anything else, use a `Vec`"
)]
pub trait Capture: Sized {
    /// The packed size. It is more than 128 for a type that cannot be captured.
    const BITS: u32;

    /// Packs the value, or returns `None` if it does not fit its own layout.
    fn pack_bits(&self) -> Option<u128>;

    /// Undoes [`pack_bits`](Self::pack_bits).
    fn unpack_bits(bits: u128) -> Option<Self>;
}

#[inlined]
#[diagnostic::do_not_recommend]
impl<T: Wire<(), ()>> Capture for T {
    const BITS: u32 = {
        let size = T::__SCHEMA.size;
        if size.is_within(128) && !size.needs_bytes && !size.is_rewritten { size.min_bits() as u32 } else { 129 }
    };

    fn pack_bits(&self) -> Option<u128> {
        pack_integer(self, const { T::__SCHEMA.integer_order() }).ok()
    }

    fn unpack_bits(bits: u128) -> Option<Self> {
        unpack_integer(bits, const { T::__SCHEMA.integer_order() }).ok()
    }
}

macro_rules! captured_as {
    ($($ty:ty as $stored:ty: |$value:ident| $to:expr, $from:expr;)*) => {$(
        #[inlined]
        #[diagnostic::do_not_recommend]
        impl Capture for $ty {
            const BITS: u32 = <$stored as Capture>::BITS;

            fn pack_bits(&self) -> Option<u128> {
                let $value = *self;
                <$stored>::pack_bits(&$to)
            }

            fn unpack_bits(bits: u128) -> Option<Self> {
                let $value = <$stored>::unpack_bits(bits)?;
                Some($from)
            }
        }
    )*};
}

captured_as! {
    usize as u64: |value| value as u64, value as usize;
    isize as i64: |value| value as i64, value as isize;
    Order as bool: |value| value.is_msb(), Order::from_msb(value);
    CapturedWidth as Option<i16>: |value| value.0.map(|bits| bits.clamp(i16::MIN.into(), i16::MAX.into()) as i16), CapturedWidth(value.map(i128::from));
}

/// The result of a `bits` expression that is the same for all elements.
#[derive(Clone, Copy)]
pub struct CapturedWidth(pub Option<i128>);

#[inlined]
#[diagnostic::do_not_recommend]
impl<T: Capture> Capture for Option<T> {
    const BITS: u32 = T::BITS + 1;

    fn pack_bits(&self) -> Option<u128> {
        self.as_ref().map_or(Some(0), |value| Some(value.pack_bits()? << 1 | 1))
    }

    fn unpack_bits(bits: u128) -> Option<Self> {
        if bits & 1 == 0 { Some(None) } else { T::unpack_bits(bits >> 1).map(Some) }
    }
}

macro_rules! tuples {
    () => {};
    ($first:ident $($rest:ident)*) => {
        #[inlined]
        #[diagnostic::do_not_recommend]
        #[allow(non_snake_case)]
        impl<$first: Capture, $($rest: Capture),*> Capture for ($first, $($rest,)*) {
            const BITS: u32 = $first::BITS $(+ $rest::BITS)*;

            fn pack_bits(&self) -> Option<u128> {
                let (($first, $($rest,)*), mut word) = (self, Word::default());
                word.push($first.pack_bits()?, $first::BITS, Order::Lsb);
                $(word.push($rest.pack_bits()?, $rest::BITS, Order::Lsb);)*
                Some(word.value)
            }

            fn unpack_bits(bits: u128) -> Option<Self> {
                let mut word = Word::new(bits, Self::BITS);
                Some(($first::unpack_bits(word.pop($first::BITS, Order::Lsb)?)?, $($rest::unpack_bits(word.pop($rest::BITS, Order::Lsb)?)?,)*))
            }
        }

        tuples!($($rest)*);
    };
}

tuples!(A B C D E F G H);

/// A stack of packed values. It is two `u64`s, since a `u128` would align every `List` to 16 bytes.
#[derive(Clone, Copy)]
pub struct Captures([u64; 2]);

#[inlined]
impl Captures {
    /// An empty stack.
    pub const NOTHING: Option<Self> = Some(Self([0; 2]));

    fn new(bits: u128) -> Self {
        Self([bits as u64, (bits >> 64) as u64])
    }

    fn bits(self) -> u128 {
        u128::from(self.0[0]) | u128::from(self.0[1]) << 64
    }

    /// Pushes `value` on the `others`. Returns `None` if either is, or if the value does not pack.
    pub fn push<T: Capture>(others: Option<Self>, value: Option<&T>) -> Option<Self> {
        const { assert!(T::BITS <= 128, "a `List` keeps at most 128 bits for its elements; pass them less, or use a `Vec`") };
        Some(Self::new(others?.bits().unbounded_shl(T::BITS) | value?.pack_bits()?))
    }

    /// Removes the top value.
    pub fn pop<T: Capture>(&mut self) -> Option<T> {
        let bits = self.bits();
        *self = Self::new(bits.unbounded_shr(T::BITS));
        T::unpack_bits(bits & mask(T::BITS))
    }
}
