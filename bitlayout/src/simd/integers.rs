//! The way to the kernels from code that does not know its elements to be integers.

#[cfg(feature = "alloc")]
use alloc::vec::Vec;

use bitlayout_derive::inlined;

use super::output::{OutputBuffer, SliceOutput};
use super::plain::PlainInteger;
use super::widths::{AnyWidth, Widths};
use crate::bits::{Integer, PartialByte, narrow_mask};

/// Says whether `T` is an integer. As a type, it keeps all that does not apply from being compiled.
#[inlined]
pub trait Integers<T>: Copy {
    const ARE: bool = false;

    /// Those of the type's own width.
    fn whole(self) -> Option<PlainInteger> {
        None
    }

    fn zero(self) -> Option<T> {
        None
    }

    /// The one that is stored as `raw`, if it is allowed.
    fn decode(self, _raw: u64, _plain: PlainInteger) -> Option<T> {
        None
    }

    /// The reverse.
    fn encode(self, _item: &T, _plain: PlainInteger) -> Option<u64> {
        None
    }

    fn allows_all(self, _items: &[T], _plain: PlainInteger) -> bool {
        false
    }

    /// Its value, or the nearest that there is.
    fn number(self, _item: &T) -> i128 {
        0
    }

    /// The same slice, if the type is `u8`.
    fn as_bytes(self, _items: &[T]) -> Option<&[u8]> {
        None
    }

    fn as_bytes_mut(self, _items: &mut [T]) -> Option<&mut [u8]> {
        None
    }

    #[cfg(feature = "alloc")]
    fn as_byte_vec(self, _items: &mut Vec<T>) -> Option<&mut Vec<u8>> {
        None
    }

    fn unpack<const MSB: bool>(
        self,
        _bytes: &[u8],
        _bit_offset: u32,
        _plain: PlainInteger,
        _count: usize,
        _space: &mut impl OutputBuffer<T>,
    ) -> bool {
        false
    }

    fn pack<const MSB: bool>(
        self,
        _items: &[T],
        _plain: PlainInteger,
        _after: PartialByte,
        _bytes: &mut [u8],
    ) -> Option<PartialByte> {
        None
    }

    /// Those two for the codes of elements that are no integers. A list of integers never mentions those kernels.
    fn unpack_codes<const MSB: bool>(self, _bytes: &[u8], _bit_offset: u32, _plain: PlainInteger, _codes: &mut [u32]) {}

    fn pack_codes<const MSB: bool>(
        self,
        _codes: &[u32],
        _plain: PlainInteger,
        _after: PartialByte,
        _bytes: &mut [u8],
    ) -> Option<PartialByte> {
        None
    }
}

#[derive(Clone, Copy)]
pub struct NotIntegers;

#[inlined]
impl<T> Integers<T> for NotIntegers {
    fn unpack_codes<const MSB: bool>(self, bytes: &[u8], bit_offset: u32, plain: PlainInteger, codes: &mut [u32]) {
        AnyWidth::unpack::<u32, MSB>(bytes, bit_offset, plain, codes.len(), &mut SliceOutput::new(codes));
    }

    fn pack_codes<const MSB: bool>(
        self,
        codes: &[u32],
        plain: PlainInteger,
        after: PartialByte,
        bytes: &mut [u8],
    ) -> Option<PartialByte> {
        AnyWidth::pack::<u32, MSB>(codes, plain, after, bytes)
    }
}

#[derive(Clone, Copy)]
pub struct AreIntegers<W>(pub W);

#[inlined]
impl<T: Integer, W: Widths> Integers<T> for AreIntegers<W> {
    const ARE: bool = true;

    fn whole(self) -> Option<PlainInteger> {
        PlainInteger::of::<T>(T::BITS)
    }

    fn zero(self) -> Option<T> {
        Some(T::from_fitting(0))
    }

    fn decode(self, raw: u64, plain: PlainInteger) -> Option<T> {
        let spare = 64 - plain.bits;
        let wide = if T::SIGNED { ((raw << spare) as i64 >> spare) as u128 } else { raw.into() };
        plain.allows(wide).then(|| T::from_fitting(wide))
    }

    fn encode(self, item: &T, plain: PlainInteger) -> Option<u64> {
        let wide = item.to_wide();
        let is_narrow = T::BITS <= 64 || wide == if T::SIGNED { wide as i64 as u128 } else { (wide as u64).into() };
        (is_narrow && plain.allows(wide))
            .then(|| if T::SIGNED { wide as u64 & narrow_mask(plain.bits) } else { wide as u64 })
    }

    fn allows_all(self, items: &[T], plain: PlainInteger) -> bool {
        plain.allows_all(items)
    }

    fn number(self, item: &T) -> i128 {
        if T::SIGNED { item.to_wide() as i128 } else { item.to_wide().try_into().unwrap_or(i128::MAX) }
    }

    fn as_bytes(self, items: &[T]) -> Option<&[u8]> {
        T::as_bytes(items)
    }

    fn as_bytes_mut(self, items: &mut [T]) -> Option<&mut [u8]> {
        T::as_bytes_mut(items)
    }

    #[cfg(feature = "alloc")]
    fn as_byte_vec(self, items: &mut Vec<T>) -> Option<&mut Vec<u8>> {
        T::as_byte_vec(items)
    }

    fn unpack<const MSB: bool>(
        self,
        bytes: &[u8],
        bit_offset: u32,
        plain: PlainInteger,
        count: usize,
        output: &mut impl OutputBuffer<T>,
    ) -> bool {
        W::unpack::<T, MSB>(bytes, bit_offset, plain, count, output)
    }

    fn pack<const MSB: bool>(
        self,
        items: &[T],
        plain: PlainInteger,
        after: PartialByte,
        bytes: &mut [u8],
    ) -> Option<PartialByte> {
        W::pack::<T, MSB>(items, plain, after, bytes)
    }
}
