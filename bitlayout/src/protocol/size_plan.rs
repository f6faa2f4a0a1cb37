//! The sizes that a counter found inside a value, in the order in which writing it asks for them.
//!
//! With no allocator there are no plans. Each region is then measured again by every one around it.

#[cfg(feature = "alloc")]
use alloc::{rc::Rc, vec::Vec};
use core::cell::Cell;
use core::mem::ManuallyDrop;

use bitlayout_derive::inlined;

#[derive(Clone, Copy)]
struct PlannedSize {
    bits: u64,
    /// The index after the notes of what it holds.
    end: usize,
}

/// A plan as it is drawn up.
#[derive(Default)]
pub(crate) struct SizePlanBuilder {
    #[cfg(feature = "alloc")]
    notes: Vec<PlannedSize>,
}

#[cfg_attr(not(feature = "alloc"), allow(unused_variables))]
impl SizePlanBuilder {
    /// Makes room for a size, before those of its parts.
    #[inline]
    pub(crate) fn open(&mut self) -> usize {
        #[cfg(feature = "alloc")]
        {
            self.notes.push(PlannedSize { bits: 0, end: 0 });
            self.notes.len() - 1
        }
        #[cfg(not(feature = "alloc"))]
        0
    }

    #[inline]
    pub(crate) fn close(&mut self, index: usize, bits: u64) {
        #[cfg(feature = "alloc")]
        {
            self.notes[index] = PlannedSize { bits, end: self.notes.len() };
        }
    }

    #[inline]
    pub(crate) fn finish(self) -> Option<SizePlan> {
        #[cfg(feature = "alloc")]
        if !self.notes.is_empty() {
            return Some(SizePlan(ManuallyDrop::new(Some(Rc::new(PlannedSizes {
                all: self.notes,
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

/// It is `None` only once it is dropped.
#[derive(Clone)]
pub struct SizePlan(ManuallyDrop<Option<SharedSizes>>);

/// An `Rc` is dropped by its address. The optimiser would then keep any place for a plan in memory, and never find that
/// most are empty.
impl Drop for SizePlan {
    #[inlined]
    fn drop(&mut self) {
        #[inline(never)]
        fn release(_notes: Option<SharedSizes>) {}

        release(self.0.take());
    }
}

impl SizePlan {
    /// The next size, and the place of the sizes inside it.
    #[inline]
    pub(crate) fn take(&self) -> Option<(u64, usize)> {
        let notes = self.0.as_ref()?;
        let index = notes.next.get();
        let note = notes.all.get(index)?;
        notes.next.set(note.end);
        Some((note.bits, index + 1))
    }

    /// Runs `write` from `place`, or from here, and comes back.
    #[inlined]
    pub(crate) fn visit_from<R>(plan: Option<&Self>, place: Option<usize>, write: impl FnOnce() -> R) -> R {
        let next = plan.and_then(|plan| plan.0.as_ref()).map(|notes| &notes.next);
        let here = next.map(|next| next.replace(place.unwrap_or(next.get())));
        let result = write();
        if let Some((next, here)) = next.zip(here) {
            next.set(here);
        }
        result
    }
}

pub struct Measured {
    pub bits: u64,
    pub(crate) inside: InnerSizes,
}

/// Where the sizes of its parts are.
pub(crate) enum InnerSizes {
    Nowhere,
    Own(SizePlan),
    /// At this place in the cursor's plan.
    At(usize),
}

impl Measured {
    #[inlined]
    pub(crate) fn alone(bits: u64) -> Self {
        Self { bits, inside: InnerSizes::Nowhere }
    }
}
