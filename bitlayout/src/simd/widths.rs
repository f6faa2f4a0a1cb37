//! Selects the kernels that a list of integers needs. The selection is a type, so that the others are not compiled.

use bitlayout_derive::inlined;

use super::output::OutputBuffer;
use super::plain::PlainInteger;
use super::{dispatch, whole};
use crate::bits::{Integer, PartialByte};

/// The widths that a list of integers may have.
pub trait Widths: Copy + Default {
    /// Appends `count` packed integers to `output`, and returns whether all are allowed.
    fn unpack<T: Integer, const MSB: bool>(
        bytes: &[u8],
        bit_offset: u32,
        plain: PlainInteger,
        count: usize,
        output: &mut impl OutputBuffer<T>,
    ) -> bool;

    /// Packs `items` after a partial byte. Returns the bits that are left over, or `None` if an item is not allowed.
    fn pack<T: Integer, const MSB: bool>(
        items: &[T],
        plain: PlainInteger,
        after: PartialByte,
        bytes: &mut [u8],
    ) -> Option<PartialByte>;
}

/// Any width from 1 to 64 bits.
#[derive(Clone, Copy, Default)]
pub struct AnyWidth;

#[inlined]
impl Widths for AnyWidth {
    fn unpack<T: Integer, const MSB: bool>(
        bytes: &[u8],
        bit_offset: u32,
        plain: PlainInteger,
        count: usize,
        output: &mut impl OutputBuffer<T>,
    ) -> bool {
        dispatch::unpack::<T, MSB>(bytes, bit_offset, plain, count, output)
    }

    fn pack<T: Integer, const MSB: bool>(
        items: &[T],
        plain: PlainInteger,
        after: PartialByte,
        bytes: &mut [u8],
    ) -> Option<PartialByte> {
        dispatch::pack::<T, MSB>(items, plain, after, bytes)
    }
}

/// Only the full width of the integer type. Most lists have it, and for 8 to 64 bits it is far less code to compile.
#[derive(Clone, Copy, Default)]
pub struct OwnWidth;

#[inlined]
impl Widths for OwnWidth {
    fn unpack<T: Integer, const MSB: bool>(
        bytes: &[u8],
        bit_offset: u32,
        plain: PlainInteger,
        count: usize,
        output: &mut impl OutputBuffer<T>,
    ) -> bool {
        if const { !whole::is_full_width::<T>(T::BITS) } {
            return AnyWidth::unpack::<T, MSB>(bytes, bit_offset, plain, count, output);
        }
        dispatch::unpack_whole::<T, MSB>(bytes, bit_offset, count, output);
        true
    }

    fn pack<T: Integer, const MSB: bool>(
        items: &[T],
        plain: PlainInteger,
        after: PartialByte,
        bytes: &mut [u8],
    ) -> Option<PartialByte> {
        if const { !whole::is_full_width::<T>(T::BITS) } {
            return AnyWidth::pack::<T, MSB>(items, plain, after, bytes);
        }
        Some(dispatch::pack_whole::<T, MSB>(items, after, bytes))
    }
}
