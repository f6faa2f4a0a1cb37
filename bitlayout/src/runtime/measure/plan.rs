//! The sizes that a counter found inside a value, in the order in which writing it asks for them.
//!
//! With no allocator there are no plans. Each region is then measured again by every one around it.

#[cfg(feature = "alloc")]
use alloc::{rc::Rc, vec::Vec};
use core::cell::Cell;
use core::mem::ManuallyDrop;

use bitlayout_derive::inlined;

#[derive(Clone, Copy)]
struct Note {
    bits: u64,
    /// The index after the notes of what it holds.
    end: usize,
}

/// A plan as it is drawn up.
#[derive(Default)]
pub(super) struct Draft {
    #[cfg(feature = "alloc")]
    notes: Vec<Note>,
}

#[cfg_attr(not(feature = "alloc"), allow(unused_variables))]
impl Draft {
    /// Makes room for a size, before those of its parts.
    #[inline]
    pub(super) fn open(&mut self) -> usize {
        #[cfg(feature = "alloc")]
        {
            self.notes.push(Note { bits: 0, end: 0 });
            self.notes.len() - 1
        }
        #[cfg(not(feature = "alloc"))]
        0
    }

    #[inline]
    pub(super) fn close(&mut self, index: usize, bits: u64) {
        #[cfg(feature = "alloc")]
        {
            self.notes[index] = Note { bits, end: self.notes.len() };
        }
    }

    #[inline]
    pub(super) fn finish(self) -> Option<Plan> {
        #[cfg(feature = "alloc")]
        if !self.notes.is_empty() {
            return Some(Plan(ManuallyDrop::new(Some(Rc::new(Notes { all: self.notes, next: Cell::new(0) })))));
        }
        None
    }
}

#[cfg_attr(not(feature = "alloc"), allow(dead_code))]
struct Notes {
    #[cfg(feature = "alloc")]
    all: Vec<Note>,
    #[cfg(not(feature = "alloc"))]
    all: [Note; 0],
    next: Cell<usize>,
}

#[cfg(feature = "alloc")]
type Shared = Rc<Notes>;
#[cfg(not(feature = "alloc"))]
type Shared = &'static Notes;

/// It is `None` only once it is dropped.
#[derive(Clone)]
pub struct Plan(ManuallyDrop<Option<Shared>>);

/// An `Rc` is dropped by its address. The optimiser would then keep any place for a plan in memory, and never find that
/// most are empty.
impl Drop for Plan {
    #[inlined]
    fn drop(&mut self) {
        #[inline(never)]
        fn release(_notes: Option<Shared>) {}

        release(self.0.take());
    }
}

impl Plan {
    /// The next size, and the place of the sizes inside it.
    #[inline]
    pub(super) fn take(&self) -> Option<(u64, usize)> {
        let notes = self.0.as_ref()?;
        let index = notes.next.get();
        let note = notes.all.get(index)?;
        notes.next.set(note.end);
        Some((note.bits, index + 1))
    }

    /// Runs `write` from `place`, or from here, and comes back.
    #[inlined]
    pub(crate) fn detour<R>(plan: Option<&Self>, place: Option<usize>, write: impl FnOnce() -> R) -> R {
        let next = plan.and_then(|plan| plan.0.as_ref()).map(|notes| &notes.next);
        let here = next.map(|next| next.replace(place.unwrap_or(next.get())));
        let result = write();
        if let Some((next, here)) = next.zip(here) {
            next.set(here);
        }
        result
    }
}
