//! The sizes that the measuring cursor found inside a value, in the order in which the writing cursor asks for them.
//!
//! A length-prefixed region is measured before it is written. Without a plan, nested regions would be measured again by
//! each region around them, which is quadratic in the depth. That is what happens when there is no allocator.

#[cfg(feature = "alloc")]
use alloc::{rc::Rc, vec::Vec};
use core::cell::Cell;
use core::mem::ManuallyDrop;

use bitlayout_derive::inlined;

#[derive(Clone, Copy)]
struct PlannedSize {
    bits: u64,
    /// The index of the first size that is not nested inside this one.
    end: usize,
}

/// Collects the sizes of a [`SizePlan`].
#[derive(Default)]
pub(crate) struct SizePlanBuilder {
    #[cfg(feature = "alloc")]
    sizes: Vec<PlannedSize>,
}

#[cfg_attr(not(feature = "alloc"), allow(unused_variables))]
impl SizePlanBuilder {
    /// Adds an entry for a size, ahead of the entries of its parts, and returns its index.
    #[inline]
    pub(crate) fn open(&mut self) -> usize {
        #[cfg(feature = "alloc")]
        {
            self.sizes.push(PlannedSize { bits: 0, end: 0 });
            self.sizes.len() - 1
        }
        #[cfg(not(feature = "alloc"))]
        0
    }

    /// Fills in the entry at `index`, once its parts have been measured.
    #[inline]
    pub(crate) fn close(&mut self, index: usize, bits: u64) {
        #[cfg(feature = "alloc")]
        {
            self.sizes[index] = PlannedSize { bits, end: self.sizes.len() };
        }
    }

    /// The plan, or `None` if it would be empty.
    #[inline]
    pub(crate) fn finish(self) -> Option<SizePlan> {
        #[cfg(feature = "alloc")]
        if !self.sizes.is_empty() {
            return Some(SizePlan(ManuallyDrop::new(Some(Rc::new(PlannedSizes {
                all: self.sizes,
                next: Cell::new(0),
            })))));
        }
        None
    }
}

#[cfg_attr(not(feature = "alloc"), allow(dead_code))]
struct PlannedSizes {
    #[cfg(feature = "alloc")]
    all: Vec<PlannedSize>,
    #[cfg(not(feature = "alloc"))]
    all: [PlannedSize; 0],
    next: Cell<usize>,
}

#[cfg(feature = "alloc")]
type SharedSizes = Rc<PlannedSizes>;
#[cfg(not(feature = "alloc"))]
type SharedSizes = &'static PlannedSizes;

/// A shared list of sizes, and the index of the next one. The `Option` is `None` only while it is dropped.
#[derive(Clone)]
pub struct SizePlan(ManuallyDrop<Option<SharedSizes>>);

/// Moves the `Rc` out before dropping it. A drop in place takes its address, so the optimiser would keep every
/// `Option<SizePlan>` in memory, and never find that most are `None`.
impl Drop for SizePlan {
    #[inlined]
    fn drop(&mut self) {
        #[inline(never)]
        fn release(_sizes: Option<SharedSizes>) {}

        release(self.0.take());
    }
}

impl SizePlan {
    /// Returns the next size and the index of the sizes nested inside it, and moves past those.
    #[inline]
    pub(crate) fn take(&self) -> Option<(u64, usize)> {
        let sizes = self.0.as_ref()?;
        let index = sizes.next.get();
        let size = sizes.all.get(index)?;
        sizes.next.set(size.end);
        Some((size.bits, index + 1))
    }

    /// Runs `write` with the plan at the index `place`, or where it is, and then restores the plan's index.
    #[inlined]
    pub(crate) fn visit_from<R>(plan: Option<&Self>, place: Option<usize>, write: impl FnOnce() -> R) -> R {
        let next = plan.and_then(|plan| plan.0.as_ref()).map(|sizes| &sizes.next);
        let here = next.map(|next| next.replace(place.unwrap_or(next.get())));
        let result = write();
        if let Some((next, here)) = next.zip(here) {
            next.set(here);
        }
        result
    }
}

/// The size of a value, and the sizes of its parts.
pub struct Measured {
    /// The size of the whole value.
    pub bits: u64,
    pub(crate) inside: InnerSizes,
}

/// Where the sizes of a measured value's parts are kept.
pub(crate) enum InnerSizes {
    Nowhere,
    Own(SizePlan),
    /// At this index in the cursor's plan.
    At(usize),
}

impl Measured {
    /// A size with no record of its parts.
    #[inlined]
    pub(crate) fn alone(bits: u64) -> Self {
        Self { bits, inside: InnerSizes::Nowhere }
    }
}
