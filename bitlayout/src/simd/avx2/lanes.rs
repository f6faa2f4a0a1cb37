//! Safe loads and stores between slices and AVX2 vectors. Each is written to compile to a plain vector move.

use core::arch::x86_64::{__m128i, __m256i};

use bitlayout_derive::inlined;
use safe_arch::{m128i, m256i};

use crate::bits::Integer;

#[inlined]
pub(super) fn sixteen_bytes(bytes: &[u8], start: usize) -> __m128i {
    m128i::from(*bytes[start..].first_chunk::<16>().expect("a block is read only if all that it loads is there")).0
}

#[inlined]
pub(super) fn thirty_two_bytes(bytes: &[u8], start: usize) -> __m256i {
    m256i::from(*bytes[start..].first_chunk::<32>().expect("a block is read only if all that it loads is there")).0
}

/// Converts the 32 lanes that `vectors` have in all to integers.
#[inlined]
pub(super) fn block_of<T: Integer, const N: usize>(vectors: [__m256i; N]) -> [T; 32] {
    let mut block = [T::from_fitting(0); 32];
    macro_rules! spread {
        ($unsigned:ty, $signed:ty) => {
            for (items, vector) in block.chunks_exact_mut(32 / size_of::<$unsigned>()).zip(vectors) {
                let lanes: [$unsigned; 32 / size_of::<$unsigned>()] = m256i(vector).into();
                for (item, lane) in items.iter_mut().zip(lanes) {
                    *item = T::from_fitting(if T::SIGNED { lane as $signed as u128 } else { lane.into() });
                }
            }
        };
    }
    match N {
        1 => spread!(u8, i8),
        2 => spread!(u16, i16),
        _ => spread!(u32, i32),
    }
    block
}

/// Loads the low 32 bits of each of the first 8 items.
#[inlined]
pub(super) fn in_32_bits<T: Integer>(items: &[T]) -> __m256i {
    let mut lanes = [0; 8];
    lanes.iter_mut().zip(&items[..8]).for_each(|(lane, item)| *lane = item.to_wide() as u32);
    m256i::from(lanes).0
}

/// Loads the low 16 bits of each of the first 16 items.
#[inlined]
pub(super) fn in_16_bits<T: Integer>(items: &[T]) -> __m256i {
    let mut lanes = [0; 16];
    lanes.iter_mut().zip(&items[..16]).for_each(|(lane, item)| *lane = item.to_wide() as u16);
    m256i::from(lanes).0
}

/// Loads the low 8 bits of each of the first 32 items.
#[inlined]
pub(super) fn in_8_bits<T: Integer>(items: &[T]) -> __m256i {
    let mut lanes = [0; 32];
    lanes.iter_mut().zip(&items[..32]).for_each(|(lane, item)| *lane = item.to_wide() as u8);
    m256i::from(lanes).0
}
