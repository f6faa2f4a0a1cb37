//! Cursors as a few known types, so that a custom codec, which is not generic, can read and write layouts.

use super::careful::{CarefulSink, CarefulSource};
use super::fast::{AnyOutput, FastSink, FastSource, Slice};
use super::measure::{Counter, Plan};
use super::{Cause, Outcome, Sink, Source};
use crate::runtime::Wire;
use crate::schema::Order;

pub struct LentSource<'a, 'b>(pub(super) AnySource<'a, 'b>);

pub(super) enum AnySource<'a, 'b> {
    Fast { input: &'a mut Slice<'b>, cause: &'a mut Cause, depth_left: u32, order: Order },
    Careful(&'a mut CarefulSource<'b>),
}

impl LentSource<'_, '_> {
    #[inline]
    pub(crate) fn read<T: Wire<L, X>, L: Copy, X: Copy>(self, ctx: (L, X)) -> Outcome<T> {
        match self.0 {
            AnySource::Fast { input, cause, depth_left, order: Order::Msb } => {
                FastSource::<_, true>::new(input, cause, depth_left).nested(ctx)
            }
            AnySource::Fast { input, cause, depth_left, order: Order::Lsb } => {
                FastSource::<_, false>::new(input, cause, depth_left).nested(ctx)
            }
            AnySource::Careful(source) => source.nested(ctx),
        }
    }
}

pub struct LentSink<'a, 'b>(pub(super) AnySink<'a, 'b>);

pub(super) enum AnySink<'a, 'b> {
    Fast { output: AnyOutput<'a>, cause: &'a mut Cause, plan: Option<&'a Plan>, order: Order },
    Counter(&'a mut Counter),
    Careful(&'a mut CarefulSink<'b>),
}

impl LentSink<'_, '_> {
    #[inline]
    pub(crate) fn write<T: Wire<L, X>, L: Copy, X: Copy>(self, value: &T, ctx: (L, X)) -> Outcome<()> {
        match self.0 {
            AnySink::Fast { mut output, cause, plan, order: Order::Msb } => {
                FastSink::<_, true>::following(plan, &mut output, cause).nested(value, ctx)
            }
            AnySink::Fast { mut output, cause, plan, order: Order::Lsb } => {
                FastSink::<_, false>::following(plan, &mut output, cause).nested(value, ctx)
            }
            AnySink::Counter(counter) => counter.nested(value, ctx),
            AnySink::Careful(sink) => sink.nested(value, ctx),
        }
    }
}
