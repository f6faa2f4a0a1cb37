//! The kernel for x86-64 with AVX2, for widths of up to 32 bits.
//!
//! This file has all the `unsafe` code of the crate: the step from code that may not use AVX2 to code that may. The
//! kernels themselves are safe, and move bytes only through slices.

mod join;
mod lanes;
mod pack;
mod unpack;
mod unpack_16;
mod unpack_32;
mod weave;

use core::sync::atomic::Ordering;

use super::PackedInput;
use super::choice::{IS_PORTABLE_FORCED, Kernel};
use super::output::OutputBuffer;
use crate::bits::{Integer, PartialByte};

/// Proof that the processor has AVX2.
#[derive(Clone, Copy)]
pub(super) struct Avx2(());

impl Avx2 {
    #[inline]
    pub(super) fn detect() -> Option<Self> {
        (std::is_x86_feature_detected!("avx2") && !IS_PORTABLE_FORCED.load(Ordering::Relaxed)).then_some(Self(()))
    }
}

#[target_feature(enable = "avx2")]
fn run<R>(work: impl FnOnce() -> R) -> R {
    work()
}

#[allow(unsafe_code)]
impl Kernel for Avx2 {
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
        // SAFETY: it is a safe function that needs only AVX2, and only `detect` makes an `Avx2`.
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
        // SAFETY: it is a safe function that needs only AVX2, and only `detect` makes an `Avx2`.
        unsafe { pack::blocks::<T, MSB>(items, bits, pending, bytes) }
    }

    #[inline]
    fn vectorise<R>(self, work: impl FnOnce() -> R) -> R {
        // SAFETY: it is a safe function that needs only AVX2, and only `detect` makes an `Avx2`.
        unsafe { run(work) }
    }
}
