//! Four-bit elements, two to a byte.

use core::marker::PhantomData;

use bitlayout_derive::inlined;

use super::elements::{can_hold, check_codes, check_element, find_codes, is_container_independent};
use super::shared_impls::packed_array_impls;
use crate::api::traits::BitLayout;
use crate::bits::{Mapping, Order, mask};
use crate::codec::NoConstCodec;
use crate::driver::too_wide;
use crate::error::Error;
use crate::protocol::{AbortCause, BySize, CursorResult, Depth, Layout, Sink, Source, Wire, read_element};
use crate::schema::{Schema, Size, collection};

/// The lowest bit of every nibble.
const ONES: u64 = u64::MAX / 15;

/// Up to 32 elements of four bits, kept packed. On the wire it is the same as an array of them.
///
/// `T` is a layout of 4 bits, or `u8` for plain numbers. Every element is always a valid `T`.
/// Padding inside an element is kept as it was read.
///
/// ```
/// use bitlayout::{BitLayout, Nibbles};
///
/// let mut digits = Nibbles::<u8, 4>::decode(&[0x21, 0x43])?;
/// digits.set(0, &9)?;
/// assert!(digits.iter().eq([9, 2, 3, 4]));
/// assert_eq!(digits.packed(), 0x4329);
/// # Ok::<(), bitlayout::Error>(())
/// ```
pub struct Nibbles<T, const N: usize> {
    words: [u64; 2],
    element: PhantomData<fn() -> T>,
}

packed_array_impls!(Nibbles [const N: usize] [N], 4);

#[inlined]
impl<T: BitLayout, const N: usize> Nibbles<T, N> {
    const BITS: u32 = N as u32 * 4;
    const ZEROS: Self = Self::wrap(0);

    /// Wraps an integer with element 0 in its lowest four bits. Every nibble must be a valid `T`.
    pub fn from_packed(packed: u128) -> Result<Self, Error> {
        if packed > mask(Self::BITS) {
            return Err(too_wide(packed, Self::BITS));
        }
        Self::wrap(packed).checked()
    }

    /// The elements as an integer, with element 0 in its lowest four bits.
    pub fn packed(&self) -> u128 {
        u128::from(self.words[0]) | u128::from(self.words[1]) << 64
    }

    const fn wrap(packed: u128) -> Self {
        let () = Self::__CHECKS;
        Self { words: [packed as u64, (packed >> 64) as u64], element: PhantomData }
    }

    fn code(&self, index: usize) -> u64 {
        self.words[index / 16] >> (index % 16 * 4) & 15
    }

    fn set_code(&mut self, index: usize, code: u64) {
        self.words[index / 16] ^= (self.code(index) ^ code) << (index % 16 * 4);
    }

    fn check_all(&self) -> Result<(), AbortCause> {
        let (used, [low, high]) = (Self::wrap(mask(Self::BITS)).words, self.words);
        check_codes::<T>(
            #[cfg_attr(not(debug_assertions), inline(always))]
            |codes| {
                let in_low = find_codes(codes, [low, low >> 1, low >> 2, low >> 3]);
                let in_high = find_codes(codes, [high, high >> 1, high >> 2, high >> 3]);
                (in_low & used[0] | in_high & used[1]) & ONES != 0
            },
        )
    }

    /// Converts between the integer that a cursor of `order` reads or writes and the packed form, in either direction.
    fn arrange(value: u128, order: Order) -> u128 {
        const LOW: u128 = u128::MAX / 255 * 15;
        match order {
            Order::Lsb => value,
            Order::Msb => ((value & LOW) << 4 | (value >> 4) & LOW).swap_bytes().unbounded_shr(128 - Self::BITS),
        }
    }
}

impl<T: BitLayout, const N: usize> Layout for Nibbles<T, N> {
    const __SCHEMA: &'static Schema = &collection("Nibbles", T::schema, Size::fixed(N * 4));
    type __Extents<D: Depth> = BySize<Self>;
    type __ConstCodec = NoConstCodec<Self>;
    const __CHECKS: () = {
        assert!(N <= 32, "`Nibbles` holds at most 32 elements; use an array of `Nibbles` for more");
        assert!(can_hold(T::__SCHEMA, 4), "the elements of `Nibbles` must be a layout of 4 bits, or `u8`");
        assert!(
            is_container_independent(T::__SCHEMA),
            "an element of `Nibbles` with padding or an array must state its `order`"
        );
    };
}

#[diagnostic::do_not_recommend]
#[inlined]
impl<T: BitLayout, const N: usize, L: Copy> Wire<L, ()> for Nibbles<T, N> {
    fn __read<S: Source>(source: &mut S, _: (L, ())) -> CursorResult<Self> {
        if S::FAST {
            let nibbles = Self::wrap(Self::arrange(source.take(Self::BITS)?, source.order()));
            return match nibbles.check_all() {
                Ok(()) => Ok(nibbles),
                Err(cause) => Err(source.abort(cause)),
            };
        }
        let mut nibbles = Self::ZEROS;
        for index in 0..N {
            read_element(source, index, |source| {
                let at = source.offset();
                let code = source.take(4)? as u64;
                nibbles.set_code(index, code);
                check_element::<T, S>(source, code, at, Mapping::Straight)
            })?;
        }
        Ok(nibbles)
    }

    fn __write<S: Sink>(&self, sink: &mut S, _: (L, ())) -> CursorResult<()> {
        sink.put(Self::arrange(self.packed(), sink.order()), Self::BITS)
    }
}
