//! Lets generic list code reach the kernels without an `Integer` bound on its elements.

#[cfg(feature = "alloc")]
use alloc::vec::Vec;

use bitlayout_derive::inlined;

use super::output::{OutputBuffer, SliceOutput};
use super::plain::PlainInteger;
use super::widths::{AnyWidth, Widths};
use crate::bits::{Integer, PartialByte, narrow_mask};

/// Says whether `T` is an integer, and if so converts it. The answer is a type, so that unused kernels are not
/// compiled.
#[inlined]
pub trait Integers<T>: Copy {
    /// Whether `T` is an integer.
    const ARE: bool = false;

    /// The encoding of `T` at its full width.
    fn whole(self) -> Option<PlainInteger> {
        None
    }

    /// The value 0, with which to initialise a buffer.
    fn zero(self) -> Option<T> {
        None
    }

    /// Decodes one integer from its `raw` bits, if its value is allowed.
    fn decode(self, _raw: u64, _plain: PlainInteger) -> Option<T> {
        None
    }

    /// Encodes one integer to its raw bits, if its value is allowed.
    fn encode(self, _item: &T, _plain: PlainInteger) -> Option<u64> {
        None
    }

    /// Whether every item is an allowed value.
    fn allows_all(self, _items: &[T], _plain: PlainInteger) -> bool {
        false
    }

    /// The item's value, saturated to an `i128`.
    fn number(self, _item: &T) -> i128 {
        0
    }

    /// Returns the slice as bytes, if `T` is `u8`.
    fn as_bytes(self, _items: &[T]) -> Option<&[u8]> {
        None
    }

    /// Returns the mutable slice as bytes, if `T` is `u8`.
    fn as_bytes_mut(self, _items: &mut [T]) -> Option<&mut [u8]> {
        None
    }

    /// Returns the vector as a `Vec<u8>`, if `T` is `u8`.
    #[cfg(feature = "alloc")]
    fn as_byte_vec(self, _items: &mut Vec<T>) -> Option<&mut Vec<u8>> {
        None
    }

    /// Appends packed integers to the output buffer, and returns whether all are allowed.
    fn unpack<const MSB: bool>(
        self,
        _bytes: &[u8],
        _bit_offset: u32,
        _plain: PlainInteger,
        _count: usize,
        _output: &mut impl OutputBuffer<T>,
    ) -> bool {
        false
    }

    /// Packs the items after a partial byte. Returns the bits that are left over, or `None` if an item is not allowed.
    fn pack<const MSB: bool>(
        self,
        _items: &[T],
        _plain: PlainInteger,
        _after: PartialByte,
        _bytes: &mut [u8],
    ) -> Option<PartialByte> {
        None
    }

    /// Unpacks the raw codes of elements that are not integers. It does nothing for integers, so that a list of them
    /// does not instantiate the `u32` kernels.
    fn unpack_codes<const MSB: bool>(self, _bytes: &[u8], _bit_offset: u32, _plain: PlainInteger, _codes: &mut [u32]) {}

    /// Packs the raw codes of elements that are not integers.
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

/// The [`Integers`] of a type that is not an integer.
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

/// The [`Integers`] of an integer type that is stored at the [`Widths`] `W`.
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
