//! The second step of AVX2 packing: merges units of 16 to 32 bits into a continuous bit stream.
//!
//! A 32-bit word of the output is the rest of the unit that it starts in, and parts of the next two. Each word is built
//! in the lane of that unit, and one permutation then closes the gaps.

use core::arch::x86_64::*;

use safe_arch::m256i;

use super::lanes::in_32_bits;
use crate::bits::{Integer, PartialByte};

/// Writes `units` in groups of eight, except for the last two, which are only lookahead. It may overwrite the 33 bytes
/// from the start of the last group.
///
/// With `IS_CHECKED` it returns whether all units fit `bits`. A separate pass for that would stall on the L2 cache.
#[target_feature(enable = "avx2")]
#[inline]
pub(super) fn write_units<T: Integer, const MSB: bool, const IS_CHECKED: bool>(
    units: &[T],
    bits: u32,
    pending: &mut PartialByte,
    bytes: &mut [u8],
) -> bool {
    let (len, bit_offset, mask) = (units.len() - 2, pending.bits, u32::MAX >> (32 - bits));
    let [first, last] = [0, len - 1].map(|index| u64::from(units[index].to_wide() as u32 & mask));
    // The output words start at the next byte boundary, which is `head` bits into the first unit.
    let head = (8 - bit_offset) % 8;
    bytes[0] = match MSB {
        true => pending.value << head | (first >> (bits - head)) as u8,
        false => pending.value | (first << bit_offset) as u8,
    };

    let all = |number: u32| _mm256_set1_epi32(number as i32);
    let (indexes, width) = (_mm256_setr_epi32(0, 1, 2, 3, 4, 5, 6, 7), all(bits));
    // AVX2 has no integer division, and numbers this small are exact as floats.
    let starts = _mm256_cvtepi32_ps(_mm256_add_epi32(_mm256_slli_epi32::<5>(indexes), all(head)));
    let sources = _mm256_cvttps_epi32(_mm256_div_ps(starts, _mm256_cvtepi32_ps(width)));
    // For a unit in which an output word starts, the number of its bits before that point and from that point on.
    let before = _mm256_and_si256(_mm256_sub_epi32(all(head), _mm256_mullo_epi32(indexes, width)), all(31));
    let from = _mm256_sub_epi32(width, before);
    let swap = _mm256_broadcastsi128_si256(_mm_setr_epi8(3, 2, 1, 0, 7, 6, 5, 4, 11, 10, 9, 8, 15, 14, 13, 12));
    let trim = |lanes| if T::SIGNED { _mm256_and_si256(lanes, all(mask)) } else { lanes };
    // Biased by half its range, a signed value can be checked as an unsigned one.
    let (mut seen, bias) = (all(0), all(u32::from(T::SIGNED) << (bits - 1)));

    let (mut units, mut bytes, stride) = (units, &mut bytes[usize::from(head > 0)..], bits as usize % 64);
    // The distance between the overlapping loads is hidden. The optimiser might otherwise share their lanes, and build
    // each vector from pieces.
    let one = core::hint::black_box(1) & 1;
    // The loop is a macro because a closure with two callers might not be inlined.
    macro_rules! write_eights {
        ($count:literal) => {
            while let Some(ahead) = units.first_chunk::<{ 8 * $count + 2 }>() {
                let window = &mut bytes[..($count - 1) * stride + 32];
                for index in 0..$count {
                    let ten = &ahead[8 * index..];
                    let (own, next, third) = (in_32_bits(ten), in_32_bits(&ten[one..]), in_32_bits(&ten[2 * one..]));
                    if IS_CHECKED {
                        seen = _mm256_or_si256(seen, _mm256_add_epi32(own, bias));
                    }
                    let (own, others) = if MSB {
                        let top = _mm256_sllv_epi32(next, all(32 - bits));
                        let both = _mm256_or_si256(top, _mm256_srlv_epi32(trim(third), all(2 * bits - 32)));
                        (_mm256_sllv_epi32(own, _mm256_sub_epi32(all(32), from)), _mm256_srlv_epi32(both, from))
                    } else {
                        let both = _mm256_or_si256(trim(next), _mm256_sllv_epi32(third, width));
                        (_mm256_srlv_epi32(trim(own), before), _mm256_sllv_epi32(both, from))
                    };
                    let lanes = _mm256_permutevar8x32_epi32(_mm256_or_si256(own, others), sources);
                    let merged: [u8; 32] = m256i(if MSB { _mm256_shuffle_epi8(lanes, swap) } else { lanes }).into();
                    window[index * stride..][..32].copy_from_slice(&merged);
                }
                (units, bytes) = (&units[8 * $count..], &mut bytes[$count * stride..]);
            }
        };
    }
    write_eights!(4);
    write_eights!(1);
    pending.value = if MSB { last & !(!0 << bit_offset) } else { last >> (bits - bit_offset) } as u8;
    _mm256_testc_si256(all(mask), seen) == 1
}
