//! The interface of a SIMD kernel, and the run-time choice of the best kernel that the processor supports.

use core::sync::atomic::{AtomicBool, Ordering};

use super::PackedInput;
use super::output::OutputBuffer;
use crate::bits::{Integer, PartialByte};

/// Processor-specific routines that speed up the [`portable`](super::portable) code. By default they convert nothing.
pub(super) trait PackingKernel: Copy {
    /// Whether `unpack_blocks` and `pack_blocks` handle this width.
    #[inline]
    fn has_blocks(self, _bits: u32) -> bool {
        false
    }

    /// Unpacks a prefix of the integers, and returns its length.
    #[inline]
    fn unpack_blocks<T: Integer, const MSB: bool>(
        self,
        _packed: PackedInput<'_>,
        _output: &mut impl OutputBuffer<T>,
    ) -> usize {
        0
    }

    /// Packs a prefix of the items and returns its length, a multiple of 8, or `None` if an item in it does not fit.
    /// The bytes after the packed ones may be overwritten.
    #[inline]
    fn pack_blocks<T: Integer, const MSB: bool>(
        self,
        _items: &[T],
        _bits: u32,
        _pending: &mut PartialByte,
        _bytes: &mut [u8],
    ) -> Option<usize> {
        Some(0)
    }

    /// Runs `work` with the kernel's target features, so that its loops are auto-vectorised. `work` must be fully
    /// inlined.
    #[inline]
    fn vectorise<R>(self, work: impl FnOnce() -> R) -> R {
        work()
    }
}

/// The kernel for any processor, which leaves all the work to the portable code.
#[derive(Clone, Copy)]
pub(super) struct PortableKernel;

impl PackingKernel for PortableKernel {}

pub(super) static IS_PORTABLE_FORCED: AtomicBool = AtomicBool::new(false);

/// Turns the AVX2 kernel off or on again, so that a benchmark can measure the portable code.
pub fn force_portable(is_forced: bool) {
    IS_PORTABLE_FORCED.store(is_forced, Ordering::Relaxed);
}

/// Evaluates `work` with the best available kernel. It may return from the enclosing function, so it must come last.
macro_rules! with_best_kernel {
    (|$kernel:ident| $work:expr) => {{
        #[cfg(all(feature = "std", target_arch = "x86_64", target_feature = "sse2"))]
        if let Some($kernel) = $crate::simd::avx2::Avx2::detect() {
            return $work;
        }
        let $kernel = $crate::simd::choice::PortableKernel;
        $work
    }};
}

pub(super) use with_best_kernel;
