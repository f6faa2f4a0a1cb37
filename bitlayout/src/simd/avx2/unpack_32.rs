//! Into types of 32 bits or more. Eight values take whole bytes: a shuffle gives each a lane with its bytes, and
//! shifts drop those of its neighbours.

use core::arch::x86_64::*;

use super::lanes::{block_of, sixteen_bytes, thirty_two_bytes};
use crate::bits::Integer;
use crate::simd::PackedInput;
use crate::simd::output::{OutputBuffer, put_blocks};

/// The bits of one load.
const LOAD: u32 = 128;
/// The widest value that lies in four bytes, wherever in the first it starts.
const MIDDLE: u32 = 25;

/// How many bytes before their first the values are loaded from.
#[inline]
pub(super) fn lead(packed: PackedInput<'_>) -> usize {
    if packed.bits > MIDDLE { 16 - (packed.bit_offset + 4 * packed.bits) as usize / 8 } else { 0 }
}

/// The bytes of `packed` start with that [`lead`].
#[target_feature(enable = "avx2")]
#[inline]
pub(super) fn blocks<T: Integer, const MSB: bool>(packed: PackedInput<'_>, output: &mut impl OutputBuffer<T>) -> usize {
    match packed.bits {
        bits if packed.bit_offset + 16 * bits <= LOAD => in_four_bytes::<T, MSB, 16>(packed, output),
        bits if packed.bit_offset + 8 * bits <= LOAD => in_four_bytes::<T, MSB, 8>(packed, output),
        bits if bits <= MIDDLE => in_four_bytes::<T, MSB, 4>(packed, output),
        _ => in_five_bytes::<T, MSB>(packed, output),
    }
}

/// No more than the whole blocks among `count` values need, so that a loop has one end to look for.
#[inline]
fn first_blocks(bytes: &[u8], count: usize, stride: usize, reach: usize) -> &[u8] {
    &bytes[..bytes.len().min(count / 32 * 4 * stride + reach)]
}

#[target_feature(enable = "avx2")]
#[inline]
fn all(number: u32) -> __m256i {
    _mm256_set1_epi32(number as i32)
}

/// The shuffle that gives each value four bytes from its first, and how far into that it starts. The first four start
/// at the bit `low` of the low half of a vector, and the others at `high` of the high half.
#[target_feature(enable = "avx2")]
#[inline]
fn places<const MSB: bool>(low: u32, high: u32, bits: u32) -> (__m256i, __m256i) {
    let steps = _mm256_mullo_epi32(_mm256_setr_epi32(0, 1, 2, 3, 0, 1, 2, 3), all(bits));
    let positions = _mm256_add_epi32(steps, _mm256_blend_epi32::<0xf0>(all(low), all(high)));
    let starts = _mm256_mullo_epi32(_mm256_srli_epi32::<3>(positions), all(0x0101_0101));
    // With 0x70 more, an index beyond the half gives zero.
    (_mm256_add_epi32(starts, all(if MSB { 0x7071_7273 } else { 0x7372_7170 })), _mm256_and_si256(positions, all(7)))
}

#[target_feature(enable = "avx2")]
#[inline]
fn in_four_bytes<T: Integer, const MSB: bool, const IN_A_LOAD: usize>(
    packed: PackedInput<'_>,
    output: &mut impl OutputBuffer<T>,
) -> usize {
    let PackedInput { mut bytes, bit_offset, bits, count } = packed;
    let (stride, middle) = (bits as usize % 32, (bit_offset + 4 * bits) % 128);
    let half = if IN_A_LOAD >= 8 { 0 } else { middle / 8 };
    let (shuffle, bit_offsets) = places::<MSB>(bit_offset, middle - 8 * half, bits);
    let (half, after) = (half as usize, _mm256_sub_epi32(all(32 - bits), bit_offsets));
    let (above, below) = if MSB { (bit_offsets, after) } else { (after, bit_offsets) };
    let later_shuffle = _mm256_add_epi8(shuffle, _mm256_set1_epi8(stride as i8));
    bytes = first_blocks(bytes, count, stride, half + 16);
    put_blocks!(output, usize::MAX, 32, {
        let (Some(window), mut vectors) = (bytes.get(..4 * stride + half + 16), [all(0); 4]) else { break };
        bytes = &bytes[4 * stride..];
        for (index, vector) in vectors.iter_mut().enumerate() {
            let is_later = IN_A_LOAD == 16 && index % 2 == 1;
            let start = (index - usize::from(is_later)) * stride;
            let halves = _mm256_set_m128i(sixteen_bytes(window, start + half), sixteen_bytes(window, start));
            let lanes = _mm256_shuffle_epi8(halves, if is_later { later_shuffle } else { shuffle });
            *vector = match T::SIGNED {
                true => _mm256_srav_epi32(_mm256_sllv_epi32(lanes, above), all(32 - bits)),
                false => _mm256_and_si256(_mm256_srlv_epi32(lanes, below), all(u32::MAX >> (32 - bits))),
            };
        }
        block_of(vectors)
    })
}

/// One load has its middle at the byte in which the fifth value starts. Another, a byte later, has all that the first lacks,
/// and where the two overlap they agree.
#[target_feature(enable = "avx2")]
#[inline]
fn in_five_bytes<T: Integer, const MSB: bool>(packed: PackedInput<'_>, output: &mut impl OutputBuffer<T>) -> usize {
    let PackedInput { mut bytes, bit_offset, bits, count } = packed;
    let (stride, middle) = (bits as usize % 64, bit_offset + 4 * bits);
    let (shuffle, bit_offsets) = places::<MSB>(8 * lead(packed) as u32 + bit_offset, middle % 8, bits);
    let (back, spare) = (_mm256_sub_epi32(all(8), bit_offsets), all(32 - bits));
    bytes = first_blocks(bytes, count, stride, 33);
    put_blocks!(output, usize::MAX, 32, {
        let (Some(window), mut vectors) = (bytes.get(..4 * stride + 33), [all(0); 4]) else { break };
        bytes = &bytes[4 * stride..];
        for (index, vector) in vectors.iter_mut().enumerate() {
            let first = _mm256_shuffle_epi8(thirty_two_bytes(window, index * stride), shuffle);
            let later = _mm256_shuffle_epi8(thirty_two_bytes(window, index * stride + 1), shuffle);
            let both = match MSB {
                true => _mm256_or_si256(_mm256_sllv_epi32(first, bit_offsets), _mm256_srlv_epi32(later, back)),
                false => _mm256_or_si256(_mm256_srlv_epi32(first, bit_offsets), _mm256_sllv_epi32(later, back)),
            };
            *vector = match (MSB, T::SIGNED) {
                (true, true) => _mm256_srav_epi32(both, spare),
                (true, false) => _mm256_srlv_epi32(both, spare),
                (false, true) => _mm256_srav_epi32(_mm256_sllv_epi32(both, spare), spare),
                (false, false) => _mm256_and_si256(both, all(u32::MAX >> (32 - bits))),
            };
        }
        block_of(vectors)
    })
}
