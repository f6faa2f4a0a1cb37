//! Which kernels a list of integers needs. It is a type, so that the others are not compiled.

use bitlayout_derive::inlined;

use super::{Pending, Plain, Room};
use crate::runtime::fast::Slice;
use crate::runtime::integer::Integer;

/// The widths that a list of integers may have.
pub trait Widths: Copy + Default {
    fn unpack<T: Integer, const MSB: bool>(
        input: Slice<'_>,
        plain: Plain,
        count: usize,
        room: &mut impl Room<T>,
    ) -> bool;

    fn pack<T: Integer, const MSB: bool>(
        items: &[T],
        plain: Plain,
        after: Pending,
        bytes: &mut [u8],
    ) -> Option<Pending>;
}

#[derive(Clone, Copy, Default)]
pub struct AnyWidth;

#[inlined]
impl Widths for AnyWidth {
    fn unpack<T: Integer, const MSB: bool>(
        input: Slice<'_>,
        plain: Plain,
        count: usize,
        room: &mut impl Room<T>,
    ) -> bool {
        super::unpack::<T, MSB>(input.bytes, input.skew, plain, count, room)
    }

    fn pack<T: Integer, const MSB: bool>(
        items: &[T],
        plain: Plain,
        after: Pending,
        bytes: &mut [u8],
    ) -> Option<Pending> {
        super::pack::<T, MSB>(items, plain, after, bytes)
    }
}

/// That of an integer type of 8 to 64 bits. Most lists are such, and this is far less to compile.
#[derive(Clone, Copy, Default)]
pub struct OwnWidth;

#[inlined]
impl Widths for OwnWidth {
    fn unpack<T: Integer, const MSB: bool>(input: Slice<'_>, _: Plain, count: usize, room: &mut impl Room<T>) -> bool {
        super::unpack_whole::<T, MSB>(input.bytes, input.skew, count, room);
        true
    }

    fn pack<T: Integer, const MSB: bool>(items: &[T], _: Plain, after: Pending, bytes: &mut [u8]) -> Option<Pending> {
        Some(super::pack_whole::<T, MSB>(items, after, bytes))
    }
}
