//! Counts diagnostic runs, so that tests can check that valid data takes the fast path.

#[cfg(feature = "std")]
std::thread_local!(static STARTED: core::cell::Cell<usize> = const { core::cell::Cell::new(0) });

pub(super) fn count_one() {
    #[cfg(feature = "std")]
    STARTED.set(STARTED.get().wrapping_add(1));
}

/// The number of diagnostic runs that this thread has started.
#[cfg(feature = "std")]
pub fn diagnostic_runs() -> usize {
    STARTED.get()
}
