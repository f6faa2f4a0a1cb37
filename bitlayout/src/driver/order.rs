//! What a driver knows about the bit order at compile time.
//!
//! A fast cursor has its order as a constant, so an order that is chosen at run time compiles the codec twice. An order
//! that is a constant is therefore given as a type.

use core::marker::PhantomData;

use crate::bits::Order;
use crate::protocol::Layout;
use crate::schema::own_order;

/// The bit orders that a driver may run in.
pub(crate) trait Orders {
    /// Whether `Msb` is one of them.
    const HAS_MSB: bool;
    /// Whether `Lsb` is one of them.
    const HAS_LSB: bool;
}

/// Either order, chosen at run time.
pub(crate) struct AnyOrder;

impl Orders for AnyOrder {
    const HAS_MSB: bool = true;
    const HAS_LSB: bool = true;
}

/// One order, known at compile time.
pub(crate) trait ConstOrder {
    const ORDER: Order;
}

impl<O: ConstOrder> Orders for O {
    const HAS_MSB: bool = O::ORDER.is_msb();
    const HAS_LSB: bool = !O::ORDER.is_msb();
}

/// The order of the layout `L` outside any container.
pub(crate) struct OwnOrder<L>(PhantomData<L>);

impl<L: Layout> ConstOrder for OwnOrder<L> {
    const ORDER: Order = own_order(L::__SCHEMA);
}

/// The order in which the bytes of the layout `L` encode the integer that it packs to.
pub(super) struct IntegerOrder<L>(PhantomData<L>);

impl<L: Layout> ConstOrder for IntegerOrder<L> {
    const ORDER: Order = L::__SCHEMA.integer_order();
}
