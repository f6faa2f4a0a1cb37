//! The public description of a type, a field and a variant.

use core::ops::RangeInclusive;

use super::build::FieldDetails;
use super::size::Size;
use super::tag_runs::TagRun;
use crate::bits::{Endian, Order, mask};

/// A struct, an enum, or a built-in type such as `u16` (which has neither fields nor variants).
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Schema {
    /// The type's name.
    pub name: &'static str,
    /// The type's doc comment.
    pub doc: &'static str,
    /// The type's size, magic and padding included.
    pub size: Size,
    /// The type's bit order; `None` if it takes its container's.
    pub order: Option<Order>,
    /// The type's byte order, if it states one.
    pub endian: Option<Endian>,
    /// The bytes that every encoded value starts with.
    pub magic: &'static [u8],
    /// A struct's fields.
    pub fields: &'static [Field],
    /// An enum's variants.
    pub variants: &'static [Variant],
    /// The type's path and generic arguments.
    #[cfg_attr(not(feature = "alloc"), allow(dead_code))]
    pub(crate) type_name: fn() -> &'static str,
    /// Whether the type has `order = inherit`, or an order that its context chooses.
    pub(crate) inherits: bool,
    /// The schema of a built-in container's elements.
    pub(crate) element: Option<fn() -> &'static Schema>,
}

/// A field of a struct or of a variant.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Field {
    /// The field's name, or its number in a tuple.
    pub name: &'static str,
    /// The field's doc comment.
    pub doc: &'static str,
    /// The field's Rust type, as written.
    pub type_name: &'static str,
    /// The field's `#[layout(...)]` attributes, as written.
    pub attributes: &'static str,
    /// The field's bit offset in its type, if that is the same for every value. With a `span`, the offset of the first
    /// piece to be read.
    pub offset: Option<usize>,
    /// The field's size, without padding.
    pub size: Size,
    /// The bits of padding that every value has before the field.
    pub pad_before: usize,
    /// The bits of padding that every value has after the field.
    pub pad_after: usize,
    /// The schema of the field's type. It is a function because a type may contain itself and a constant may not.
    pub(crate) nested: Option<fn() -> &'static Schema>,
    /// The number of bits by whose multiples the padding varies; 0 if the padding is constant.
    pub(crate) slack: usize,
    /// The properties that few fields have, kept behind a pointer so that a `Field` stays small.
    pub(crate) details: Option<&'static FieldDetails>,
}

impl Field {
    /// A description of the field's region, `computed` value or checksum.
    #[cfg(feature = "alloc")]
    pub(crate) fn remark(&self) -> &'static str {
        self.details.map_or("", |details| details.remark)
    }

    /// The bit ranges in the field's `span`, starting with the value's least significant bits. A field with no `span`
    /// has none.
    pub fn pieces(&self) -> impl Iterator<Item = RangeInclusive<u32>> {
        self.span().0.iter().map(|piece| piece.low..=piece.low + piece.bits - 1)
    }

    /// The layout that the field holds: its own type, or that of its elements. `None` for numbers
    /// and custom codecs.
    pub fn nested(&self) -> Option<&'static Schema> {
        let mut schema = self.nested?();
        while let Some(element) = schema.element {
            schema = element();
        }
        (!schema.is_built_in()).then_some(schema)
    }
}

/// A variant of an enum.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Variant {
    /// The variant's name.
    pub name: &'static str,
    /// The variant's doc comment.
    pub doc: &'static str,
    /// The variant's tag or discriminant; `None` for the catch-all, and for a variant with several
    /// [`tags`](Self::tags).
    pub tag: Option<u64>,
    /// The width of the tag; 0 if it comes from the context.
    pub tag_bits: usize,
    /// The variant's size, tag included.
    pub size: Size,
    /// The variant's fields. If it has no single [`tag`](Self::tag), the first field is the tag itself.
    pub fields: &'static [Field],
    /// The variant's tags; empty if it has a single numeric tag.
    pub(crate) runs: &'static [TagRun],
    /// The order in which a byte string tag is read as a number, when the enum is in no container.
    pub(crate) letter_order: Order,
}

impl Variant {
    /// All the variant's tags, as the unsigned numbers that are stored. The catch-all has none.
    pub fn tags(&self) -> impl Iterator<Item = RangeInclusive<u64>> {
        let max = mask(self.tag_width()) as u64;
        self.all_runs().flat_map(move |run| {
            let first = run.first_in(self.letter_order) & max;
            let last = first.wrapping_add(run.more) & max;
            let (head, tail) = if first <= last { (first..=last, None) } else { (first..=max, Some(0..=last)) };
            [head].into_iter().chain(tail)
        })
    }
}

impl Schema {
    pub(crate) const fn is_built_in(&self) -> bool {
        self.fields.is_empty() && self.variants.is_empty() && self.magic.is_empty()
    }

    /// The order in which the type's bytes, outside any container, encode the integer that it packs to.
    #[inline]
    pub(crate) const fn integer_order(&self) -> Order {
        match (self.endian, self.order) {
            (Some(endian), _) => endian.order(),
            (None, Some(order)) => order,
            (None, None) => Order::Lsb,
        }
    }

    /// The [`integer_order`](Self::integer_order), if the type has the same bytes in every container.
    #[inline]
    pub(crate) const fn kept_byte_order(&self) -> Option<Order> {
        if self.order.is_some() && self.size.is_whole_bytes() { Some(self.integer_order()) } else { None }
    }
}
