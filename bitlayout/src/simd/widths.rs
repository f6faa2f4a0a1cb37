//! Which kernels a list of integers needs. It is a type, so that the others are not compiled.

use bitlayout_derive::inlined;

use super::output::OutputBuffer;
use super::plain::PlainInteger;
use super::whole;
use crate::bits::{Integer, PartialByte};

/// The widths that a list of integers may have.
pub trait Widths: Copy + Default {
    fn unpack<T: Integer, const MSB: bool>(
        bytes: &[u8],
        bit_offset: u32,
        plain: PlainInteger,
        count: usize,
        output: &mut impl OutputBuffer<T>,
    ) -> bool;

    fn pack<T: Integer, const MSB: bool>(
        items: &[T],
        plain: PlainInteger,
        after: PartialByte,
        bytes: &mut [u8],
    ) -> Option<PartialByte>;
}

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
        super::unpack::<T, MSB>(bytes, bit_offset, plain, count, output)
    }

    fn pack<T: Integer, const MSB: bool>(
        items: &[T],
        plain: PlainInteger,
        after: PartialByte,
        bytes: &mut [u8],
    ) -> Option<PartialByte> {
        super::pack::<T, MSB>(items, plain, after, bytes)
    }
}

/// That of an integer type of 8 to 64 bits. Most lists are such, and this is far less to compile.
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
        if const { !whole::suits::<T>(T::BITS) } {
            return AnyWidth::unpack::<T, MSB>(bytes, bit_offset, plain, count, output);
        }
        super::unpack_whole::<T, MSB>(bytes, bit_offset, count, output);
        true
    }

    fn pack<T: Integer, const MSB: bool>(
        items: &[T],
        plain: PlainInteger,
        after: PartialByte,
        bytes: &mut [u8],
    ) -> Option<PartialByte> {
        if const { !whole::suits::<T>(T::BITS) } {
            return AnyWidth::pack::<T, MSB>(items, plain, after, bytes);
        }
        Some(super::pack_whole::<T, MSB>(items, after, bytes))
    }
}
