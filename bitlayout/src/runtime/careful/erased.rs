//! Reading or writing one value with its type erased, so that the code around it is compiled once.
//!
//! These are traits of their own, as a `dyn FnMut` would cost each layout two more functions.

use super::{CarefulSink, CarefulSource};
use crate::runtime::Outcome;
use crate::runtime::Wire;

pub(crate) trait Reading {
    fn read(&mut self, source: &mut CarefulSource<'_>) -> Outcome<()>;
}

impl<F: FnMut(&mut CarefulSource<'_>) -> Outcome<()>> Reading for F {
    fn read(&mut self, source: &mut CarefulSource<'_>) -> Outcome<()> {
        self(source)
    }
}

/// Reads the fields of a layout, and keeps the value.
pub(super) struct Slot<T, L, X> {
    pub(super) value: Option<T>,
    pub(super) ctx: (L, X),
}

impl<T: Wire<L, X>, L: Copy, X: Copy> Reading for Slot<T, L, X> {
    fn read(&mut self, source: &mut CarefulSource<'_>) -> Outcome<()> {
        match T::__read(source, self.ctx) {
            Ok(value) => self.value = Some(value),
            Err(stop) => return Err(stop),
        }
        Ok(())
    }
}

pub(crate) trait Writing {
    fn write(&self, sink: &mut CarefulSink<'_>) -> Outcome<()>;
}

impl<F: Fn(&mut CarefulSink<'_>) -> Outcome<()>> Writing for F {
    fn write(&self, sink: &mut CarefulSink<'_>) -> Outcome<()> {
        self(sink)
    }
}

/// Writes the fields of a layout, given its context.
pub(crate) struct Fields<'a, T, L, X>(pub(crate) &'a T, pub(crate) (L, X));

impl<T: Wire<L, X>, L: Copy, X: Copy> Writing for Fields<'_, T, L, X> {
    fn write(&self, sink: &mut CarefulSink<'_>) -> Outcome<()> {
        self.0.__write(sink, self.1)
    }
}
