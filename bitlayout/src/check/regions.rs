//! Checks on regions, checksums and other features that work on whole bytes.

use super::const_error::{ConstError, error};
use crate::schema::{Element, Extent, Field, Size};

/// Checks that `content` can fill its region. `len` is the region's length in bytes, if that is a constant.
pub const fn region(field: &Field, content: (Size, Extent), len: Option<usize>, has_fill: bool) -> Option<ConstError> {
    let (size, extent) = content;
    match (len, size.min_bits()) {
        _ if size.broken => None,
        _ if extent.is_never_whole() => {
            error!("`" {field.name} "` is not whole bytes, so it cannot fill a region; "
            "pad its type to whole bytes, for example with `align_after = 8` on its last field")
        }
        (Some(len), bits) if bits > len * 8 => {
            error!("`" {field.name} "` takes at least " [bits.div_ceil(8)] " bytes, but its region has " [len] "; raise `bytes`, or for a narrower integer write `bits = " [len * 8] "`")
        }
        (Some(len), bits) if size.is_fixed() && bits < len * 8 && !has_fill => {
            error!("`" {field.name} "` takes " [bits / 8]
            " of the " [len] " bytes in its region; add `fill = 0`, or lower `bytes`")
        }
        _ => None,
    }
}

/// Checks that the `fill` after a nested layout would not be read as a part of it.
pub const fn fill_after(element: Element, extent: Extent) -> Option<ConstError> {
    if !extent.is_open {
        return None;
    }
    error!("`" {element.schema.name} "` ends in a `rest` field, which would take the fill too; "
        "remove `fill`, or end that field in another way")
}

/// Checks that the fields that the attribute `what` covers can be whole bytes.
pub const fn whole_bytes(what: &str, extent: Extent) -> Option<ConstError> {
    if !extent.is_never_whole() {
        return None;
    }
    error!("`" {what} "` works on whole bytes, which these fields never are; widen the range, or pad them")
}

/// Checks that a computed field has a fixed size, as it must if it lies in a range that it measures.
pub const fn settled_size(field: &Field) -> Option<ConstError> {
    if field.size.broken || field.size.is_fixed() {
        return None;
    }
    error!("the size of `" {field.name} "` depends on its value, and its value on that size; "
        "leave it out of `size_of`, or give it a fixed size")
}

/// Checks that a checksum has a fixed `size` of at most 128 bits, so that the encoder can reserve space for it.
pub const fn checksum(field: &Field, size: Size) -> Option<ConstError> {
    if size.broken || size.is_within(128) {
        return None;
    }
    error!("a checksum has a fixed size of at most 128 bits, which `" {field.name} "` does not; give it one")
}
