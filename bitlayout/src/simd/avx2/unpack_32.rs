//! Unpacks into types of 32 bits or more with AVX2. Eight values take whole bytes: a shuffle moves the bytes of each
//! into a lane of its own, and shifts drop the bits of its neighbours.

use core::arch::x86_64::*;

use super::lanes::{block_of, sixteen_bytes, thirty_two_bytes};
use crate::bits::Integer;
use crate::simd::PackedInput;
use crate::simd::output::{OutputBuffer, put_blocks};

/// The number of bits in a load of half a vector.
const LOAD_BITS: u32 = 128;
/// The widest value that lies in four bytes, wherever in the first it starts.
const MAX_BITS_IN_FOUR_BYTES: u32 = 25;

/// The number of bytes before the first value at which the loads start.
#[inline]
pub(super) fn lead(packed: PackedInput<'_>) -> usize {
    if packed.bits > MAX_BITS_IN_FOUR_BYTES { 16 - (packed.bit_offset + 4 * packed.bits) as usize / 8 } else { 0 }
}

/// Unpacks whole blocks, and returns the number of values. The bytes of `packed` must start with its [`lead`].
#[target_feature(enable = "avx2")]
#[inline]
pub(super) fn blocks<T: Integer, const MSB: bool>(packed: PackedInput<'_>, output: &mut impl OutputBuffer<T>) -> usize {
    match packed.bits {
        bits if packed.bit_offset + 16 * bits <= LOAD_BITS => in_four_bytes::<T, MSB, 16>(packed, output),
        bits if packed.bit_offset + 8 * bits <= LOAD_BITS => in_four_bytes::<T, MSB, 8>(packed, output),
        bits if bits <= MAX_BITS_IN_FOUR_BYTES => in_four_bytes::<T, MSB, 4>(packed, output),
        _ => in_five_bytes::<T, MSB>(packed, output),
    }
}

/// Trims `bytes` to what the whole blocks among `count` values need, so that the loop has only one exit test.
#[inline]
fn first_blocks(bytes: &[u8], count: usize, stride: usize, reach: usize) -> &[u8] {
    &bytes[..bytes.len().min(count / 32 * 4 * stride + reach)]
}

#[target_feature(enable = "avx2")]
#[inline]
fn all(number: u32) -> __m256i {
    _mm256_set1_epi32(number as i32)
}

/// Returns the shuffle that gives each lane the four bytes from the start of its value, and each value's bit offset in
/// them. The first four values start at bit `low` of the vector's low half, and the others at bit `high` of its high
/// half.
#[target_feature(enable = "avx2")]
#[inline]
fn places<const MSB: bool>(low: u32, high: u32, bits: u32) -> (__m256i, __m256i) {
    let steps = _mm256_mullo_epi32(_mm256_setr_epi32(0, 1, 2, 3, 0, 1, 2, 3), all(bits));
    let positions = _mm256_add_epi32(steps, _mm256_blend_epi32::<0xf0>(all(low), all(high)));
    let starts = _mm256_mullo_epi32(_mm256_srli_epi32::<3>(positions), all(0x0101_0101));
    // Adding 0x70 sets the top bit of an index that is past the 128-bit half, so that the shuffle gives zero for it.
    (_mm256_add_epi32(starts, all(if MSB { 0x7071_7273 } else { 0x7372_7170 })), _mm256_and_si256(positions, all(7)))
}

/// Unpacks values that span at most four bytes. One 128-bit load holds `IN_A_LOAD` of them.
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

/// Unpacks values that may span five bytes. One 256-bit load is centred on the byte in which the fifth value starts. A
/// second load, a byte later, supplies the missing bits; the bits that both hold are equal.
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
