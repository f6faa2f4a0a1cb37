//! How a diagnostic cursor for a nested type relates to its container's cursor.

use core::ops::Range;

use crate::bits::{Endian, Mapping, Order};
use crate::error::ErrorKind;
use crate::protocol::{Abort, Cursor};
use crate::schema::{Schema, Size};

/// Converts a layer's offsets to positions in the whole input or output.
#[derive(Clone, Copy)]
pub(super) struct LayerOrigin<'a> {
    outer: Option<&'a LayerOrigin<'a>>,
    start: u64,
    mapping: Mapping,
    word_bits: u32,
    /// The whole input, if it is a slice.
    input: &'a [u8],
}

impl<'a> LayerOrigin<'a> {
    /// The origin of the outermost cursor, whose first bit is at `start`.
    pub(super) fn root(start: u64, input: &'a [u8]) -> Self {
        Self { outer: None, start, mapping: Mapping::Straight, word_bits: 0, input }
    }

    /// The origin of a layer that starts at this layer's offset `start`.
    pub(super) fn inner(&'a self, start: u64, mapping: Mapping, word_bits: u32) -> Self {
        Self { outer: Some(self), start, mapping, word_bits, input: self.input }
    }

    /// The position in the whole input or output of the bit at `offset`.
    pub(super) fn locate(&self, offset: u64) -> u64 {
        let offset = self.start + self.mapping.locate(offset, self.word_bits);
        self.outer.map_or(offset, |outer| outer.locate(offset))
    }

    /// The position of the byte at `offset`, if it is also an unchanged, aligned byte of the whole input or output.
    pub(super) fn outermost_offset(&self, offset: u64) -> Option<u64> {
        let offset = Some(self.start + offset).filter(|offset| self.mapping == Mapping::Straight && offset % 8 == 0)?;
        self.outer.map_or(Some(offset), |outer| outer.outermost_offset(offset))
    }

    /// The bytes at `offsets`, if they are whole bytes of the input too.
    pub(super) fn bytes(&self, offsets: Range<u64>) -> Option<&'a [u8]> {
        let start = (self.outermost_offset(offsets.start)? / 8) as usize;
        self.input.get(start..)?.get(..((offsets.end - offsets.start) / 8) as usize)
    }
}

/// The facts about a nested type that decide how it gets its bits from its container.
#[derive(Clone, Copy)]
pub(super) struct NestedFormat {
    pub(super) size: Size,
    order: Option<Order>,
    endian: Option<Endian>,
}

/// How a nested type gets its bits from its container.
pub(super) enum OrderChange {
    /// The type has the container's order, and shares its cursor.
    None,
    /// The type takes whole bytes from the container, and reads them in its own order.
    Bytes,
    /// The type is one integer in the container. Its bytes may need a swap.
    Word { swap: bool, mapping: Mapping },
}

impl NestedFormat {
    pub(super) fn of(schema: &Schema) -> Self {
        Self { size: schema.size, order: schema.order, endian: schema.endian }
    }

    pub(super) fn reordering(size: Size, order: Order) -> Self {
        Self { size, order: Some(order), endian: None }
    }

    /// The type's own order, and how it gets its bits from a container of `outer` order.
    pub(super) fn order_in(self, outer: Order) -> (Order, OrderChange) {
        let own = self.order.unwrap_or(outer);
        let change = match self.endian.map(Endian::order) {
            Some(bytes) if bytes != own => OrderChange::Word { swap: bytes != outer, mapping: Mapping::BytesSwapped },
            _ if own == outer => OrderChange::None,
            _ if self.size.is_within(128) && !self.size.is_whole_bytes() => {
                OrderChange::Word { swap: false, mapping: Mapping::BitsReversed }
            }
            _ => OrderChange::Bytes,
        };
        (own, change)
    }
}

/// Fails because a layer that must take whole bytes has ended inside a byte.
pub(super) fn not_whole_bytes(layer: &mut impl Cursor) -> Abort {
    let bits = layer.offset();
    layer.fail(
        0,
        ErrorKind::Inconsistent,
        format_args!("it has the other order, so it must be whole bytes, not {bits} bits"),
    )
}

/// Fails because a zero-copy field lies in bits that a layer has rearranged.
pub(super) fn cannot_borrow(layer: &mut impl Cursor) -> Abort {
    let reason =
        format_args!("it is in a layout that has the other order and starts inside a byte, so it cannot be borrowed");
    layer.fail_here(ErrorKind::Inconsistent, reason)
}
