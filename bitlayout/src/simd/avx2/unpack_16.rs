//! Unpacks into 8-bit and 16-bit types with AVX2. Each 128-bit half of a vector holds eight values of up to 15 bits.
//! AVX2 has no per-lane shift for 16-bit lanes, so they are multiplied by powers of two instead.

use core::arch::x86_64::*;

use super::lanes::{block_of, sixteen_bytes};
use crate::bits::Integer;
use crate::simd::PackedInput;
use crate::simd::output::{OutputBuffer, put_blocks};

/// The widest value that two bytes hold, wherever in the first it starts.
const MAX_BITS_IN_TWO_BYTES: u32 = 9;

#[target_feature(enable = "avx2")]
#[inline]
pub(super) fn blocks<T: Integer, const MSB: bool>(packed: PackedInput<'_>, output: &mut impl OutputBuffer<T>) -> usize {
    if const { T::BITS > MAX_BITS_IN_TWO_BYTES } && packed.bits > MAX_BITS_IN_TWO_BYTES {
        each_block::<T, MSB, true>(packed, output)
    } else {
        each_block::<T, MSB, false>(packed, output)
    }
}

/// Computes two to the power of each 16-bit lane, which must be below 16.
#[target_feature(enable = "avx2")]
#[inline]
fn powers(exponents: __m256i) -> __m256i {
    let table = _mm256_set1_epi64x(i64::from_le_bytes([1, 2, 4, 8, 16, 32, 64, 128]));
    // A shuffle index with its top bit set gives zero. Adding 0x78 sets that bit in the low byte for exponents of 8 and
    // more, and subtracting 8 sets it in the high byte for the others.
    let indexes = _mm256_add_epi8(_mm256_mullo_epi16(exponents, _mm256_set1_epi16(0x0101)), _mm256_set1_epi16(-0x0788));
    _mm256_shuffle_epi8(table, indexes)
}

#[target_feature(enable = "avx2")]
#[inline]
fn each_block<T: Integer, const MSB: bool, const IS_WIDE: bool>(
    packed: PackedInput<'_>,
    output: &mut impl OutputBuffer<T>,
) -> usize {
    let (PackedInput { mut bytes, bit_offset, bits, count }, all) =
        (packed, |number: u32| _mm256_set1_epi16(number as i16));
    let (stride, spare) = (bits as usize % 32, _mm_cvtsi32_si128(16 - bits as i32));
    let indexes = _mm256_broadcastsi128_si256(_mm_setr_epi16(0, 1, 2, 3, 4, 5, 6, 7));
    let positions = _mm256_add_epi16(_mm256_mullo_epi16(indexes, all(bits)), all(bit_offset));
    let starts = _mm256_mullo_epi16(_mm256_srli_epi16::<3>(positions), all(0x0101));
    let bit_offsets = _mm256_and_si256(positions, all(7));
    // A wide value spans up to three bytes: `pairs` selects the two at its high end, and `singles` the third.
    let pairs = _mm256_add_epi16(
        starts,
        all(if MSB {
            0x0001
        } else if IS_WIDE {
            0x0201
        } else {
            0x0100
        }),
    );
    let singles = _mm256_or_si256(_mm256_add_epi16(starts, all(if MSB { 2 } else { 0 })), all(0x8000));
    let factors =
        powers(if MSB { bit_offsets } else { _mm256_sub_epi16(all(if IS_WIDE { 8 } else { 16 - bits }), bit_offsets) });

    put_blocks!(output, count, 32, {
        let Some(window) = bytes.get(..4 * stride + 16) else { break };
        bytes = &bytes[4 * stride..];
        let mut vectors = [all(0); 2];
        for (index, vector) in vectors.iter_mut().enumerate() {
            // Packing into bytes works within each 128-bit half, so for 8-bit types the two vectors take alternate
            // groups.
            let [first, second] = if size_of::<T>() == 1 { [index, index + 2] } else { [2 * index, 2 * index + 1] };
            let halves =
                _mm256_set_m128i(sixteen_bytes(window, second * stride), sixteen_bytes(window, first * stride));
            let mut top = _mm256_mullo_epi16(_mm256_shuffle_epi8(halves, pairs), factors);
            if IS_WIDE {
                let low_end = _mm256_mullo_epi16(_mm256_shuffle_epi8(halves, singles), factors);
                top = _mm256_or_si256(top, _mm256_srli_epi16::<8>(low_end));
                top = if MSB { top } else { _mm256_sll_epi16(top, spare) };
            }
            *vector = if T::SIGNED { _mm256_sra_epi16(top, spare) } else { _mm256_srl_epi16(top, spare) };
        }
        match size_of::<T>() {
            1 if T::SIGNED => block_of([_mm256_packs_epi16(vectors[0], vectors[1])]),
            1 => block_of([_mm256_packus_epi16(vectors[0], vectors[1])]),
            _ => block_of(vectors),
        }
    })
}
