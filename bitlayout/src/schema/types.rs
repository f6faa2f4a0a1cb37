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
    /// Its doc comment.
    pub doc: &'static str,
    /// Its size, magic and padding included.
    pub size: Size,
    /// Its bit order; `None` if it takes its container's.
    pub order: Option<Order>,
    /// Its byte order, if it states one.
    pub endian: Option<Endian>,
    /// The bytes that it starts with.
    pub magic: &'static [u8],
    /// A struct's fields.
    pub fields: &'static [Field],
    /// An enum's variants.
    pub variants: &'static [Variant],
    /// The type's path and generic arguments.
    #[cfg_attr(not(feature = "alloc"), allow(dead_code))]
    pub(crate) type_name: fn() -> &'static str,
    /// It has `order = inherit`, or an order that its context chooses.
    pub(crate) inherits: bool,
    /// What a built-in container holds.
    pub(crate) element: Option<fn() -> &'static Schema>,
}

/// A field of a struct or of a variant.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Field {
    /// The field's name, or its number in a tuple.
    pub name: &'static str,
    /// Its doc comment.
    pub doc: &'static str,
    /// Its Rust type, as written.
    pub type_name: &'static str,
    /// Its `#[layout(...)]` attributes, as written.
    pub attributes: &'static str,
    /// The bits before it in its type, if that is the same for every value. With a `span`, before the first piece to be read.
    pub offset: Option<usize>,
    /// Its size, without padding.
    pub size: Size,
    /// The bits of padding before it that every value has.
    pub pad_before: usize,
    /// The same after it.
    pub pad_after: usize,
    /// A function, because a type may contain itself and a constant may not.
    pub(crate) nested: Option<fn() -> &'static Schema>,
    /// Padding that depends on the data is a multiple of this; 0 if it has none.
    pub(crate) slack: usize,
    /// What few fields have.
    pub(crate) details: Option<&'static FieldDetails>,
}

impl Field {
    /// Its region, its `computed` value or its checksum, in words.
    #[cfg(feature = "alloc")]
    pub(crate) fn remark(&self) -> &'static str {
        self.details.map_or("", |details| details.remark)
    }

    /// The bit numbers in its `span`, from the value's low end. A field that follows the one before it has none.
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
    /// Its doc comment.
    pub doc: &'static str,
    /// Its tag or discriminant; `None` for the catch-all, and for a variant with several [`tags`](Self::tags).
    pub tag: Option<u64>,
    /// The width of the tag; 0 if it comes from the context.
    pub tag_bits: usize,
    /// Its size, tag included.
    pub size: Size,
    /// Its payload. With no one [`tag`](Self::tag), the first field is the tag itself.
    pub fields: &'static [Field],
    /// Its tags, unless they are one number.
    pub(crate) runs: &'static [TagRun],
    /// The order in which those that are letters spell a number, when the enum stands alone.
    pub(crate) letter_order: Order,
}

impl Variant {
    /// All its tags, as the unsigned numbers that are stored. The catch-all has none.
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

    /// The order in which the type's bytes, taken alone, spell the integer that it packs to.
    #[inline]
    pub(crate) const fn integer_order(&self) -> Order {
        match (self.endian, self.order) {
            (Some(endian), _) => endian.order(),
            (None, Some(order)) => order,
            (None, None) => Order::Lsb,
        }
    }

    /// The same order, if the type keeps those bytes in any container.
    #[inline]
    pub(crate) const fn kept_byte_order(&self) -> Option<Order> {
        if self.order.is_some() && self.size.is_whole_bytes() { Some(self.integer_order()) } else { None }
    }
}
