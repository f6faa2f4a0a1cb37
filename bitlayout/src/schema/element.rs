//! Describes the type that a field's attributes apply to, which the derive cannot see through an alias or a type
//! parameter.

use super::size::Size;
use super::types::{Field, Schema};
use crate::bits::Order;
use crate::expr::IntegerType;

/// The innermost element type of an array, or the type itself if it is not an array.
#[derive(Clone, Copy)]
pub struct Element {
    pub(crate) schema: &'static Schema,
    /// The number of elements; 1 outside an array.
    pub count: usize,
    pub(crate) is_in_array: bool,
    /// For an integer, the widest that a field of it may be, and whether it is signed.
    pub(crate) integer: Option<(u32, bool)>,
    /// The byte order of the element's integer, unless its container decides that.
    byte_order: Option<Order>,
    /// Whether the element wraps several whole-byte values, which `endian` must not reorder.
    pub(crate) is_sequence: bool,
    /// Whether the element is, or wraps, several fields that take their order from outside.
    pub(crate) inherits: bool,
}

impl Element {
    /// Describes a type that is neither an array nor an integer.
    pub const fn of(schema: &'static Schema) -> Self {
        let byte_order = schema.kept_byte_order();
        let has_magic = match schema.fields {
            [Field { details: Some(details), .. }] if !details.magic.is_empty() => true,
            _ => !schema.magic.is_empty(),
        };
        Self {
            schema,
            count: 1,
            is_in_array: false,
            integer: None,
            byte_order,
            is_sequence: has_magic || schema.size.needs_bytes,
            inherits: schema.inherits,
        }
    }

    /// Describes an integer type whose fields may be up to `max_bits` wide.
    pub(crate) const fn of_integer(schema: &'static Schema, max_bits: u32, is_signed: bool) -> Self {
        Self { integer: Some((max_bits, is_signed)), ..Self::of(schema) }
    }

    /// Describes an array of `count` values of this type.
    pub const fn times(self, count: usize) -> Self {
        Self { count: self.count.saturating_mul(count), is_in_array: true, ..self }
    }

    /// Describes a newtype with no `order`, which its container treats as it would the field, `inner`.
    pub const fn wrapping(self, inner: Self, endian: Option<Order>) -> Self {
        let [field] = self.schema.fields else { return self };
        let is_whole = matches!(field.size.min_bits().checked_div(inner.count), Some(bits) if bits % 8 == 0);
        let is_bare = !inner.is_in_array && !self.is_sequence && field.pad_before + field.pad_after == 0;
        let byte_order = if endian.is_some() { endian } else { inner.byte_order };
        Self {
            byte_order: if is_bare && is_whole { byte_order } else { self.byte_order },
            is_sequence: self.is_sequence || is_whole && (inner.is_in_array || inner.is_sequence),
            inherits: self.inherits || inner.inherits,
            ..self
        }
    }

    /// The width of one element in a field with `bits`, which may also restate the size of them all.
    pub const fn width(self, bits: usize) -> usize {
        let own = self.natural_width();
        if self.schema.size.is_fixed() && own.saturating_mul(self.count) == bits { own } else { bits }
    }

    /// The width of one element in a field with no `bits`.
    pub const fn natural_width(self) -> usize {
        self.schema.size.min_bits()
    }

    /// The size of a field with `bits`.
    pub const fn size(self, bits: usize) -> Size {
        Size::fixed(self.width(bits)).times(self.count)
    }

    /// The size of one element, given the `size` of them all.
    pub const fn each_of(self, size: Size) -> Size {
        match size.fixed_bits() {
            Some(bits) if self.count > 1 => Size::fixed(bits / self.count),
            _ => size,
        }
    }

    /// The order of the bytes of a `none` code, if that is not up to the container.
    pub const fn code_order(self) -> Option<Order> {
        if self.is_in_array { None } else { self.byte_order }
    }

    /// Whether the element is a signed integer.
    pub const fn is_signed(self) -> bool {
        matches!(self.integer, Some((_, true)))
    }

    /// The type of the literals in a `range`.
    pub const fn integer_type(self) -> IntegerType {
        IntegerType::new(self.natural_width() as u32, self.is_signed())
    }
}
