//! Whether one layout can lie inside another.

use super::complaint::{Complaint, complain};
use crate::schema::{Field, Order, Schema, Size};

/// The layout `inner`, or a collection of them, can be field `index` of `owner`.
pub const fn nested(
    owner: &Schema,
    declared: bool,
    fields: &[Field],
    index: usize,
    inner: &Schema,
    order: Option<Order>,
) -> Complaint {
    let field = &fields[index];
    if inner.size.broken {
        return None;
    }
    if declared && !field.size.is_fixed() {
        return complain!("`" {field.name} "` varies in size, but `" {owner.name} "` declares a fixed one; remove `bits` or `bytes` from `"
            {owner.name} "`, or give `" {inner.name} "` a fixed size");
    }
    if inner.size.open && field.pad_after > 0 {
        return complain!("`" {inner.name} "` ends in a `rest` field, which leaves nothing for padding; remove `pad_after` from `" {field.name} "`");
    }
    if inner.size.open && index + 1 < fields.len() {
        return complain!("`" {inner.name} "` ends in a `rest` field, which leaves nothing for `" {fields[index + 1].name}
            "`; make `" {field.name} "` the last field");
    }
    match (if order.is_some() { order } else { owner.order }, inner.order) {
        (Some(outer), Some(own)) if outer.is_msb() != own.is_msb() && !can_cross(inner.size) => {
            complain!("`" {inner.name} "` has the other `order` and is neither whole bytes nor one integer of up to 128 bits; "
                "give it the order of `" {owner.name} "`, or pad it to whole bytes")
        }
        (None, Some(_)) if !inner.size.is_whole_bytes() => {
            complain!("`" {inner.name} "` is not whole bytes, so its place depends on the order of `" {owner.name}
                "`; add `order = lsb` or `order = msb` to `" {owner.name} "`")
        }
        _ => None,
    }
}

const fn can_cross(size: Size) -> bool {
    size.broken || size.is_whole_bytes() || size.is_within(128)
}

/// `inner` can be an element of an array or a `Vec`.
pub const fn element(inner: &Schema) -> Complaint {
    if !inner.size.open {
        return None;
    }
    complain!("`" {inner.name} "` ends in a `rest` field, so the first element would take all the input; "
        "end that field with `count`, `prefix` or `terminator`")
}

/// A field with an `order` of its own can be placed in its container.
pub const fn reordered(field: &Field) -> Complaint {
    if can_cross(field.size) {
        return None;
    }
    complain!("`" {field.name} "` has its own `order` but is neither whole bytes nor one integer of up to 128 bits; "
        "remove `order`, or make the field whole bytes")
}
