//! What a run starts from: a bit order, a backend and a depth limit.

use core::marker::PhantomData;

use bitlayout_derive::inlined;

use super::order::{AnyOrder, ConstOrder, OwnOrder};
use crate::bits::Order;
use crate::error::Limits;
use crate::protocol::Layout;

/// The part of a [`Driver`] that is not generic, so that the diagnostic code is compiled once.
#[derive(Clone, Copy)]
pub(super) struct Settings {
    /// The bit order of the value's container.
    pub(super) order: Order,
    /// Whether bits move through deku's `Reader` and `Writer`, for which there is no fast cursor.
    pub(super) uses_deku: bool,
    /// How many more layouts of variable size may nest.
    pub(super) depth_left: u32,
    /// Whether the value is a part of a layout that was read earlier, as an element of a `List` is.
    pub(super) is_in_layout: bool,
}

/// Decodes or encodes one value, on the backend that the layout `L` declares.
///
/// The fast cursor is compiled only for the [`Orders`](super::order::Orders) `O`.
pub(crate) struct Driver<L = (), O = AnyOrder>(pub(super) Settings, PhantomData<fn() -> (L, O)>);

impl<L, O> Clone for Driver<L, O> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<L, O> Copy for Driver<L, O> {}

#[inlined]
impl Driver {
    /// A driver for an `L` that has no container.
    pub(crate) fn alone<L: Layout>() -> Driver<L, OwnOrder<L>> {
        Driver(Self::within::<L>(OwnOrder::<L>::ORDER).0, PhantomData)
    }

    /// A driver for an `L` in a container of `order`.
    pub(crate) fn within<L: Layout>(order: Order) -> Driver<L> {
        Driver(Settings { uses_deku: L::__DEKU, ..Self::native(order).0 }, PhantomData)
    }

    /// A driver for any codec in a container of `order`, on the native backend.
    pub(crate) fn native(order: Order) -> Self {
        Self(Settings { order, uses_deku: false, depth_left: Limits::new().depth, is_in_layout: false }, PhantomData)
    }

    /// Like [`native`](Self::native), for an order that is known at compile time.
    pub(crate) fn native_in<O: ConstOrder>() -> Driver<(), O> {
        Driver(Self::native(O::ORDER).0, PhantomData)
    }
}

#[inlined]
impl<L, O> Driver<L, O> {
    /// Replaces the default limit on depth.
    pub(crate) fn with_depth(self, depth_left: u32) -> Self {
        Self(Settings { depth_left, ..self.0 }, PhantomData)
    }

    /// Continues inside a layout that was read earlier, and that left `depth_left` of the limit on depth.
    pub(crate) fn in_layout(self, depth_left: u32) -> Self {
        Self(Settings { depth_left, is_in_layout: true, ..self.0 }, PhantomData)
    }

    /// Uses the deku backend, whichever backend the layout declares.
    #[cfg(feature = "deku")]
    pub(crate) fn through_deku(self) -> Self {
        Self(Settings { uses_deku: true, ..self.0 }, PhantomData)
    }
}
