//! Counts careful cursors, so that tests can tell that valid data had no need of one.

#[cfg(feature = "std")]
std::thread_local!(static STARTED: core::cell::Cell<usize> = const { core::cell::Cell::new(0) });

pub(super) fn count_one() {
    #[cfg(feature = "std")]
    STARTED.set(STARTED.get().wrapping_add(1));
}

/// How many this thread has started.
#[cfg(feature = "std")]
pub fn diagnostic_runs() -> usize {
    STARTED.get()
}
