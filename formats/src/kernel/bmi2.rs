//! The kernel for x86-64 processors with BMI2 and AVX2. All of the crate's `unsafe` code is here.

use std::arch::x86_64::{
    __cpuid, __m128i, __m256i, _bzhi_u64, _mm_cvtsi64_si128, _mm_cvtsi128_si64, _mm_shuffle_epi8, _mm256_and_si256,
    _mm256_andnot_si256, _mm256_castsi256_pd, _mm256_cmpeq_epi8, _mm256_cmpeq_epi64, _mm256_cmpgt_epi64,
    _mm256_movemask_epi8, _mm256_movemask_pd, _mm256_or_si256, _mm256_permute4x64_epi64, _mm256_set1_epi8,
    _mm256_setr_epi64x, _mm256_sllv_epi64, _mm256_srlv_epi64, _mm256_sub_epi64, _mm256_testz_si256, _mm256_xor_si256,
    _pdep_u64, _pext_u64,
};
use std::mem::transmute;
use std::ops::{BitAnd, BitOr, BitXor};

use cozy_chess::{BitBoard, Square};

use super::{Job, Kernel, NIBBLE_ONES, Quad, Rays};

/// Proof that the processor has every feature that `with_features` enables: only `detect` makes one.
#[derive(Clone, Copy)]
pub(super) struct Bmi2(());

#[target_feature(enable = "avx2,bmi1,bmi2,lzcnt,popcnt")]
fn with_features<J: Job>(kernel: Bmi2, job: J) -> J::Output {
    job.run(kernel)
}

impl Bmi2 {
    pub(super) fn detect() -> Option<Self> {
        let present = is_x86_feature_detected!("avx2")
            && is_x86_feature_detected!("bmi1")
            && is_x86_feature_detected!("bmi2")
            && is_x86_feature_detected!("lzcnt")
            && is_x86_feature_detected!("popcnt");
        present.then_some(Self(()))
    }

    /// Before Zen 3, AMD and Hygon run `pext` in microcode, slower than the portable kernel.
    pub(super) fn is_fast(self) -> bool {
        const ZEN_3: u32 = 0x19;
        let signature = __cpuid(1).eax;
        let family = (signature >> 8 & 0xf) + (signature >> 20 & 0xff);
        !matches!(&__cpuid(0).ebx.to_le_bytes(), b"Auth" | b"Hygo") || family >= ZEN_3
    }

    #[inline]
    pub(super) fn enter<J: Job>(self, job: J) -> J::Output {
        // SAFETY: `self` exists, so `detect` found each of the features that the function enables.
        unsafe { with_features(self, job) }
    }

    #[inline(always)]
    fn pext(self, value: u64, mask: u64) -> u64 {
        // SAFETY: `self` exists, so the processor has BMI2. The instruction touches no memory.
        unsafe { _pext_u64(value, mask) }
    }

    #[inline(always)]
    fn bzhi(self, value: u64, kept_bits: u32) -> u64 {
        // SAFETY: `self` exists, so the processor has BMI2. The instruction touches no memory.
        unsafe { _bzhi_u64(value, kept_bits) }
    }

    #[inline(always)]
    fn pdep(self, value: u64, mask: u64) -> u64 {
        // SAFETY: `self` exists, so the processor has BMI2. The instruction touches no memory.
        unsafe { _pdep_u64(value, mask) }
    }
}

/// An AVX2 register. A value also proves that the processor has AVX2, as only a `Bmi2` makes one.
#[derive(Clone, Copy)]
pub(super) struct Avx2Quad(__m256i);

impl BitAnd for Avx2Quad {
    type Output = Self;

    #[inline(always)]
    fn bitand(self, other: Self) -> Self {
        // SAFETY: `self` exists, so the processor has AVX2. The instruction touches no memory.
        Self(unsafe { _mm256_and_si256(self.0, other.0) })
    }
}

impl BitOr for Avx2Quad {
    type Output = Self;

    #[inline(always)]
    fn bitor(self, other: Self) -> Self {
        // SAFETY: `self` exists, so the processor has AVX2. The instruction touches no memory.
        Self(unsafe { _mm256_or_si256(self.0, other.0) })
    }
}

impl BitXor for Avx2Quad {
    type Output = Self;

    #[inline(always)]
    fn bitxor(self, other: Self) -> Self {
        // SAFETY: `self` exists, so the processor has AVX2. The instruction touches no memory.
        Self(unsafe { _mm256_xor_si256(self.0, other.0) })
    }
}

impl Quad for Avx2Quad {
    #[inline(always)]
    fn shift_up(self, counts: Self) -> Self {
        // SAFETY: `self` exists, so the processor has AVX2. The instruction touches no memory.
        Self(unsafe { _mm256_sllv_epi64(self.0, counts.0) })
    }

    #[inline(always)]
    fn shift_down(self, counts: Self) -> Self {
        // SAFETY: `self` exists, so the processor has AVX2. The instruction touches no memory.
        Self(unsafe { _mm256_srlv_epi64(self.0, counts.0) })
    }

    #[inline(always)]
    fn sets(self) -> [u64; 4] {
        // SAFETY: both types are 32 bytes with no padding, and any bits are a value of either.
        unsafe { transmute::<__m256i, [u64; 4]>(self.0) }
    }

    #[inline(always)]
    fn broadcast_each(self) -> [Self; 4] {
        // SAFETY: `self` exists, so the processor has AVX2. The instructions touch no memory.
        unsafe {
            [
                Self(_mm256_permute4x64_epi64::<0b00_00_00_00>(self.0)),
                Self(_mm256_permute4x64_epi64::<0b01_01_01_01>(self.0)),
                Self(_mm256_permute4x64_epi64::<0b10_10_10_10>(self.0)),
                Self(_mm256_permute4x64_epi64::<0b11_11_11_11>(self.0)),
            ]
        }
    }

    #[inline(always)]
    fn is_empty(self) -> bool {
        // SAFETY: `self` exists, so the processor has AVX2. The instruction touches no memory.
        unsafe { _mm256_testz_si256(self.0, self.0) == 1 }
    }
}

// The methods use loops, since a closure that is not inlined is compiled without the processor features.
impl Kernel for Bmi2 {
    type Quad = Avx2Quad;

    #[inline(always)]
    fn quad(self, [a, b, c, d]: [u64; 4]) -> Avx2Quad {
        // SAFETY: `self` exists, so the processor has AVX2. The instruction touches no memory.
        Avx2Quad(unsafe { _mm256_setr_epi64x(a as i64, b as i64, c as i64, d as i64) })
    }

    #[inline(always)]
    fn load(self, sets: &[u64; 4]) -> Avx2Quad {
        // SAFETY: both types are 32 bytes with no padding, and any bits are a value of either.
        Avx2Quad(unsafe { transmute::<[u64; 4], __m256i>(*sets) })
    }

    #[inline(always)]
    fn gather(self, mut planes: [u64; 4], mask: BitBoard) -> [u64; 4] {
        for plane in &mut planes {
            *plane = self.pext(*plane, mask.0);
        }
        planes
    }

    #[inline(always)]
    fn scatter(self, mut planes: [u64; 4], mask: BitBoard) -> [u64; 4] {
        for plane in &mut planes {
            *plane = self.pdep(*plane, mask.0);
        }
        planes
    }

    #[inline(always)]
    fn interleave(self, planes: [u64; 4]) -> u128 {
        let (mut low, mut high) = (0, 0);
        for (bit, plane) in planes.into_iter().enumerate() {
            low |= self.pdep(plane, NIBBLE_ONES << bit);
            high |= self.pdep(plane >> 16, NIBBLE_ONES << bit);
        }
        u128::from(high) << 64 | u128::from(low)
    }

    #[inline(always)]
    fn deinterleave(self, nibbles: u128) -> [u64; 4] {
        let mut planes = [0; 4];
        for (bit, plane) in planes.iter_mut().enumerate() {
            let mask = NIBBLE_ONES << bit;
            *plane = self.pext(nibbles as u64, mask) | self.pext((nibbles >> 64) as u64, mask) << 16;
        }
        planes
    }

    // The compiler vectorises the portable version into slower code, but leaves `bzhi` alone.
    #[inline(always)]
    fn ray_attacks(self, rays: &Rays, BitBoard(occupied): BitBoard) -> BitBoard {
        let mut seen = 0;
        for line in 0..4 {
            let (up, down) = (rays.up[line], rays.down[line]);
            seen |= self.bzhi(up, (up & occupied).trailing_zeros() + 1)
                | down ^ self.bzhi(down, (down & occupied | 1).ilog2());
        }
        BitBoard(seen)
    }

    #[inline(always)]
    fn slider_attackers(self, rays: &Rays, occupied: Avx2Quad, sliders: Avx2Quad) -> Avx2Quad {
        let (above, below) = (self.quad(rays.up) & occupied, self.quad(rays.down) & occupied);
        // SAFETY: `self` exists, so the processor has AVX2. The instructions touch no memory.
        unsafe {
            let nearest_above = above & Avx2Quad(_mm256_sub_epi64(self.quad([0; 4]).0, above.0));
            // No lane of `below` has the highest bit, so it does not matter that the comparison is signed.
            nearest_above & sliders | Avx2Quad(_mm256_cmpgt_epi64((below & sliders).0, (below ^ below & sliders).0))
        }
    }

    #[inline(always)]
    fn move_piece(self, planes: Avx2Quad, from: Square, to: Square) -> (Avx2Quad, u8) {
        let (from, to) = (self.quad([from.bitboard().0; 4]), self.quad([to.bitboard().0; 4]));
        // SAFETY: `self` exists, so the processor has AVX2. The instructions touch no memory.
        unsafe {
            let is_set = _mm256_cmpeq_epi64((planes & from).0, from.0);
            let kept = Avx2Quad(_mm256_andnot_si256((from | to).0, planes.0));
            (kept | Avx2Quad(is_set) & to, _mm256_movemask_pd(_mm256_castsi256_pd(is_set)) as u8)
        }
    }

    #[inline(always)]
    fn nth(self, set: BitBoard, index: u8) -> Option<Square> {
        BitBoard(self.pdep(1u64.unbounded_shl(index.into()), set.0)).next_square()
    }

    #[inline(always)]
    fn find<const N: usize>(self, text: [u8; 32], delimiters: [u8; N]) -> Option<usize> {
        // SAFETY: `self` exists, so the processor has AVX2. The instructions touch no memory, and any 32 bytes are a vector.
        let flags = unsafe {
            let (text, mut found) = (transmute::<[u8; 32], __m256i>(text), self.quad([0; 4]));
            for delimiter in delimiters {
                found = found | Avx2Quad(_mm256_cmpeq_epi8(text, _mm256_set1_epi8(delimiter as i8)));
            }
            _mm256_movemask_epi8(found.0)
        };
        (flags != 0).then_some(flags.trailing_zeros() as usize)
    }

    #[inline(always)]
    fn shuffle_bytes(self, table: [u8; 16], indexes: [u8; 8]) -> [u8; 8] {
        // SAFETY: `self` exists, so the processor has AVX2 and with it SSSE3. The instructions touch no memory, and any
        // 16 bytes are a vector.
        unsafe {
            let (table, indexes) = (transmute::<[u8; 16], __m128i>(table), i64::from_le_bytes(indexes));
            _mm_cvtsi128_si64(_mm_shuffle_epi8(table, _mm_cvtsi64_si128(indexes))).to_le_bytes()
        }
    }
}
