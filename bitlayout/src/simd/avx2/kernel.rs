//! Detects AVX2, and calls the functions that are compiled for it.
//!
//! The calls here, from code that may not use AVX2 to code that may, are all the `unsafe` code of the crate.

use core::sync::atomic::Ordering;

use super::{pack, unpack};
use crate::bits::{Integer, PartialByte};
use crate::simd::PackedInput;
use crate::simd::choice::{IS_PORTABLE_FORCED, PackingKernel};
use crate::simd::output::OutputBuffer;

/// Proof that the processor has AVX2.
#[derive(Clone, Copy)]
pub(in crate::simd) struct Avx2(());

impl Avx2 {
    #[inline]
    pub(in crate::simd) fn detect() -> Option<Self> {
        (std::is_x86_feature_detected!("avx2") && !IS_PORTABLE_FORCED.load(Ordering::Relaxed)).then_some(Self(()))
    }
}

#[target_feature(enable = "avx2")]
fn run<R>(work: impl FnOnce() -> R) -> R {
    work()
}

#[allow(unsafe_code)]
impl PackingKernel for Avx2 {
    #[inline]
    fn has_blocks(self, bits: u32) -> bool {
        bits <= 32
    }

    #[inline]
    fn unpack_blocks<T: Integer, const MSB: bool>(
        self,
        packed: PackedInput<'_>,
        output: &mut impl OutputBuffer<T>,
    ) -> usize {
        // SAFETY: the callee requires only AVX2, and an `Avx2` exists only if `detect` found that feature.
        unsafe { unpack::blocks::<T, MSB>(packed, output) }
    }

    #[inline]
    fn pack_blocks<T: Integer, const MSB: bool>(
        self,
        items: &[T],
        bits: u32,
        pending: &mut PartialByte,
        bytes: &mut [u8],
    ) -> Option<usize> {
        // SAFETY: the callee requires only AVX2, and an `Avx2` exists only if `detect` found that feature.
        unsafe { pack::blocks::<T, MSB>(items, bits, pending, bytes) }
    }

    #[inline]
    fn vectorise<R>(self, work: impl FnOnce() -> R) -> R {
        // SAFETY: the callee requires only AVX2, and an `Avx2` exists only if `detect` found that feature.
        unsafe { run(work) }
    }
}
