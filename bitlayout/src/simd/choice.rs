//! What a kernel is, and which one runs.

use core::sync::atomic::{AtomicBool, Ordering};

use super::PackedInput;
use super::output::OutputBuffer;
use crate::bits::{Integer, PartialByte};

/// What a processor can do beyond [`portable`](super::portable).
pub(super) trait Kernel: Copy {
    /// Whether the next two do anything for this width.
    #[inline]
    fn has_blocks(self, _bits: u32) -> bool {
        false
    }

    /// Reads the first of them, and returns how many.
    #[inline]
    fn unpack_blocks<T: Integer, const MSB: bool>(
        self,
        _packed: PackedInput<'_>,
        _space: &mut impl OutputBuffer<T>,
    ) -> usize {
        0
    }

    /// Writes the first of `items`, and returns how many, in eights, or `None` if one of those does not fit.
    /// It may spoil the `bytes` after those.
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

    /// Runs a loop that the optimiser makes vector code of, and that is inlined whole.
    #[inline]
    fn vectorise<R>(self, work: impl FnOnce() -> R) -> R {
        work()
    }
}

#[derive(Clone, Copy)]
pub(super) struct Portable;

impl Kernel for Portable {}

pub(super) static IS_PORTABLE_FORCED: AtomicBool = AtomicBool::new(false);

/// Lets a benchmark time what other processors get.
pub fn force_portable(is_forced: bool) {
    IS_PORTABLE_FORCED.store(is_forced, Ordering::Relaxed);
}

macro_rules! with_best {
    (|$kernel:ident| $work:expr) => {{
        #[cfg(all(feature = "std", target_arch = "x86_64", target_feature = "sse2"))]
        if let Some($kernel) = avx2::Avx2::detect() {
            return $work;
        }
        let $kernel = choice::Portable;
        $work
    }};
}

pub(super) use with_best;
