//! Cursors as a few known types, so that a custom codec, which is not generic, can read and write layouts.

use super::output::ErasedOutput;
use crate::bits::Order;
use crate::cursor::diagnostic::{DiagnosticSink, DiagnosticSource};
use crate::cursor::fast::{BitSlice, FastSink, FastSource};
use crate::cursor::measuring::MeasuringSink;
use crate::protocol::{AbortCause, CursorResult, Sink, SizePlan, Source, Wire};

pub struct ErasedSource<'a, 'b>(pub(crate) SourceKind<'a, 'b>);

pub(crate) enum SourceKind<'a, 'b> {
    Fast { input: &'a mut BitSlice<'b>, cause: &'a mut AbortCause, depth_left: u32, order: Order },
    Diagnostic(&'a mut DiagnosticSource<'b>),
}

impl ErasedSource<'_, '_> {
    #[inline]
    pub(crate) fn read<T: Wire<L, X>, L: Copy, X: Copy>(self, ctx: (L, X)) -> CursorResult<T> {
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

pub struct ErasedSink<'a, 'b>(pub(crate) SinkKind<'a, 'b>);

pub(crate) enum SinkKind<'a, 'b> {
    Fast { output: ErasedOutput<'a>, cause: &'a mut AbortCause, plan: Option<&'a SizePlan>, order: Order },
    MeasuringSink(&'a mut MeasuringSink),
    Diagnostic(&'a mut DiagnosticSink<'b>),
}

impl ErasedSink<'_, '_> {
    #[inline]
    pub(crate) fn write<T: Wire<L, X>, L: Copy, X: Copy>(self, value: &T, ctx: (L, X)) -> CursorResult<()> {
        match self.0 {
            SinkKind::Fast { mut output, cause, plan, order: Order::Msb } => {
                FastSink::<_, true>::following(plan, &mut output, cause).nested(value, ctx)
            }
            SinkKind::Fast { mut output, cause, plan, order: Order::Lsb } => {
                FastSink::<_, false>::following(plan, &mut output, cause).nested(value, ctx)
            }
            SinkKind::MeasuringSink(counter) => counter.nested(value, ctx),
            SinkKind::Diagnostic(sink) => sink.nested(value, ctx),
        }
    }
}
