//! Checks that one layout can lie inside another.

use super::const_error::{ConstError, error};
use crate::bits::Order;
use crate::schema::{Element, Extent, Field, Schema, Size, span};

/// Checks that a field of a type that declares its size has a fixed size.
pub const fn fixed(owner: &Schema, field: &Field, element: Element) -> Option<ConstError> {
    if field.size.broken || field.size.is_fixed() {
        return None;
    }
    error!("`" {field.name} "` varies in size, but `" {owner.name} "` declares a fixed one; remove `bits` or `bytes` from `"
        {owner.name} "`, or give `" {element.schema.name} "` a fixed size")
}

/// Checks that nothing follows a `rest` inside field `index`, whose type is `element` or an array of it.
pub const fn rest_is_last(
    fields: &[Field],
    index: usize,
    element: Element,
    extent: Extent,
    in_region: bool,
) -> Option<ConstError> {
    let (field, name) = (&fields[index], element.schema.name);
    if !extent.is_open {
        None
    } else if element.count > 1 {
        error!("`" {name} "` ends in a `rest` field, so the first element would take all the input; "
            "end that field with `count`, `prefix` or `terminator`")
    } else if in_region {
        None
    } else if field.pad_after > 0
        || matches!(field.details, Some(details) if details.has_gap[1] || details.alignment[1] > 1)
    {
        error!("`" {name} "` ends in a `rest` field, which leaves nothing for padding; remove the padding after `" {field.name} "`")
    } else if !span(fields, index + 1, fields.len()).is_within(0) {
        error!("`" {name} "` ends in a `rest` field, which leaves nothing for `" {fields[index + 1].name}
            "`; make `" {field.name} "` the last field, or give it a region with `bytes` or `byte_prefix`")
    } else {
        None
    }
}

/// Checks that a field whose order the data chooses has a type that can be placed in either order.
pub const fn follows_order(element: Element, extent: Extent) -> Option<ConstError> {
    if element.schema.order.is_none() || can_cross(element.schema.size, extent) {
        return None;
    }
    error!("`" {element.schema.name} "` states its own order and is not whole bytes; give it `order = inherit`")
}

/// Checks that the bit order of `element` is compatible with that of `owner`, or with the field's own `order`.
pub const fn placed(owner: &Schema, order: Option<Order>, element: Element, extent: Extent) -> Option<ConstError> {
    let inner = element.schema;
    // The elements of an array behind an alias are placed in the order of whatever holds `owner`.
    let is_placed_array = element.is_in_array && inner.size.is_within(128);
    match (if order.is_some() { order } else { owner.order }, inner.order) {
        (Some(outer), Some(own)) if outer.is_msb() != own.is_msb() && !can_cross(inner.size, extent) => {
            error!("`" {inner.name} "` has the other `order` and is neither whole bytes nor one integer of up to 128 bits; "
                "give it the order of `" {owner.name} "`, or pad it to whole bytes")
        }
        (None, Some(_)) if !is_placed_array && !inner.size.broken && extent.may_end_inside_a_byte() => {
            error!("`" {inner.name} "` is not whole bytes, so its place depends on the order of `" {owner.name}
                "`; add `order = lsb` or `order = msb` to `" {owner.name} "`")
        }
        _ => None,
    }
}

/// Whether a layout can lie in a container of the other bit order: it must be one integer, or whole bytes.
const fn can_cross(size: Size, extent: Extent) -> bool {
    size.broken || size.is_within(128) || !extent.may_end_inside_a_byte()
}

/// Checks that a field with an `order` of its own can be placed in its container.
pub const fn reordered(field: &Field, extent: Extent) -> Option<ConstError> {
    if can_cross(field.size, extent) {
        return None;
    }
    error!("`" {field.name} "` has its own `order` but is neither whole bytes nor one integer of up to 128 bits; "
        "remove `order`, or make the field whole bytes")
}
