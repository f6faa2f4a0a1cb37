//! The first step of AVX2 packing: concatenates the bits of neighbouring values, in output order, into 32-bit units.

use core::arch::x86_64::*;

use safe_arch::m256i;

use super::lanes::{in_8_bits, in_16_bits, in_32_bits};
use crate::bits::Integer;

/// Joins each two `items` into a unit of `stage`. Returns whether all of them fit `bits`, which is at most 16.
#[target_feature(enable = "avx2")]
#[inline]
pub(super) fn twos<T: Integer, const MSB: bool>(items: &[T], bits: u32, stage: &mut [u32]) -> bool {
    let (is_packed, mut seen) = (size_of::<T>() > 2, _mm256_setzero_si256());
    // Biased by half its range, a signed value can be checked as an unsigned one.
    let (mask, bias) = (!(-1i32 << bits), i32::from(T::SIGNED) << bits >> 1);
    // The pack instructions saturate. A saturated value still fails the check only if it is signed and `bits` is below
    // 16, so other values are checked before they are narrowed.
    let is_seen_wide = is_packed && (!T::SIGNED || bits == 16);
    let each = |number: i32| if is_seen_wide { _mm256_set1_epi32(number) } else { _mm256_set1_epi16(number as i16) };
    let (narrow_mask, mask, bias) = (_mm256_set1_epi16(mask as i16), each(mask), each(bias));
    for (units, sixteen) in stage.as_chunks_mut().0.iter_mut().zip(items.as_chunks::<16>().0) {
        let (first, second) = (in_32_bits(sixteen), in_32_bits(&sixteen[8..]));
        let lanes = match (is_packed, T::SIGNED) {
            (true, true) => _mm256_packs_epi32(first, second),
            (true, false) => _mm256_packus_epi32(first, second),
            (false, _) => in_16_bits(sixteen),
        };
        let biased = match is_seen_wide {
            true => _mm256_or_si256(_mm256_add_epi32(first, bias), _mm256_add_epi32(second, bias)),
            false => _mm256_add_epi16(lanes, bias),
        };
        seen = _mm256_or_si256(seen, biased);
        let pairs = join::<MSB>(if T::SIGNED { _mm256_and_si256(lanes, narrow_mask) } else { lanes }, bits);
        *units = m256i(if is_packed { in_order(pairs) } else { pairs }).into();
    }
    _mm256_testc_si256(mask, seen) == 1
}

/// Joins each four `items` into a unit of `stage`. Returns whether all of them fit `bits`, which is at most 8.
#[target_feature(enable = "avx2")]
#[inline]
pub(super) fn fours<T: Integer, const MSB: bool>(items: &[T], bits: u32, stage: &mut [u32]) -> bool {
    let (mask, bias) = (!(-1i32 << bits), i32::from(T::SIGNED) << bits >> 1);
    let is_wide = size_of::<T>() > 1;
    let each = |number: i32| if is_wide { _mm256_set1_epi16(number as i16) } else { _mm256_set1_epi8(number as i8) };
    let (narrow_mask, mask, bias, mut seen) = (_mm256_set1_epi8(mask as i8), each(mask), each(bias), each(0));
    let factors = |bits: u32, half: u32| if MSB { 1 << half | 1 << bits } else { 1 << (half + bits) | 1 };
    let (of_bytes, of_pairs) =
        (_mm256_set1_epi16(factors(bits % 8, 8) as i16), _mm256_set1_epi32(factors(2 * bits % 16, 16)));
    let swap = _mm256_broadcastsi128_si256(_mm_setr_epi8(3, 2, 1, 0, 7, 6, 5, 4, 11, 10, 9, 8, 15, 14, 13, 12));
    for (units, items) in stage.as_chunks_mut().0.iter_mut().zip(items.as_chunks::<32>().0) {
        // The pack instruction saturates, and a value saturated to 16 bits still fails the check.
        let sixteen = |items: &[T]| match size_of::<T>() {
            ..=2 => in_16_bits(items),
            _ => _mm256_packs_epi32(in_32_bits(items), in_32_bits(&items[8..])),
        };
        let bytes = if is_wide {
            let (first, second) = (sixteen(items), sixteen(&items[16..]));
            seen =
                _mm256_or_si256(seen, _mm256_or_si256(_mm256_add_epi16(first, bias), _mm256_add_epi16(second, bias)));
            if T::SIGNED { _mm256_packs_epi16(first, second) } else { _mm256_packus_epi16(first, second) }
        } else {
            seen = _mm256_or_si256(seen, _mm256_add_epi8(in_8_bits(items), bias));
            in_8_bits(items)
        };
        let joined = match (bits, MSB) {
            (8, true) => _mm256_shuffle_epi8(bytes, swap),
            (8, false) => bytes,
            _ => {
                let bytes = if T::SIGNED { _mm256_and_si256(bytes, narrow_mask) } else { bytes };
                _mm256_madd_epi16(_mm256_maddubs_epi16(of_bytes, bytes), of_pairs)
            }
        };
        *units = m256i(match size_of::<T>() {
            1 => joined,
            2 => in_order(joined),
            _ => _mm256_permutevar8x32_epi32(joined, _mm256_setr_epi32(0, 4, 1, 5, 2, 6, 3, 7)),
        })
        .into();
    }
    _mm256_testc_si256(mask, seen) == 1
}

/// Joins each two of the first `len` units, which are `bits` wide, in place.
#[target_feature(enable = "avx2")]
#[inline]
pub(super) fn units<const MSB: bool>(stage: &mut [u32], len: usize, bits: u32) {
    for place in 0..len.min(stage.len()) / 16 {
        let lanes = _mm256_packus_epi32(in_32_bits(&stage[16 * place..]), in_32_bits(&stage[16 * place + 8..]));
        stage.as_chunks_mut().0[place] = m256i(in_order(join::<MSB>(lanes, bits))).into();
    }
}

/// Joins each two 16-bit lanes into a 32-bit lane.
#[target_feature(enable = "avx2")]
#[inline]
fn join<const MSB: bool>(lanes: __m256i, bits: u32) -> __m256i {
    if bits == 16 {
        return if MSB {
            _mm256_or_si256(_mm256_slli_epi32::<16>(lanes), _mm256_srli_epi32::<16>(lanes))
        } else {
            lanes
        };
    }
    // A signed 16-bit factor cannot be 1 << 15, so both are negated, and then the sum.
    let (low, high) = (-1i32, -1i32 << bits);
    let factors = if MSB { low << 16 | high & 0xffff } else { high << 16 | low & 0xffff };
    _mm256_abs_epi32(_mm256_madd_epi16(lanes, _mm256_set1_epi32(factors)))
}

/// Restores the order of the lanes after a pack instruction, which works within each 128-bit half.
#[target_feature(enable = "avx2")]
#[inline]
fn in_order(packed: __m256i) -> __m256i {
    _mm256_permute4x64_epi64::<0b11_01_10_00>(packed)
}
