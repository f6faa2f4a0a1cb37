//! Reading or writing one value behind a trait object, so that the code around it is compiled once for all types.
//!
//! A `dyn FnMut` would do the same, but its vtable has a second copy of the closure, which slows the build of every layout.

use super::sink::DiagnosticSink;
use super::source::DiagnosticSource;
use crate::protocol::{Codec, CursorResult};

/// Reads one value and keeps it.
pub(crate) trait ReadTask {
    fn read(&mut self, source: &mut DiagnosticSource<'_>) -> CursorResult<()>;
}

/// A codec, and the value that it has read.
pub(crate) struct ValueToRead<'a, T, C>(pub(crate) Option<T>, pub(crate) &'a C);

impl<T, C: Codec<T>> ReadTask for ValueToRead<'_, T, C> {
    fn read(&mut self, source: &mut DiagnosticSource<'_>) -> CursorResult<()> {
        match self.1.read(source) {
            Ok(value) => self.0 = Some(value),
            Err(abort) => return Err(abort),
        }
        Ok(())
    }
}

/// Writes one value.
pub(crate) trait WriteTask {
    fn write(&self, sink: &mut DiagnosticSink<'_>) -> CursorResult<()>;
}

/// A value, and the codec that writes it.
pub(crate) struct ValueToWrite<'a, T, C>(pub(crate) &'a T, pub(crate) &'a C);

impl<T, C: Codec<T>> WriteTask for ValueToWrite<'_, T, C> {
    fn write(&self, sink: &mut DiagnosticSink<'_>) -> CursorResult<()> {
        self.1.write(self.0, sink)
    }
}
