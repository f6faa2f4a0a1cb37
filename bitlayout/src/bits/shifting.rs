//! Copies runs of bytes to and from positions that are not byte-aligned, a word at a time.

#[cfg(feature = "alloc")]
use alloc::vec::Vec;

use bitlayout_derive::inlined;

use super::bytes::{load, store};
use super::partial_byte::PartialByte;

/// Fills `to` with the bytes that start `bit_offset` (1 to 7) bits into `from`, which must be at least a byte longer.
#[inline]
pub(crate) fn copy_from<const MSB: bool>(from: &[u8], bit_offset: u32, to: &mut [u8]) {
    match to.len() {
        8.. => in_words::<MSB, 8>(from, bit_offset, to),
        4.. => in_words::<MSB, 4>(from, bit_offset, to),
        _ => in_words::<MSB, 1>(from, bit_offset, to),
    }
}

/// Does the work of [`copy_from`] in words of `LEN` bytes. The last word may overlap the one before it.
#[inlined]
fn in_words<const MSB: bool, const LEN: usize>(from: &[u8], bit_offset: u32, to: &mut [u8]) {
    let (Some(last), bit_offset) = (to.len().checked_sub(LEN), bit_offset % 8) else { return };
    let (firsts, laters) = (&from[..to.len()], &from[1..=to.len()]);
    for ((to, first), later) in to.chunks_exact_mut(LEN).zip(firsts.chunks_exact(LEN)).zip(laters.chunks_exact(LEN)) {
        shift::<MSB, LEN>(first, later, bit_offset, to);
    }
    if !to.len().is_multiple_of(LEN) {
        shift::<MSB, LEN>(&firsts[last..], &laters[last..], bit_offset, &mut to[last..]);
    }
}

/// Shifts one word. `later` is loaded a byte after `first` and supplies the missing bits; their common bits are equal.
#[inlined]
fn shift<const MSB: bool, const LEN: usize>(first: &[u8], later: &[u8], bit_offset: u32, to: &mut [u8]) {
    let (first, later) = (load::<MSB>(&first[..LEN]), load::<MSB>(&later[..LEN]));
    let word = if MSB {
        first << bit_offset | later >> (8 - bit_offset)
    } else {
        first >> bit_offset | later << (8 - bit_offset)
    };
    store::<MSB>(word, &mut to[..LEN]);
}

/// Writes `before` and then `from` into `to`, which is as long as `from`, and returns the bits that are left over.
#[inline]
pub(crate) fn copy_after<const MSB: bool>(before: PartialByte, from: &[u8], to: &mut [u8]) -> PartialByte {
    let (Some((first, to)), &[.., last], bit_offset @ 1..) = (to.split_first_mut(), from, before.bits % 8) else {
        to.copy_from_slice(from);
        return before;
    };
    *first = if MSB {
        before.value << (8 - bit_offset) | from[0] >> bit_offset
    } else {
        before.value | from[0] << bit_offset
    };
    copy_from::<MSB>(from, 8 - bit_offset, to);
    PartialByte { value: if MSB { last & ((1 << bit_offset) - 1) } else { last >> (8 - bit_offset) }, bits: bit_offset }
}

/// Shifts `bytes` in place to put `before` in front of them, and returns the value of the bits that are shifted out.
#[inline]
pub(crate) fn insert<const MSB: bool>(before: PartialByte, bytes: &mut [u8]) -> u8 {
    #[inlined]
    fn step<const MSB: bool>(carry: u64, bit_offset: u32, bytes: &mut [u8]) -> u64 {
        let (word, bits) = (load::<MSB>(bytes), 8 * bytes.len() as u32);
        let all = if MSB { carry << bits | word } else { carry | word << bit_offset };
        store::<MSB>(if MSB { all >> bit_offset } else { all }, bytes);
        if MSB { all & ((1 << bit_offset) - 1) } else { all >> bits }
    }

    let ((words, rest), bit_offset) = (bytes.as_chunks_mut::<4>(), before.bits % 8);
    let carry = words.iter_mut().fold(before.value.into(), |carry, word| step::<MSB>(carry, bit_offset, word));
    rest.as_chunks_mut::<1>().0.iter_mut().fold(carry, |carry, byte| step::<MSB>(carry, bit_offset, byte)) as u8
}

/// Scratch space for a byte-aligned copy of unaligned bytes. A copy of more than `MAX_SMALL` bytes needs an allocator.
pub(crate) enum ShiftedCopy {
    Nothing,
    Short([u8; 16]),
    Small([u8; Self::MAX_SMALL]),
    #[cfg(feature = "alloc")]
    Large(Vec<u8>),
}

impl ShiftedCopy {
    /// The most bytes that are copied without allocating.
    pub(crate) const MAX_SMALL: usize = 64;

    /// Copies the `len` bytes that start `bit_offset` bits into `from`. Returns `None` if there is no space for them.
    #[inlined]
    pub(crate) fn of_first<const MSB: bool>(&mut self, len: usize, from: &[u8], bit_offset: u32) -> Option<&[u8]> {
        let (..=16, Some(ahead)) = (len, from.first_chunk::<17>()) else {
            return self.of::<MSB>(&from[..len], from[len], bit_offset);
        };
        // The copy is stored as one SIMD vector, because a load that spans two stores stalls store forwarding.
        let (mut short, bit_offset, back) = ([0; 16], bit_offset % 8, bit_offset.wrapping_neg() % 8);
        for index in 0..16 {
            let (first, later) = (ahead[index], ahead[index + 1]);
            short[index] = if MSB { first << bit_offset | later >> back } else { first >> bit_offset | later << back };
        }
        *self = Self::Short(short);
        if let Self::Short(short) = self { Some(&short[..len]) } else { None }
    }

    /// Copies `from` without its first `bit_offset` bits, and completes the last byte from `next`. Returns `None` if
    /// there is no space for the copy.
    #[inline]
    pub(crate) fn of<const MSB: bool>(&mut self, from: &[u8], next: u8, bit_offset: u32) -> Option<&[u8]> {
        let len = from.len();
        *self = match len {
            ..=Self::MAX_SMALL => Self::Small([0; _]),
            #[cfg(feature = "alloc")]
            _ => Self::Large(alloc::vec![0; len]),
            #[cfg(not(feature = "alloc"))]
            _ => Self::Nothing,
        };
        let to = match self {
            Self::Nothing | Self::Short(_) => return None,
            Self::Small(bytes) => &mut bytes[..len],
            #[cfg(feature = "alloc")]
            Self::Large(bytes) => bytes,
        };
        if let (Some((last, others)), Some(&own)) = (to.split_last_mut(), from.last()) {
            copy_from::<MSB>(from, bit_offset, others);
            copy_from::<MSB>(&[own, next], bit_offset, core::slice::from_mut(last));
        }
        Some(to)
    }
}
