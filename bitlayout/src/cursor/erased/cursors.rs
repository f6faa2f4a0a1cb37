//! The enums of concrete cursors through which a custom codec reads and writes a layout.

use super::output::ErasedOutput;
use crate::bits::Order;
use crate::cursor::diagnostic::{DiagnosticSink, DiagnosticSource};
use crate::cursor::fast::{BitSlice, FastSink, FastSource};
use crate::cursor::measuring::MeasuringSink;
use crate::protocol::{AbortCause, CursorResult, Sink, SizePlan, Source, Wire};

/// Any source, as one type.
pub struct ErasedSource<'a, 'b>(pub(crate) SourceKind<'a, 'b>);

pub(crate) enum SourceKind<'a, 'b> {
    Fast { input: &'a mut BitSlice<'b>, cause: &'a mut AbortCause, depth_left: u32, order: Order },
    Diagnostic(&'a mut DiagnosticSource<'b>),
}

impl ErasedSource<'_, '_> {
    /// Reads a nested layout.
    #[inline]
    pub(crate) fn read<T: Wire<In, X>, In: Copy, X: Copy>(self, ctx: (In, X)) -> CursorResult<T> {
        match self.0 {
            SourceKind::Fast { input, cause, depth_left, order: Order::Msb } => {
                FastSource::<_, true>::new(input, cause, depth_left).nested(ctx)
            }
            SourceKind::Fast { input, cause, depth_left, order: Order::Lsb } => {
                FastSource::<_, false>::new(input, cause, depth_left).nested(ctx)
            }
            SourceKind::Diagnostic(source) => source.nested(ctx),
        }
    }
}

/// Any sink, as one type.
pub struct ErasedSink<'a, 'b>(pub(crate) SinkKind<'a, 'b>);

pub(crate) enum SinkKind<'a, 'b> {
    Fast { output: ErasedOutput<'a>, cause: &'a mut AbortCause, plan: Option<&'a SizePlan>, order: Order },
    Measuring(&'a mut MeasuringSink),
    Diagnostic(&'a mut DiagnosticSink<'b>),
}

impl ErasedSink<'_, '_> {
    /// Writes a nested layout.
    #[inline]
    pub(crate) fn write<T: Wire<In, X>, In: Copy, X: Copy>(self, value: &T, ctx: (In, X)) -> CursorResult<()> {
        match self.0 {
            SinkKind::Fast { mut output, cause, plan, order: Order::Msb } => {
                FastSink::<_, true>::with_plan(plan, &mut output, cause).nested(value, ctx)
            }
            SinkKind::Fast { mut output, cause, plan, order: Order::Lsb } => {
                FastSink::<_, false>::with_plan(plan, &mut output, cause).nested(value, ctx)
            }
            SinkKind::Measuring(sink) => sink.nested(value, ctx),
            SinkKind::Diagnostic(sink) => sink.nested(value, ctx),
        }
    }
}
