//! Elements stored one bit plane after another.

use core::marker::PhantomData;

use bitlayout_derive::inlined;

use super::elements::{can_hold, check_codes, check_element, find_codes, is_container_independent};
use super::shared_impls::packed_array_impls;
use crate::api::traits::BitLayout;
use crate::bits::{Mapping, Order, mask};
use crate::codec::NoConstCodec;
use crate::driver::{abort_cause, too_wide};
use crate::error::Error;
use crate::protocol::{AbortCause, BySize, CursorResult, Depth, Layout, Sink, Source, Wire, read_element};
use crate::schema::{PathSegment, Schema, Size, collection};

/// Up to 64 elements of `BITS` bits, kept as bit planes. On the wire it is the same as an array
/// with `#[layout(planes)]`.
///
/// `T` is a layout of `BITS` bits, or an unsigned integer. Every element is always a valid `T`.
///
/// ```
/// use bitlayout::Planes;
///
/// let pixels = Planes::<u8, 4, 2>::from_array(&[0, 1, 2, 3])?;
/// assert_eq!(pixels.planes(), [0b1010, 0b1100]);
/// assert_eq!(pixels.get(2), Some(2));
/// # Ok::<(), bitlayout::Error>(())
/// ```
pub struct Planes<T, const N: usize, const BITS: usize> {
    words: [u64; BITS],
    element: PhantomData<fn() -> T>,
}

packed_array_impls!(Planes [const N: usize, const BITS: usize] [N, BITS], BITS as u32);

#[inlined]
impl<T: BitLayout, const N: usize, const BITS: usize> Planes<T, N, BITS> {
    const ZEROS: Self = Self::wrap([0; BITS]);
    const USED: u64 = mask(N as u32) as u64;

    /// Wraps planes with element 0 in the lowest bit of each. Every element must be a valid `T`.
    pub fn from_planes(planes: [u64; BITS]) -> Result<Self, Error> {
        let all = planes.iter().fold(0, |all, plane| all | plane);
        if all > Self::USED {
            return Err(too_wide(all.into(), N as u32));
        }
        Self::wrap(planes).checked()
    }

    /// The planes, with element 0 in the lowest bit of each.
    pub fn planes(&self) -> [u64; BITS] {
        self.words
    }

    const fn wrap(words: [u64; BITS]) -> Self {
        let () = Self::__CHECKS;
        Self { words, element: PhantomData }
    }

    fn code(&self, index: usize) -> u64 {
        self.words.iter().rev().fold(0, |code, plane| code << 1 | plane >> index & 1)
    }

    fn set_code(&mut self, index: usize, code: u64) {
        for (bit, plane) in self.words.iter_mut().enumerate() {
            *plane = *plane & !(1 << index) | (code >> bit & 1) << index;
        }
    }

    fn check_all(&self) -> Result<(), AbortCause> {
        if BITS > 4 {
            return (0..N).find_map(|index| abort_cause::<T>(self.code(index).into())).map_or(Ok(()), Err);
        }
        let plane = |bit: usize| self.words.get(bit).copied().unwrap_or(0);
        let planes = [plane(0), plane(1), plane(2), plane(3)];
        check_codes::<T>(
            #[cfg_attr(not(debug_assertions), inline(always))]
            |codes| find_codes(codes, planes) & Self::USED != 0,
        )
    }

    /// Converts between the integer that a cursor of `order` reads or writes and a plane, in either direction.
    fn arrange(value: u64, order: Order) -> u64 {
        match order {
            Order::Lsb => value,
            Order::Msb => value.reverse_bits().unbounded_shr(64 - N as u32),
        }
    }
}

impl<T: BitLayout, const N: usize, const BITS: usize> Layout for Planes<T, N, BITS> {
    const __SCHEMA: &'static Schema = &collection("Planes", T::schema, Size::fixed(N * BITS));
    type __Extents<D: Depth> = BySize<Self>;
    type __ConstCodec = NoConstCodec<Self>;
    const __CHECKS: () = {
        assert!(N <= 64, "`Planes` holds at most 64 elements; use an array with `#[layout(planes)]` for more");
        assert!(
            can_hold(T::__SCHEMA, BITS),
            "the elements of `Planes` must be a layout with one bit for each plane, or an unsigned integer"
        );
        assert!(
            is_container_independent(T::__SCHEMA),
            "the bits of this element depend on its container; use an array with `#[layout(planes)]`"
        );
    };
}

#[diagnostic::do_not_recommend]
#[inlined]
impl<T: BitLayout, const N: usize, const BITS: usize, L: Copy> Wire<L, ()> for Planes<T, N, BITS> {
    fn __read<S: Source>(source: &mut S, _: (L, ())) -> CursorResult<Self> {
        let start = source.offset();
        let mut planes = Self::ZEROS;
        for (bit, plane) in planes.words.iter_mut().enumerate() {
            source.enter(PathSegment::Plane(bit));
            let result = source.take(N as u32).inspect(|value| source.trace_value(format_args!("{value:#x}")));
            *plane = Self::arrange(source.leave(PathSegment::Plane(bit), result)? as u64, source.order());
        }
        match planes.check_all() {
            Ok(()) => return Ok(planes),
            Err(cause) if S::FAST => return Err(source.abort(cause)),
            Err(_) => {}
        }
        for index in 0..N {
            let (code, at) = (planes.code(index), start + index as u64);
            read_element(source, index, |source| check_element::<T, S>(source, code, at, Mapping::Scattered))?;
        }
        Ok(planes)
    }

    fn __write<S: Sink>(&self, sink: &mut S, _: (L, ())) -> CursorResult<()> {
        for plane in self.words {
            sink.put(Self::arrange(plane, sink.order()).into(), N as u32)?;
        }
        Ok(())
    }
}
