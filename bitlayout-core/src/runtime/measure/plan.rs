//! The sizes that a counter found inside a value, in the order in which writing it asks for them.
//!
//! With no allocator there are no plans. Each region is then measured again by every one around it.

#[cfg(feature = "alloc")]
use alloc::{rc::Rc, vec::Vec};
use core::cell::Cell;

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
            return Some(Plan(Rc::new(Notes { all: self.notes, next: Cell::new(0) })));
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

#[derive(Clone)]
pub struct Plan(#[cfg(feature = "alloc")] Rc<Notes>, #[cfg(not(feature = "alloc"))] &'static Notes);

impl Plan {
    /// The next size, and the place of the sizes inside it.
    #[inline]
    pub(super) fn take(&self) -> Option<(u64, usize)> {
        let index = self.0.next.get();
        let note = self.0.all.get(index)?;
        self.0.next.set(note.end);
        Some((note.bits, index + 1))
    }

    /// Runs `write` from `place`, or from here, and comes back.
    #[inline]
    pub(crate) fn detour<R>(plan: Option<&Self>, place: Option<usize>, write: impl FnOnce() -> R) -> R {
        let next = plan.map(|plan| &plan.0.next);
        let here = next.map(|next| next.replace(place.unwrap_or(next.get())));
        let result = write();
        if let Some((next, here)) = next.zip(here) {
            next.set(here);
        }
        result
    }
}
